// cloak::restore. No script of the program's runs until every object is in place, and no destructor runs on
// failure.
#include "features/hooks.h"
#include "features/own/own.h"
#include "features/save/leftovers.h"
#include "features/save/plan.h"
#include "features/save/save.h"
#include "features/save/saved_graph.h"
#include "features/save/text_classes.h"
#include "oo/callbacks.h"
#include "variables/first_values.h"
#include "variables/members.h"

#include <algorithm>

namespace cloak::save {
namespace {

constexpr const char* hookName = "<restored>";

class Restorer {
public:
    Restorer(Engine& engine, const SavedGraph& graph, TextClasses& classes)
        : engine_(engine), interp_(engine.interp), graph_(graph), classes_(classes),
          objects_(graph.objects.size()), isNew_(graph.objects.size(), true), names_(graph.names.size()) {}

    Status run() {
        if (findSingletons() == TCL_OK && forEachNew(&Restorer::make) == TCL_OK &&
            forEachNew(&Restorer::nameParts) == TCL_OK && forEachNew(&Restorer::fill) == TCL_OK &&
            forEachNew(&Restorer::giveParts) == TCL_OK && callAllHooks() == TCL_OK &&
            requireRoots() == TCL_OK) {
            List roots;
            for (std::size_t number : graph_.roots) roots.add(objects_[number - 1]->name());
            return succeed(interp_, roots);
        }
        SavedResult failure(interp_, TCL_ERROR);
        for (const Ref<Object>& object : made_) object->isDestructed = true;
        for (const Ref<Object>& object : made_) destroy(*object);
        return TCL_ERROR;
    }

private:
    Status forEachNew(Status (Restorer::*step)(std::size_t index)) {
        for (std::size_t index = 0; index < objects_.size(); ++index) {
            if (isNew_[index] && (this->*step)(index) != TCL_OK) return TCL_ERROR;
        }
        return TCL_OK;
    }

    // A singleton that has its instance stands for the saved one, and what only that led to is not made.
    Status findSingletons() {
        std::vector<bool> isLive(objects_.size());
        for (std::size_t index = 0; index < objects_.size(); ++index) {
            Class* cls = classes_.find(graph_.objects[index].classes.front());
            bool isRoot = cls && classes_.liveSingleton(*cls) &&
                          std::count(graph_.roots.begin(), graph_.roots.end(), index + 1) > 0;
            if (cls && !isRoot) objects_[index] = classes_.liveSingleton(*cls);
            isLive[index] = objects_[index].get() != nullptr;
        }
        if (std::count(isLive.begin(), isLive.end(), true) == 0) return TCL_OK;
        std::vector<bool> isReached = graph_.reachable(isLive);
        for (std::size_t index = 0; index < objects_.size(); ++index) {
            isNew_[index] = isReached[index] && !isLive[index];
            if (isReached[index] && isLive[index] &&
                !classes_.forObject({graph_.objects[index].classes.front()}))
                return TCL_ERROR;
        }
        return TCL_OK;
    }

    Status make(std::size_t index) {
        const std::vector<std::string>& names = graph_.objects[index].classes;
        std::optional<Classes> classes = classes_.forObject(names);
        if (!classes) return TCL_ERROR;
        if (classes_.liveSingleton(*classes->front())) {
            classes_.refuse(names.front(), "is a singleton that has its instance");
            return TCL_ERROR;
        }
        Ref<Object> object = createObject(*classes->front());
        if (!object) return TCL_ERROR;
        made_.push_back(object);
        objects_[index] = object;
        classes->erase(classes->begin());
        if (classes->empty()) return TCL_OK;
        FirstValues first({object});
        object->ensureOwnScope().setMixins(*classes);
        first.give();
        return TCL_OK;
    }

    Status nameParts(std::size_t index) {
        for (const auto& [tail, number] : graph_.objects[index].held) {
            if (!isNew_[number - 1]) continue;
            Tcl_Namespace* ns = ensureNamespace(*objects_[index]);
            if (!ns) return TCL_ERROR;
            Value from = objects_[number - 1]->name();
            if (tcl::renameCommand(interp_, from.chars(), join({ns->fullName, "::", tail}).chars()) !=
                TCL_OK) {
                return fail(interp_, {"CLOAK", "RESTORE", "FORMAT"},
                            {"can't restore: object ", std::to_string(index + 1),
                             " cannot hold a part called \"", tail, "\""});
            }
        }
        return TCL_OK;
    }

    std::vector<Origin> originsOf(const SavedObject& saved) {
        std::vector<Origin> origins;
        origins.reserve(saved.variables.size());
        for (const SavedVariable& variable : saved.variables) {
            origins.push_back(
                {classes_.find(variable.declarer), variable.name, variable.isPrivate, variable.kind});
        }
        return origins;
    }

