#include "dispatch/redefinition.h"

#include "dispatch/member_command.h"
#include "model/lifetime.h"
#include "model/linearise.h"
#include "model/visit.h"
#include "tcl/origin.h"
#include "variables/members.h"

#include <algorithm>

namespace cloak {
namespace {

struct Current final : Attachment {
    Redefinitions* step = nullptr;
};

Classes allClasses(Engine& engine) {
    Classes classes;
    for (Class& cls : engine.classes) {
        if (cls.isUsable()) classes.emplace_back(cls);
    }
    return classes;
}

bool declaresStorage(const Order& order, const Name& storage) {
    auto isIt = [&](const Ref<Variable>& variable) { return variable->storage.get() == &storage; };
    return std::any_of(order.begin(), order.end(), [&](const Scope* scope) {
        return std::any_of(scope->variables().begin(), scope->variables().end(), isIt);
    });
}

void setVariable(Object& object, const Variable& variable, const tcl::Contents& contents) {
    if (object.isDestroyed()) return;
    Visit visit(&object);
    if (Tcl_Var cell = locate(&object, variable)) tcl::setContents(object.interp(), cell, contents);
}

// A variable that has changed its level may have changed its storage too.
void carryValuesOver(Class& cls, const std::vector<Ref<Variable>>& before,
                     const std::vector<Ref<Object>>& users) {
    for (const Ref<Variable>& old : before) {
        Ref<Variable> now = cls.members.variable(*old->name);
        if (!now || now->kind != Variable::Kind::Instance || old->kind != now->kind ||
            now->storage == old->storage)
            continue;
        for (const Ref<Object>& user : users) {
            if (peek(*user, *now).kind == tcl::Contents::Kind::Unset)
                setVariable(*user, *now, peek(*user, *old));
        }
    }
}

void dropUndeclared(Class& cls, const std::vector<Ref<Variable>>& before) {
    for (const Ref<Variable>& old : before) {
        if (!cls.isUsable()) return;
        if (old->kind == Variable::Kind::Common) {
            auto hasCell = [&](const Ref<Variable>& now) { return now->cell.get() == old->cell.get(); };
            if (std::none_of(cls.members.variables().begin(), cls.members.variables().end(), hasCell))
                tcl::setContents(cls.engine.interp, old->cell.get(), {});
        } else if (!declaresStorage({&cls.members}, *old->storage)) {
            for (const Ref<Object>& user : usersOf(cls)) {
                bool isSet = peek(*user, *old).kind != tcl::Contents::Kind::Unset;
                if (isSet && !declaresStorage(linearise(*user), *old->storage)) setVariable(*user, *old, {});
            }
        }
    }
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

void forgetCompiledCode(Engine& engine) {
    tcl::invalidateCompiledCode(engine.interp);
    for (Class& cls : engine.classes) {
        if (cls.isUsable() && cls.object.ns() && scopeOfNamespace(cls.object))
            tcl::invalidateResolution(cls.object.ns());
    }
}

} // namespace

Redefinitions::Redefinitions(Engine& engine, const std::vector<const Class*>& fixed)
    : engine_(engine), outer_(std::exchange(engine.attachments.ensure<Current>().step, this)) {
    std::vector<Ref<Object>> objects;
    for (const Ref<Class>& cls : allClasses(engine)) {
        positions_.emplace(cls.get(), records_.size());
        records_.push_back({ClassImage(*cls)});
        records_.back().isRedefinable = std::count(fixed.begin(), fixed.end(), cls.get()) == 0;
        for (Object& instance : cls->instances) objects.emplace_back(instance);
    }
    firstValues_.emplace(objects);
    engine.birthWatches.append(*this);
}

Redefinitions::~Redefinitions() { engine_.attachments.ensure<Current>().step = outer_; }

void Redefinitions::born(Object& object) {
    // A language may make its classes from instances of a class that is its own class.
    if (object.asClass() || &object.cls().object.cls() == &object.cls())
        newcomers_.emplace_back(object, tcl::scriptBeingSourced(engine_.interp));
}

Redefinitions::Record* Redefinitions::find(const Class& cls) {
    auto found = positions_.find(&cls);
    return found == positions_.end() ? nullptr : &records_[found->second];
}

std::vector<Redefinitions::Record::Shared> Redefinitions::sharedStateOf(Class& cls) {
    std::vector<Record::Shared> shared;
    std::vector<Tcl_Var> cells;
    for (const Ref<Variable>& variable : cls.members.variables()) {
        if (variable->kind != Variable::Kind::Common) continue;
        shared.push_back({variable, {}, tcl::Contents::of(variable->cell.get())});
        cells.push_back(variable->cell.get());
    }
    List names = cls.object.ns() ? tcl::variableNamesIn(cls.object.ns()) : List();
    for (Tcl_Obj* name : names.items()) {
        Tcl_Var cell = tcl::variableIn(cls.object.ns(), name);
        if (std::count(cells.begin(), cells.end(), cell) == 0)
            shared.push_back({nullptr, name, tcl::Contents::of(cell)});
    }
    return shared;
}

void Redefinitions::putBack(Class& cls, const std::vector<Record::Shared>& shared) {
    for (const Record::Shared& each : shared) {
        if (!cls.isUsable() || !cls.object.ns()) return;
        if (each.contents.kind == tcl::Contents::Kind::Unset) continue;
        const Variable* now = each.common ? cls.members.variable(*each.common->name) : nullptr;
        if (each.common && (!now || now->kind != Variable::Kind::Common)) continue;
        tcl::VariableRef cell(now ? now->cell.get() : tcl::declareVariable(cls.object.ns(), each.storage));
        tcl::setContents(cls.engine.interp, cell.get(), each.contents);
    }
}

void Redefinitions::commit() {
    unlink();
    for (const Record& record : records_) {
        if (!record.isRedefined) continue;
        dropUndeclared(record.image.subject(), record.image.variables());
        settleCommands(record.image.subject());
    }
    if (firstValues_) firstValues_->give();
}

void Redefinitions::rollBack(Tcl_Obj* script) {
    unlink();
    std::vector<ClassImage> failed;
    for (const Record& record : records_) {
        if (record.image.subject().isUsable()) failed.emplace_back(record.image.subject());
    }
    for (const Record& record : records_) record.image.detach();
    for (const Record& record : records_) record.image.restore();
    forgetCompiledCode(engine_);
    for (const ClassImage& image : failed) {
        dropUndeclared(image.subject(), image.variables());
        if (find(image.subject())->isRedefined) settleCommands(image.subject());
    }
    for (const Record& record : records_) putBack(record.image.subject(), record.shared);
    for (auto made = newcomers_.rbegin(); made != newcomers_.rend(); ++made) {
        Class* cls = made->first->asClass();
        if (!cls || !cls->isUsable() || !made->second || made->second.text() != textOf(script)) continue;
        // An object that only mixed it in is older than the file.
        while (!cls->objectsMixing.empty()) {
            Scope& user = (*cls->objectsMixing.begin()).from;
            Classes others = targetsOf(user.mixins());
            others.erase(std::remove(others.begin(), others.end(), Ref<Class>(cls)), others.end());
            user.setMixins(others);
        }
        destroy(cls->object);
    }
}

Class* classToRedefine(Engine& engine, const char* name) {
    const Current* current = engine.attachments.find<Current>();
    if (!current || !current->step) return nullptr;
    tcl::CommandPlace place = tcl::placeFor(engine.interp, name);
    Tcl_Command command = place.ns && place.tail ? tcl::commandIn(place.ns, place.tail) : nullptr;
    const Object* object = command ? objectOf(engine, command) : nullptr;
    Class* cls = object && object->command() == command ? object->asClass() : nullptr;
    const Redefinitions::Record* record = cls && cls->isUsable() ? current->step->find(*cls) : nullptr;
    return record && record->isRedefinable ? cls : nullptr;
}

Status redefine(Class& cls, Class& root, const std::function<Status()>& define) {
    Engine& engine = cls.engine;
    Redefinitions::Record& record = *engine.attachments.ensure<Current>().step->find(cls);
    record.isRedefinable = false;
    record.isRedefined = true;
    record.shared = Redefinitions::sharedStateOf(cls);
    ClassImage before(cls);
    std::vector<Ref<Object>> users = usersOf(cls);
    FirstValues first(users);
    unsigned& depth = engine.attachments.ensure<FirstValues::InUse>().depth;

    ++depth;
    before.blank(root);
    Tcl_ResetResult(engine.interp);
    Status status = guarded(engine.interp, define);
    --depth;
    if (status == TCL_OK && !cls.isUsable())
        status = fail(engine.interp, {"CLOAK", "DELETED"}, {"the class was deleted during its definition"});
    SavedResult outcome(engine.interp, status);
    if (status != TCL_OK) before.restore();
    forgetCompiledCode(engine);
    Redefinitions::putBack(cls, record.shared);
    if (cls.isUsable()) carryValuesOver(cls, before.variables(), users);
    first.give();
    for (const Ref<Object>& user : users) {
        if (user->isAlive() && user->extras()) user->extras()->attachments.announceRedefinition(*user);
    }
    return status;
}

} // namespace cloak
