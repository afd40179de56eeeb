// cloak::restore. No script of the program's runs until every object is in place, and no destructor runs on
// failure.
#include "dispatch/dispatch.h"
#include "features/own/own.h"
#include "features/save/plan.h"
#include "features/save/save.h"
#include "features/save/saved_graph.h"
#include "features/subjects.h"
#include "features/widget/widget.h"
#include "itcl/language.h"
#include "oo/native/handoff.h"
#include "oo/native/twins.h"
#include "variables/first_values.h"
#include "variables/members.h"

#include <algorithm>
#include <set>
#include <unordered_map>

namespace cloak::save {
namespace {

constexpr const char* hookName = "<restored>";

// The nearest of any level. It is not remembered for a class, since one hook may redefine the next.
Method* hookOf(Object& object) {
    const Name* name = object.engine().names.find(hookName);
    if (!name) return nullptr;
    for (const Scope* scope : Shape::of(object).order()) {
        if (Method* method = scope->method(*name); method && method->isImplemented()) return method;
    }
    return nullptr;
}

const char* whyUnmakable(Class& cls) {
    Engine& engine = cls.engine;
    const oo::Language& language = oo::Language::of(engine);
    auto isMadeBy = [&](std::string_view metaclass) {
        const Class* kind = language.builtinClass(metaclass);
        return kind && reaches(cls.object.cls(), *kind);
    };
    const auto* widgets = engine.attachments.find<widget::Base>();
    const auto* itcl = engine.attachments.find<itcl::Language>();
    if (cls.isMetaclass() || (itcl && itcl->classOfClasses.get() == &cls)) return "makes classes";
    if (widgets && widgets->cls && reaches(cls, *widgets->cls)) return "makes widgets";
    if (isMadeBy("abstract")) return "is abstract";
    return isMadeBy("singleton") && !cls.instances.empty() ? "is a singleton that has its instance" : nullptr;
}

class Restorer {
public:
    Restorer(Engine& engine, const SavedGraph& graph, std::optional<Classes> allowed)
        : engine_(engine), interp_(engine.interp), graph_(graph), allowed_(std::move(allowed)) {}

    Status run() {
        if (makeObjects() == TCL_OK && fillObjects() == TCL_OK && giveOwners() == TCL_OK &&
            callHooks() == TCL_OK) {
            List roots;
            for (std::size_t number : graph_.roots) roots.add(objects_[number - 1]->name());
            return succeed(interp_, roots);
        }
        SavedResult failure(interp_, TCL_ERROR);
        for (const Ref<Object>& object : objects_) object->isDestructed = true;
        for (const Ref<Object>& object : objects_) destroy(*object);
        return TCL_ERROR;
    }

private:
    // Nothing is auto-loaded, since the text must not be able to run anything.
    Class* findClass(const std::string& name) {
        auto [place, isNew] = classes_.try_emplace(name);
        const Object* object = isNew && isAbsolute(name) ? findObject(engine_, Value(name)) : nullptr;
        if (isNew && isAbsolute(name) && oo::isNativeClass(oo::Language::of(engine_), Value(name))) {
            const Class* twin = oo::ensureOurHalf(oo::Language::of(engine_), Value(name));
            object = twin ? &twin->object : nullptr;
        }
        if (object && object->asClass() && object->asClass()->isUsable()) place->second = object->asClass();
        return place->second.get();
    }

    std::nullptr_t refuseClass(const std::string& name, const char* why) {
        fail(interp_, {"CLOAK", "RESTORE", "CLASS", name}, {"can't restore: the class \"", name, "\" ", why});
        return nullptr;
    }

    Class* requireClass(const std::string& name) {
        Class* cls = findClass(name);
        if (!cls) return refuseClass(name, "does not exist");
        if (allowed_ && std::count(allowed_->begin(), allowed_->end(), Ref<Class>(cls)) == 0)
            return refuseClass(name, "is not in -classes");
        return cls;
    }

    Status makeObjects() {
        for (const SavedObject& saved : graph_.objects) {
            Classes classes;
            for (const std::string& name : saved.classes) {
                Class* cls = requireClass(name);
                if (!cls) return TCL_ERROR;
                bool isMixin = !classes.empty();
                const char* why = !isMixin ? whyUnmakable(*cls) : nullptr;
                if (isMixin && (cls->dialect != &oo::dialect() || classes.front()->dialect != cls->dialect ||
                                std::count(classes.begin() + 1, classes.end(), Ref<Class>(cls)) > 0))
                    why = "cannot be mixed in there";
                if (why) {
                    refuseClass(name, why);
                    return TCL_ERROR;
                }
                classes.emplace_back(cls);
            }
            Ref<Object> object = createObject(*classes.front());
            if (!object) return TCL_ERROR;
            objects_.push_back(object);
            classes.erase(classes.begin());
            if (classes.empty()) continue;
            FirstValues first({object});
            object->ensureOwnScope().setMixins(classes);
            first.give();
        }
        return TCL_OK;
    }