    // The variable that has taken the value of the one that SAVED names. Null if none has.
    const Variable* variableFor(const SavedName& saved, Object& subject) {
        const std::string& name = saved.members.front();
        if (Class* cls = subject.asClass())
            return findVariable(cls->members, *engine_.names.intern(name), Receiver::None);
        // A shared variable may have been saved under another of the classes that declare it.
        const std::vector<SavedVariable>& variables = graph_.objects[saved.object - 1].variables;
        std::vector<Origin> origins = originsOf(graph_.objects[saved.object - 1]);
        auto isIt = [&](const SavedVariable& each) {
            return each.name == name && each.declarer == saved.declarer;
        };
        auto isShared = [&](const SavedVariable& each) { return each.name == name && !each.isPrivate; };
        auto found = std::find_if(variables.begin(), variables.end(), isIt);
        if (found == variables.end() && !saved.isPrivate)
            found = std::find_if(variables.begin(), variables.end(), isShared);
        if (found == variables.end())
            origins.push_back(
                {classes_.find(saved.declarer), name, saved.isPrivate, tcl::Contents::Kind::Unset});
        const Plan::Entry* entry =
            plans_.of(subject).place(origins)[static_cast<std::size_t>(found - variables.begin())];
        return entry ? entry->variable.get() : nullptr;
    }

    Value variableName(const SavedName& saved, Object& subject) {
        const Variable* variable = variableFor(saved, subject);
        if (variable && variable->kind == Variable::Kind::Common) return variable->fullName;
        if (variable) return subject.cls().dialect->fullNameOf(subject, *variable);
        // It leads to no member, and to no other object.
        Tcl_Namespace* ns = ensureNamespace(subject);
        return ns ? join({ns->fullName, "::", saved.isPrivate ? "0 : " : "", saved.members.front()})
                  : Value();
    }

    Value callbackName(const SavedName& saved, Object& subject) {
        Class* cls = classes_.find(saved.declarer);
        if (!cls && !saved.declarer.empty()) cls = subject.asClass() ? subject.asClass() : &subject.cls();
        Scope* maker = cls ? &cls->members : nullptr;
        if (cls && saved.level == Scope::Level::Class) maker = cls->classLevel();
        if (cls && saved.level == Scope::Level::Own) maker = cls->object.ownScope();
        Value open = oo::callbackCommandFor(subject, nullptr, engine_.names.intern(""));
        Value name = open;
        // The command that serves a private method serves the others too.
        for (const std::string& method : saved.members) {
            Value command =
                open ? oo::callbackCommandFor(subject, maker, engine_.names.intern(method)) : Value();
            if (!command) return {};
            if (command.text() != open.text()) name = command;
        }
        return name;
    }

    // Null, with a message, on failure.
    Value makeName(const SavedName& saved) {
        using Kind = SavedName::Kind;
        if (saved.kind == Kind::Gone) return join({"::cloak::Obj", std::to_string(++engine_.lastObjectId)});
        Class* cls = saved.object == 0 ? classes_.require(saved.cls) : nullptr;
        if (saved.object == 0 && !cls) return {};
        Object& subject = cls ? cls->object : *objects_[saved.object - 1];
        if (saved.kind == Kind::Id) return Value(std::to_string(subject.id()));
        if (saved.kind == Kind::Variable) return variableName(saved, subject);
        if (saved.kind == Kind::Callback) return callbackName(saved, subject);
        Tcl_Namespace* ns = ensureNamespace(subject);
        return ns ? Value(ns->fullName) : Value();
    }

    std::optional<tcl::Contents> contentsOf(const SavedVariable& saved) {
        tcl::Contents contents{saved.kind, {}};
        for (const SavedWord& word : saved.values) {
            std::string text = word.texts.front();
            for (std::size_t i = 0; i < word.holes.size(); ++i) {
                const Slot& slot = word.holes[i];
                std::size_t index = slot.number - 1;
                if (slot.of == Slot::Of::Name && !names_[index])
                    names_[index] = makeName(graph_.names[index]);
                Tcl_Obj* name = slot.of == Slot::Of::Name ? names_[index].get() : objects_[index]->name();
                if (!name) return std::nullopt;
                putName(text, textOf(name), slot.quoting);
                text += word.texts[i + 1];
            }
            contents.values.emplace_back(text);
        }
        return contents;
    }

