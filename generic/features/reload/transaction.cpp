#include "features/reload/transaction.h"

#include "dispatch/dispatcher.h"
#include "dispatch/member_command.h"
#include "features/subjects.h"
#include "features/testkit/test_kit.h"
#include "model/lifetime.h"
#include "variables/first_values.h"

#include <algorithm>

namespace cloak::reload {
namespace {

using Standing = Contribution::Standing;

// The objects whose variables a definition of SUBJECT can change.
std::vector<Ref<Object>> affectedBy(Object& subject) {
    std::vector<Ref<Object>> objects =
        subject.asClass() ? usersOf(*subject.asClass()) : std::vector<Ref<Object>>();
    objects.emplace_back(subject);
    return objects;
}

// All that decides which variables those are.
auto sourcesOfVariables(Object& subject) {
    Class* cls = subject.asClass();
    return std::tuple(
        Ref<Class>(subject.cls()), subject.ownScope() ? targetsOf(subject.ownScope()->mixins()) : Classes(),
        cls ? targetsOf(cls->superclasses()) : Classes(), cls ? targetsOf(cls->members.mixins()) : Classes(),
        cls ? cls->members.variables() : std::vector<Ref<Variable>>());
}

void forgetCompiledCode(Object& subject) {
    if (!subject.asClass() || !subject.isAlive()) return;
    tcl::invalidateCompiledCode(subject.interp());
    for (const Class* cls : subject.asClass()->withDependents()) {
        if (cls->isUsable() && cls->object.ns() && scopeOfNamespace(cls->object))
            tcl::invalidateResolution(cls->object.ns());
    }
}

void putIn(const Image& image, Object& subject) {
    image.putInto(subject);
    forgetCompiledCode(subject);
}

// Gives the commands of CLS's functions to those that it has now.
void settleCommands(Class& cls) {
    for (Scope* scope : {&cls.members, cls.classLevel()}) {
        for (const Ref<Name>& name : scope ? scope->commandNames() : std::vector<Ref<Name>>()) {
            Tcl_Command command = scope->command(*name);
            const Method* method = scope->method(*name);
            bool isWanted = method && (scope == &cls.members || method->role() == Method::Role::ClassProc);
            if (command && !isWanted) Tcl_DeleteCommandFromToken(cls.engine.interp, command);
        }
    }
    Scope* level = cls.isUsable() ? cls.classLevel() : nullptr;
    std::vector<Ref<Name>> procedures;
    for (Method* method : level ? level->methods() : std::vector<Method*>()) {
        if (method->role() == Method::Role::ClassProc) procedures.emplace_back(method->name());
    }
    for (const Ref<Name>& name : procedures) exposeAsCommand(*level, name);
}

// The file may have been saved under another name, and then what it gave last time has not been withdrawn.
void dropRepeatedFilters(Scope* scope, const std::vector<Ref<Name>>& before) {
    if (!scope || scope->filters().size() <= before.size() ||
        !std::equal(before.begin(), before.end(), scope->filters().begin()))
        return;
    std::vector<Ref<Name>> filters = before;
    std::copy_if(scope->filters().begin(), scope->filters().end(), std::back_inserter(filters),
                 [&](const Ref<Name>& name) { return std::count(before.begin(), before.end(), name) == 0; });
    scope->setFilters(std::move(filters));
}

} // namespace

Transaction::Transaction(Engine& engine)
    : engine_(engine), lastOldId_(engine.lastObjectId), packageDepth_(SourceFiles::of(engine).packageDepth()),
      builtins_(features::builtinClasses(engine)), commons_(lastOldId_) {
    engine.attachments.ensure<FirstValues::InUse>().isExempt = [this](const Object& object) {
        return instances_.has(object);
    };
    engine.birthWatches.append(*this);
    setCurrent(engine, this);
}

Transaction::~Transaction() {
    setCurrent(engine_, nullptr);
    engine_.attachments.ensure<FirstValues::InUse>().isExempt = nullptr;
}

// The file may use its objects before it defines their classes again.
void Transaction::prepareFor(Tcl_Obj* path) {
    Ref<SourceFile> file = SourceFiles::of(engine_).named(path);
    if (!file) return;
    addFile(file);
    std::vector<Ref<Object>> known;
    for (const Contribution& each : file->contributions) {
        bool isBuiltin = std::count(builtins_.begin(), builtins_.end(), each.subject.asClass()) > 0;
        if (isOld(each.subject) && !isBuiltin) known.emplace_back(each.subject);
    }
    for (const Ref<Object>& object : known) {
        if (object->isAlive()) touch(*object);
    }
}

bool Transaction::hasFile(const Ref<SourceFile>& file) const {
    return std::count(files_.begin(), files_.end(), file) > 0;
}

void Transaction::addFile(const Ref<SourceFile>& file) {
    if (!hasFile(file)) files_.push_back(file);
}

bool Transaction::isInPackage() const { return SourceFiles::of(engine_).packageDepth() > packageDepth_; }

void Transaction::born(Object& object) {
    if (object.wasAutoNamed && !object.asClass()) return;
    if (Ref<SourceFile> file = isInPackage() ? nullptr : SourceFiles::of(engine_).current())
        newcomers_.emplace_back(object, file);
}

Transaction::Subject& Transaction::touch(Object& object) {
    if (auto found = byObject_.find(&object); found != byObject_.end()) return *found->second;
    History::ensure(object).close();
    Subject& subject = subjects_.emplace_back(Subject{object, Image::of(object), engine_.nextStamp()});
    byObject_.emplace(&object, &subject);
    if (object.asClass()) commons_.note(*object.asClass());
    instances_.note(affectedBy(object));
    return subject;
}

void Transaction::withdraw(Subject& subject, const Ref<SourceFile>& file) {
    History* history = subject.object->isAlive() ? History::of(*subject.object) : nullptr;
    if (!history || !file || !history->withdraw(*file)) return;
    addFile(file);
    putIn(history->replay(), *subject.object);
}

// Leaves the objects fit to be used by the rest of the file.
Status Transaction::runDefinition(Subject& subject, const Definition& define) {
    Object& object = *subject.object;
    if (!object.isAlive())
        return fail(engine_.interp, {"CLOAK", "DELETED"}, {"the object was deleted during its definition"});
    auto before = sourcesOfVariables(object);
    auto guardedDefine = [&] { return guarded(engine_.interp, define); };
    subject.isBeingDefined = true;
    Status status = subject.before.isOfClass && object.asClass()
                        ? commons_.protect(*object.asClass(), guardedDefine)
                        : guardedDefine();
    subject.isBeingDefined = false;
    SavedResult outcome(engine_.interp, status);
    testkit::reattach(engine_);
    if (object.isAlive() && sourcesOfVariables(object) != before) instances_.lend(affectedBy(object));
    instances_.widgets.lend();
    return status;
}

Status Transaction::change(Object& object, const Definition& define) {
    if (!isOld(object) || !object.isAlive() || isInPackage()) {
        History::noteDefinition(object);
        return define();
    }
    Ref<SourceFile> file = SourceFiles::of(engine_).current();
    Subject& subject = touch(object);
    if (subject.isBeingDefined) return define();
    return runDefinition(subject, [&] {
        withdraw(subject, file);
        History::noteDefinition(object, Standing::Tentative);
        auto filtersOf = [](const Scope* scope) {
            return scope ? scope->filters() : std::vector<Ref<Name>>();
        };
        auto members = [&] { return object.asClass() ? &object.asClass()->members : nullptr; };
        std::vector<Ref<Name>> own = filtersOf(object.ownScope());
        std::vector<Ref<Name>> given = filtersOf(members());
        Status status = define();
        dropRepeatedFilters(object.ownScope(), own);
        dropRepeatedFilters(members(), given);
        return status;
    });
}

// The object called NAME, if it was there before and the file has not yet created it again.
Object* Transaction::unclaimed(const char* name) {
    tcl::CommandPlace place = tcl::placeFor(engine_.interp, name);
    Tcl_Command command = place.ns && place.tail ? tcl::commandIn(place.ns, place.tail) : nullptr;
    Object* object = command ? objectOf(engine_, command) : nullptr;
    if (!object || object->command() != command || !object->isAlive() || !isOld(*object)) return nullptr;
    auto found = byObject_.find(object);
    return found == byObject_.end() || (!found->second->isClaimed && !found->second->isBeingDefined)
               ? object
               : nullptr;
}

Class* Transaction::classToRedefine(const char* name) {
    Object* object = unclaimed(name);
    Class* cls = object ? object->asClass() : nullptr;
    return cls && cls->isUsable() && std::count(builtins_.begin(), builtins_.end(), cls) == 0 ? cls : nullptr;
}

Status Transaction::redefine(Class& cls, Class& root, const Definition& define) {
    Ref<SourceFile> file = SourceFiles::of(engine_).current();
    Ref<Class> heldRoot = root;
    Object& object = cls.object;
    Subject& subject = touch(object);
    subject.isClaimed = true;
    if (file) addFile(file);
    return runDefinition(subject, [&] {
        History::ensure(object).close();
        Image previous = Image::of(object);
        Image blank = previous;
        blank.blank(root);
        blank.putInto(object);
        Tcl_ResetResult(engine_.interp);
        History::ensure(object).isCreating = true;
        Status status = guarded(engine_.interp, define);
        if (!cls.isUsable()) {
            if (status != TCL_OK) return status;
            return fail(engine_.interp, {"CLOAK", "DELETED"},
                        {"the class was deleted during its definition"});
        }
        History& history = History::ensure(object);
        history.isCreating = false;
        SavedResult outcome(engine_.interp, status);
        if (status == TCL_OK) history.recreate(file);
        putIn(status == TCL_OK ? history.replay() : previous, object);
        return status;
    });
}

Object* Transaction::instanceToKeep(Class& cls, const char* name) {
    Ref<SourceFile> file = SourceFiles::of(engine_).current();
    Object* object = file ? unclaimed(name) : nullptr;
    if (!object || object->asClass()) return nullptr;
    Ref<Class> held = cls;
    Subject& subject = touch(*object);
    // The file may have gone on to move it to another class.
    SavedResult saved(engine_.interp);
    runDefinition(subject, [&] {
        withdraw(subject, file);
        return TCL_OK;
    });
    subject.isClaimed = object->isAlive() && &object->cls() == &cls;
    return subject.isClaimed ? object : nullptr;
}

// What the file no longer creates is left whole: a class may have instances, an object may be made only if it
// is missing, and one without a name has had another made in its place.
void Transaction::withdrawWhatWasNotGiven() {
    for (const Ref<SourceFile>& file : std::vector(files_)) {
        std::vector<Ref<Object>> subjects;
        for (const Contribution& each : file->contributions) {
            Object& object = each.subject;
            if (each.standing != Standing::Settled || each.isCreation() || !isOld(object) ||
                !object.isAlive())
                continue;
            if (History::of(object)->creator() != file.get() && !object.wasAutoNamed)
                subjects.emplace_back(object);
        }
        for (const Ref<Object>& object : subjects) {
            if (object->isAlive()) withdraw(touch(*object), file);
        }
    }
}

void Transaction::noteFormerAccess(const Subject& subject) {
    Class& cls = *subject.object->asClass();
    for (const ScopeImage::Entry& old : subject.before.members.methods) {
        const Method* now = cls.members.method(*old.name);
        if (old.method->isImplemented() && (!now || now->visibility() > old.visibility))
            Dispatcher::of(engine_).formerAccess.add(cls, old.name, old.visibility);
    }
}

Status Transaction::commit() {
    setCurrent(engine_, nullptr);
    withdrawWhatWasNotGiven();
    for (const Subject& subject : subjects_) {
        History* history = subject.object->isAlive() ? History::of(*subject.object) : nullptr;
        if (history && history->restoreOrder()) putIn(history->replay(), *subject.object);
    }
    testkit::reattach(engine_);
    instances_.widgets.lend();
    commons_.move();
    if (instances_.move() != TCL_OK) return TCL_ERROR;

    unlink();
    for (const Subject& subject : subjects_) {
        if (History* history = History::of(*subject.object)) history->commit();
    }
    instances_.dropWhatIsLeft();
    commons_.dropWhatIsLeft();
    for (const Subject& subject : subjects_) {
        Class* cls = subject.object->asClass();
        if (!cls || !cls->isUsable()) continue;
        noteFormerAccess(subject);
        settleCommands(*cls);
    }
    return TCL_OK;
}

void Transaction::rollBack() {
    setCurrent(engine_, nullptr);
    unlink();
    // A file that was sourced for the first time is a library, which may not be willing to load twice.
    auto destroyNewcomers = [&](bool areClasses) {
        for (auto each = newcomers_.rbegin(); each != newcomers_.rend(); ++each) {
            const auto& [object, file] = *each;
            bool isClass = object->asClass() != nullptr;
            if (isClass == areClasses && (isClass || !object->wasAutoNamed) && hasFile(file))
                destroy(*object);
        }
    };
    // Their destructors are those of the failed file.
    destroyNewcomers(false);
    commons_.noteNewcomers();
    std::vector<Image> images;
    for (const Subject& subject : subjects_) {
        Image& image = images.emplace_back(subject.before);
        if (History* history = subject.object->isAlive() ? History::of(*subject.object) : nullptr)
            history->rollBack(image, subject.stamp);
    }
    for (std::size_t index = 0; index < images.size(); ++index)
        images[index].detach(*subjects_[index].object);
    for (std::size_t index = 0; index < images.size(); ++index)
        putIn(images[index], *subjects_[index].object);
    testkit::reattach(engine_);
    destroyNewcomers(true);
    for (const Subject& subject : subjects_) {
        if (Class* cls = subject.object->asClass(); cls && cls->isUsable()) settleCommands(*cls);
    }
    instances_.rollBack();
    commons_.rollBack();
}

} // namespace cloak::reload
