#include "variables/resolver.h"

#include "model/lifetime.h"
#include "variables/lookup_rule.h"
#include "variables/members.h"
#include "variables/supplier.h"

namespace cloak {
namespace {

// Where the qualifier is a namespace, the name already has a meaning in plain Tcl.
bool namesNamespace(Tcl_Interp* interp, const QualifiedName& name) {
    Value qualifier(name.qualifier);
    return Tcl_FindNamespace(interp, qualifier.chars(), nullptr, 0) ||
           Tcl_FindNamespace(interp, qualifier.chars(), nullptr, TCL_GLOBAL_ONLY);
}

Variable* qualifiedMember(Scope& scope, std::string_view text, Receiver receiver) {
    std::optional<QualifiedName> name = QualifiedName::split(text);
    Variable* member = name ? findVariable(scope, *name, receiver) : nullptr;
    if (!member || scope.family().dialect->rules.qualifiedNamesComeFirst) return member;
    return namesNamespace(scope.engine().interp, *name) ? nullptr : member;
}

// In a body that runs in its class's namespace, "variable" still means the object's, as it does in any other.
Tcl_Var receiversOwn(const Call& call, std::string_view name) {
    Tcl_Namespace* ns = ensureNamespace(*call.self);
    return ns ? tcl::declareVariable(ns, Value(name)) : nullptr;
}

Tcl_Var suppliedVariable(const Call& call, std::string_view text, tcl::VariableLookup lookup) {
    Engine& engine = call.self->engine();
    Ref<Name> name = engine.names.find(text);
    if (!name) return nullptr;
    bool isLocal =
        lookup == tcl::VariableLookup::Ordinary && tcl::Frame::current(engine.interp).hasCompiledLocal(text);
    return isLocal ? nullptr : engine.supplier->supply(call, *name);
}

} // namespace

Tcl_Var resolveVariable(Object& owner, Tcl_Namespace* ns, const char* name, tcl::VariableLookup lookup) {
    Engine& engine = owner.engine();
    tcl::Frame frame = tcl::Frame::current(engine.interp);
    bool isInBody = frame.hasLocals() && frame.ns() == ns;
    const Call* call = isInBody ? frame.context<Call>() : nullptr;
    if (Tcl_Var supplied = call && engine.supplier ? suppliedVariable(*call, name, lookup) : nullptr)
        return supplied;
    Scope* scope = call ? &call->method().declarer() : scopeOfNamespace(owner);
    if (!scope) return nullptr;
    Receiver receiver = call ? receiverOf(call->method()) : Receiver::None;
    Object* self = call ? call->self : nullptr;

    std::string_view text = name;
    if (isQualified(text)) {
        Variable* member = qualifiedMember(*scope, text, receiver);
        if (!member || (isAbsolute(text) && isStrictByChoice(engine, ns))) return nullptr;
        return locate(self, *member);
    }
    const Name* bare = engine.names.find(text);
    if (Variable* member = bare ? findVariable(*scope, *bare, receiver) : nullptr) {
        // A parameter hides a member, and any other compiled local is already linked to whatever it means.
        bool isLocal = lookup == tcl::VariableLookup::Ordinary && isInBody && frame.hasCompiledLocal(text);
        return isLocal ? nullptr : locate(self, *member);
    }
    bool isAway = receiver == Receiver::Present && self != &owner && !scopeOfNamespace(owner);
    return isAway && lookup == tcl::VariableLookup::NamespaceOnly ? receiversOwn(*call, text) : nullptr;
}

Variable* memberNamed(const Call& call, std::string_view name) {
    Scope& scope = call.method().declarer();
    Receiver receiver = receiverOf(call.method());
    if (isQualified(name)) return qualifiedMember(scope, name, receiver);
    const Name* bare = scope.engine().names.find(name);
    return bare ? findVariable(scope, *bare, receiver) : nullptr;
}

void revealMembers(Tcl_Interp* interp, Args) {
    tcl::Frame frame = tcl::Frame::current(interp);
    const Call* call = frame.hasLocals() ? frame.context<Call>() : nullptr;
    if (!call) return;
    Scope& scope = call->method().declarer();
    // Such members count as the class's variables, and not as the frame's.
    if (scope.family().dialect->rules.namespaceIsInside) return;
    for (const Ref<Variable>& declared : scope.variables()) {
        Variable* member = findVariable(scope, *declared->name, receiverOf(call->method()));
        if (!member || frame.hasCompiledLocal(member->name->text())) continue;
        if (Tcl_Var variable = locate(call->self, *member))
            tcl::linkVariable(interp, variable, member->name->value());
    }
    Tcl_ResetResult(interp);
}

} // namespace cloak