    Status keepForHook(std::size_t index, const SavedVariable& saved, const tcl::Contents& contents) {
        if (saved.kind == tcl::Contents::Kind::Unset) return TCL_OK;
        if (!features::hasHook(*objects_[index], hookName)) {
            Class* declarer = classes_.find(saved.declarer);
            const Order& order = plans_.of(*objects_[index]).order;
            bool hasLeft = declarer && std::count(order.begin(), order.end(), &declarer->members) == 0;
            return fail(interp_, {"CLOAK", "RESTORE", "VARIABLE", saved.declarer, saved.name},
                        {"can't restore: \"", saved.declarer,
                         hasLeft ? "\" is no longer a base or mixin that gives" : "\" no longer declares",
                         " the variable \"", saved.name, "\", and \"", objects_[index]->cls().object.name(),
                         "\" has no method ", hookName, " to take it"});
        }
        leftovers_[index].add(saved.declarer, saved.name, contents);
        return TCL_OK;
    }

    Status fill(std::size_t index) {
        Object& object = *objects_[index];
        const std::vector<SavedVariable>& variables = graph_.objects[index].variables;
        std::vector<Origin> origins = originsOf(graph_.objects[index]);
        if (object.isDestroyed()) return failDeleted();
        const Plan& plan = plans_.of(object);
        std::vector<const Plan::Entry*> places = plan.place(origins);
        for (std::size_t i = 0; i < variables.size(); ++i) {
            const SavedVariable& saved = variables[i];
            if (places[i] ? places[i]->isTransient : plan.isTransient(saved.name)) continue;
            std::optional<tcl::Contents> contents = contentsOf(saved);
            if (!contents) return TCL_ERROR;
            // A variable that no class declared stays so, unless that would make it one with another value.
            bool staysUndeclared = !places[i] && saved.declarer.empty() && !plan.entryFor(saved.name);
            if (!places[i] && !staysUndeclared) {
                if (keepForHook(index, saved, *contents) != TCL_OK) return TCL_ERROR;
                continue;
            }
            if (staysUndeclared && !ensureNamespace(object)) return TCL_ERROR;
            Tcl_Var cell = places[i] ? locate(&object, *places[i]->variable)
                                     : tcl::declareVariable(object.ns(), Value(saved.name));
            if (!cell) return TCL_ERROR;
            tcl::setContents(interp_, cell, *contents);
        }
        return TCL_OK;
    }

    Status giveParts(std::size_t index) {
        for (std::size_t number : graph_.objects[index].owned) {
            if (isNew_[number - 1]) own::giveTo(*objects_[index], *objects_[number - 1]);
        }
        return TCL_OK;
    }

    // Last met first, so that an object usually finds its parts ready.
    Status callAllHooks() {
        Value nothing = List().value();
        for (std::size_t index = objects_.size(); index-- > 0;) {
            auto found = leftovers_.find(index);
            Value leftovers = found == leftovers_.end() ? nothing : found->second.dictionary();
            if (isNew_[index] && features::callHooks(*objects_[index], hookName, leftovers) != TCL_OK)
                return TCL_ERROR;
        }
        return TCL_OK;
    }

    Status requireRoots() const {
        auto isGone = [&](std::size_t number) { return objects_[number - 1]->isDestroyed(); };
        return std::any_of(graph_.roots.begin(), graph_.roots.end(), isGone) ? failDeleted() : TCL_OK;
    }

    Status failDeleted() const {
        return fail(interp_, {"CLOAK", "DELETED"}, {"an object was deleted while being restored"});
    }

    Engine& engine_;
    Tcl_Interp* const interp_;
    const SavedGraph& graph_;
    TextClasses& classes_;
    Plans plans_;
    // These three are indexed as the text's objects and names are.
    std::vector<Ref<Object>> objects_;
    std::vector<bool> isNew_;
    std::vector<Value> names_;
    std::vector<Ref<Object>> made_;
    std::unordered_map<std::size_t, Leftovers> leftovers_;
};

constexpr const char* restoreUsage = "?-classes list? ?-rename pairs? text";

Status restoreCommand(oo::Language& language, Tcl_Interp* interp, Args args) {
    enum class Option { Classes, Rename };
    static const char* const options[] = {"-classes", "-rename", nullptr};
    if (args.size() % 2 != 0) return failUsage(interp, args, 1, restoreUsage);
    TextClasses classes(language.engine);
    for (Size i = 1; i + 1 < args.size(); i += 2) {
        std::optional<Option> option = choose<Option>(interp, args[i], options, "option");
        if (!option) return TCL_ERROR;
        Status status = option == Option::Classes ? classes.allow(args[i + 1]) : classes.rename(args[i + 1]);
        if (status != TCL_OK) return status;
    }
    std::optional<SavedGraph> graph = SavedGraph::read(interp, textOf(args.back()));
    return graph ? Restorer(language.engine, *graph, classes).run() : TCL_ERROR;
}

constexpr oo::CommandSpec restoreSpec{"restore", {1, oo::any, restoreUsage}, restoreCommand};

} // namespace

void installRestore(oo::Language& language) { language.create(restoreSpec); }

} // namespace cloak::save