    tcl::Contents contentsOf(const SavedVariable& saved) const {
        tcl::Contents contents{saved.kind, {}};
        for (const SavedWord& word : saved.values) {
            std::string text = word.texts.front();
            for (std::size_t i = 0; i < word.objects.size(); ++i)
                text.append(textOf(objects_[word.objects[i] - 1]->name())).append(word.texts[i + 1]);
            contents.values.emplace_back(text);
        }
        return contents;
    }

    Status keepForHook(std::size_t index, const SavedVariable& saved, std::set<std::string>& keys) {
        if (saved.kind == tcl::Contents::Kind::Unset) return TCL_OK;
        if (!hookOf(*objects_[index])) {
            return fail(interp_, {"CLOAK", "RESTORE", "VARIABLE", saved.declarer, saved.name},
                        {"can't restore: \"", saved.declarer, "\" no longer declares the variable \"",
                         saved.name, "\", and \"", graph_.objects[index].classes.front(), "\" has no method ",
                         hookName, " to take it"});
        }
        tcl::Contents contents = contentsOf(saved);
        List elements;
        for (const Value& value : contents.values) elements.add(value);
        leftovers_[index]
            .add(keys.insert(saved.name).second ? saved.name : saved.declarer + "::" + saved.name)
            .add(saved.kind == tcl::Contents::Kind::Scalar ? contents.values.front() : elements.value());
        return TCL_OK;
    }

    Status fillObjects() {
        Plans plans;
        for (std::size_t index = 0; index < objects_.size(); ++index) {
            Object& object = *objects_[index];
            const Plan& plan = plans.of(object);
            std::set<std::string> keys;
            for (const SavedVariable& saved : graph_.objects[index].variables) {
                const Variable* member = plan.find(findClass(saved.declarer), saved.name, saved.isShared);
                if (!member && !saved.declarer.empty()) {
                    if (keepForHook(index, saved, keys) != TCL_OK) return TCL_ERROR;
                } else if (!plan.isTransient(member ? member->storage->text() : saved.name)) {
                    if (!member && !ensureNamespace(object)) return TCL_ERROR;
                    Tcl_Var cell = member ? locate(&object, *member)
                                          : tcl::declareVariable(object.ns(), Value(saved.name));
                    if (!cell) return TCL_ERROR;
                    tcl::setContents(interp_, cell, contentsOf(saved));
                }
            }
        }
        return TCL_OK;
    }

    Status giveOwners() {
        for (std::size_t index = 0; index < objects_.size(); ++index) {
            for (std::size_t number : graph_.objects[index].owned) {
                if (own::giveTo(*objects_[index], Value(objects_[number - 1]->name())) != TCL_OK)
                    return TCL_ERROR;
            }
        }
        return TCL_OK;
    }

    // Last met first, so that an object usually finds its parts ready.
    Status callHooks() {
        Value name(hookName);
        for (std::size_t index = objects_.size(); index-- > 0;) {
            Object& object = *objects_[index];
            Ref<Method> hook = object.isAlive() ? hookOf(object) : nullptr;
            if (!hook) continue;
            List words{object.name(), name, leftovers_[index]};
            Tcl_ResetResult(interp_);
            Status status = tcl::runNested(interp_, [&] {
                return dispatchAs(&hook->accessScope(), object, Route::Inside, words.items());
            });
            if (status == TCL_OK) continue;
            return status == TCL_ERROR ? status
                                       : fail(interp_, {"TCL", "RESULT", "UNEXPECTED"},
                                              {hookName, " ended with code ", std::to_string(status)});
        }
        return TCL_OK;
    }

    Engine& engine_;
    Tcl_Interp* const interp_;
    const SavedGraph& graph_;
    const std::optional<Classes> allowed_;
    std::unordered_map<std::string, Ref<Class>> classes_;
    std::vector<Ref<Object>> objects_;
    std::unordered_map<std::size_t, List> leftovers_;
};

Status restoreCommand(oo::Language& language, Tcl_Interp* interp, Args args) {
    static const char* const options[] = {"-classes", nullptr};
    if (args.size() != 2 && args.size() != 4) return failUsage(interp, args, 1, "?-classes list? text");
    std::optional<Classes> allowed;
    if (args.size() == 4) {
        std::optional<List> names =
            choose(interp, args[1], options, "option") ? parseList(interp, args[2]) : std::nullopt;
        if (!names) return TCL_ERROR;
        allowed.emplace();
        for (Tcl_Obj* name : names->items()) {
            if (!allowed->emplace_back(features::requireClass(language.engine, name))) return TCL_ERROR;
        }
    }
    std::optional<SavedGraph> graph = SavedGraph::read(interp, textOf(args.back()));
    return graph ? Restorer(language.engine, *graph, std::move(allowed)).run() : TCL_ERROR;
}

constexpr oo::CommandSpec restoreSpec{"restore", {0, oo::any, ""}, restoreCommand};

} // namespace

void installRestore(oo::Language& language) { language.create(restoreSpec); }

} // namespace cloak::save
