#include "oo/delegation.h"

#include "dispatch/dispatch.h"
#include "model/visit.h"
#include "oo/properties.h"
#include "oo/slots.h"
#include "variables/members.h"

#include <algorithm>

namespace cloak::oo {
namespace {

std::nullopt_t refuseDelegation(Tcl_Interp* interp, Texts why) {
    fail(interp, {"CLOAK", "DELEGATE", "FORMAT"}, {"bad delegation: ", join(why)});
    return std::nullopt;
}

Tcl_Var cellOf(Object& object, Scope& declarer, const Name& variable) {
    if (const Variable* member = findVariable(declarer, variable, Receiver::Present))
        return locate(&object, *member);
    return object.ns() && !object.isBuried() ? tcl::declareVariable(object.ns(), variable.value()) : nullptr;
}

// The one entry is the delegate's variable, if that is in a slot.
Ref<SlotMap> mapDelegate(const Call& call, const Name& name) {
    const Layout& layout = call.self->layout();
    std::vector<SlotMap::Entry> entries;
    Variable* member = findVariable(call.method().declarer(), name, Receiver::Present);
    if (member && member->kind == Variable::Kind::Instance) {
        if (std::optional<std::uint32_t> slot = layout.slotOf(*member->storage))
            entries.push_back({0, *slot, member});
    }
    return make<SlotMap>(layout, 0, std::move(entries));
}

// Null where delegateOf must be asked. The step remembers the slot, and goes when a declaration changes.
Tcl_Obj* plainDelegate(const Call& call, const Name& variable) {
    Ref<SlotMap>& map = call.step->lastSlots;
    if (!map || map->layout.get() != &call.self->layout()) map = mapDelegate(call, variable);
    if (map->entries.empty() || call.self->isDestroyed()) return nullptr;
    Tcl_Var cell = call.self->slot(map->entries.front().slot).variable();
    Tcl_Obj* command = cell ? tcl::plainValue(cell) : nullptr;
    return command && !textOf(command).empty() ? command : nullptr;
}

// Schedules COMMAND, then WORDS, then ARGS from SKIP on.
Status forwardTo(Object& self, Tcl_Obj* command, Args words, Args args, Size skip) {
    Tcl_Namespace* ns = namespaceForDelegates(self);
    if (words.size() > 1)
        return tcl::scheduleForwarded(self.interp(), List{command}.add(words).items(), args, skip, ns);
    Tcl_Obj* prefix[] = {command, words[0]};
    return tcl::scheduleForwarded(self.interp(), {prefix, 2}, args, skip, ns);
}

Status passOn(const Call& call, const Name& variable, Args words, Args args, Size skip) {
    if (Tcl_Obj* command = plainDelegate(call, variable))
        return forwardTo(*call.self, command, words, args, skip);
    Ref<Object> self = call.self;
    Ref<Chain> chain = call.chain;
    Value command = delegateOf(*self, call.method().declarer(), variable, words[0]);
    return command ? forwardTo(*self, command, words, args, skip) : TCL_ERROR;
}

class DelegatedMethod final : public Method {
public:
    DelegatedMethod(Ref<Name> variable, Args words)
        : variable_(std::move(variable)), list_(words), words_(list_.items()) {}

    Status invoke(const Call& call, Args args) override {
        return passOn(call, *variable_, words_, args, call.skip);
    }
    std::string_view typeName() const override { return "delegate"; }
    Ref<Method> clone(Tcl_Interp*) const override { return make<DelegatedMethod>(variable_, words_); }

private:
    const Ref<Name> variable_;
    const List list_;
    const Args words_;
};

class DelegatedRest final : public LastResort {
public:
    DelegatedRest(Delegation delegation, Visibility level)
        : delegation_(std::move(delegation)), level_(level) {}

    Status invoke(const Call& call, Args args) override {
        if (args.size() <= call.skip || !takes(call, textOf(args[call.skip])))
            return invokeNext(call, args, call.skip);
        return passOn(call, *delegation_.variable, args.from(call.skip).first(1), args, call.skip + 1);
    }
    std::string_view typeName() const override { return "delegate"; }
    Ref<Method> clone(Tcl_Interp*) const override { return make<DelegatedRest>(delegation_, level_); }

private:
    bool takes(const Call& call, std::string_view name) const {
        if (delegation_.excepts(name) || standsInForCget(*call.self, name) ||
            optionMethodFor(*call.self, name))
            return false;
        return level_ == Visibility::Public || mayReach(currentCaller(engine()), accessScope(), level_);
    }

    const Delegation delegation_;
    const Visibility level_;
};

Status delegateWord(Definition& definition, Scope& scope, Tcl_Interp* interp, Args args) {
    static const char* const kinds[] = {"method", nullptr};
    return choose(interp, args[1], kinds, "kind") ? delegateMethods(definition, scope, interp, args)
                                                  : TCL_ERROR;
}

constexpr CommandSpec delegateEntry{"define::delegate", delegationArity,
                                    definitionWord<Subject::Class, delegateWord>,
                                    Handoff::InNativeDefinition};

} // namespace

std::optional<Delegation> Delegation::parse(Engine& engine, Args args) {
    Tcl_Interp* interp = engine.interp;
    if (args.size() < 5 || args.size() % 2 == 0) {
        failUsage(interp, args, 1, delegationArity.usage);
        return std::nullopt;
    }
    if (textOf(args[3]) != "to")
        return refuseDelegation(interp, {"expected \"to\" but got \"", args[3], "\""});
    std::optional<List> names = parseList(interp, args[2]);
    if (!names || checkDeclaredName(interp, args[4]) != TCL_OK) return std::nullopt;
    Delegation delegation;
    delegation.variable = engine.names.intern(args[4]);
    for (Args rest = args.from(5); !rest.empty(); rest = rest.from(2)) {
        enum class Clause { As, Except };
        static const char* const clauses[] = {"as", "except", nullptr};
        std::optional<Clause> clause = choose<Clause>(interp, rest[0], clauses, "clause");
        std::optional<List> words = clause ? parseList(interp, rest[1]) : std::nullopt;
        if (!words) return std::nullopt;
        Args items = words->items();
        if (clause == Clause::Except) {
            delegation.exceptions.insert(delegation.exceptions.end(), items.begin(), items.end());
        } else if (items.empty()) {
            return refuseDelegation(interp, {"\"as\" needs a word"});
        } else {
            delegation.target = words->value();
        }
    }
    for (Tcl_Obj* name : names->items()) {
        if (textOf(name) == "*") {
            delegation.isForAll = true;
        } else if (!delegation.excepts(textOf(name))) {
            delegation.names.emplace_back(name);
        }
    }
    if (delegation.isForAll && names->items().size() > 1)
        return refuseDelegation(interp, {"\"*\" must stand alone"});
    if (delegation.isForAll && delegation.target)
        return refuseDelegation(interp, {"\"*\" cannot have \"as\""});
    return delegation;
}

bool Delegation::excepts(std::string_view name) const {
    return std::any_of(exceptions.begin(), exceptions.end(),
                       [&](const Value& each) { return each.text() == name; });
}

Value delegateOf(Object& object, Scope& declarer, const Name& variable, Tcl_Obj* what) {
    Tcl_Interp* interp = object.interp();
    Tcl_Var cell = cellOf(object, declarer, variable);
    Value command = cell ? tcl::plainValue(cell) : nullptr;
    if (cell && !command && !tcl::isPlainlyWritable(cell)) {
        Visit visit(&object);
        command = tcl::readVariable(interp, cell, variable.value());
        if (!command) return command;
    }
    if (command && !command.text().empty()) return command;
    fail(interp, {"CLOAK", "DELEGATE", "UNSET", variable.text()},
         {"can't delegate \"", what, "\": the variable \"", variable.text(), "\" names no command"});
    return {};
}

bool hasDelegate(Object& object, Scope& declarer, const Name& variable) {
    Tcl_Var cell = cellOf(object, declarer, variable);
    Tcl_Obj* command = cell ? tcl::plainValue(cell) : nullptr;
    return command ? !textOf(command).empty() : cell && !tcl::isUnset(cell);
}

Tcl_Namespace* namespaceForDelegates(const Object& object) {
    const Object& home = object.cls().home == Home::Class ? object.cls().object : object;
    return home.ns() && !home.isDestroyed() ? home.ns() : Tcl_GetGlobalNamespace(object.interp());
}

Status delegateMethods(Definition& definition, Scope& scope, Tcl_Interp*, Args args) {
    Engine& engine = scope.engine();
    std::optional<Delegation> delegation = Delegation::parse(engine, args);
    if (!delegation) return TCL_ERROR;
    DefinitionNotes::add(scope, DefinitionNotes::About::Reference, delegation->variable->text());
    if (delegation->isForAll) {
        scope.define(engine.names.intern(dialect().rules.fallbackMethod),
                     make<DelegatedRest>(*delegation, definition.restriction.value_or(Visibility::Public)),
                     Visibility::Unexported);
    }
    for (const Value& name : delegation->names) {
        List words =
            delegation->target ? parseList(nullptr, delegation->target).value_or(List{name}) : List{name};
        if (definition.object->isDestroyed()) break;
        scope.define(engine.names.intern(name), make<DelegatedMethod>(delegation->variable, words.items()),
                     visibilityFor(definition, name));
    }
    return TCL_OK;
}

void installDelegation(Language& language) { language.add(delegateEntry); }

} // namespace cloak::oo
