#include "variables/resolver.h"

#include "model/lifetime.h"
#include "variables/lookup_rule.h"
#include "variables/members.h"
#include "variables/supplier.h"

#include <algorithm>

namespace cloak {
namespace {

// Whether the name already has a meaning in plain Tcl: a variable that exists, or one that a program which
// knows nothing of qualified members could be about to create.
bool meansNamespaceVariable(Tcl_Interp* interp, std::string_view name, const Variable& member) {
    Value whole(name);
    if (member.visibility == Visibility::Unexported && tcl::namespaceOfName(interp, whole.chars()))
        return true;
    return tcl::hasNamespaceVariable(Tcl_GetCurrentNamespace(interp), whole) ||
           tcl::hasNamespaceVariable(Tcl_GetGlobalNamespace(interp), whole);
}

Variable* qualifiedMember(Scope& scope, std::string_view text, Receiver receiver) {
    std::optional<QualifiedName> name = QualifiedName::split(text);
    Variable* member = name ? findVariable(scope, *name, receiver) : nullptr;
    if (!member || scope.family().dialect->rules.qualifiedNamesComeFirst) return member;
    return meansNamespaceVariable(scope.engine().interp, text, *member) ? nullptr : member;
}

// Whether NAME starts with the full name of NS, as those from "my varname" and "self namespace" do.
bool isInside(Tcl_Namespace* ns, std::string_view name) {
    std::string_view prefix = ns->fullName;
    return name.substr(0, prefix.size()) == prefix && isAbsolute(name.substr(prefix.size()));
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
        if (!owner.asClass() && isInside(ns, text)) return nullptr;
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

Status listConstantMembers(Tcl_Interp* interp, Args infoConsts, const tcl::Wrapped& original) {
    Status status = original();
    tcl::Frame frame = tcl::Frame::current(interp);
    const Call* call = callWithLocals(frame);
    const char* pattern = infoConsts.size() > 1 ? textOf(infoConsts[1]).data() : "*";
    if (status != TCL_OK || !call || isQualified(pattern)) return status;
    List names = parseList(nullptr, Tcl_GetObjResult(interp)).value_or(List());
    Order scopes = ancestry(call->method().declarer().family());
    if (call->method().declarer().level() == Scope::Level::Own) scopes.push_back(&call->method().declarer());
    for (const Scope* scope : scopes) {
        for (const Ref<Variable>& member : scope->variables()) {
            std::string_view name = member->name->text();
            Tcl_Var variable =
                memberNamed(*call, name) == member.get() ? locate(call->self, *member) : nullptr;
            Tcl_Var local = tcl::findLocalVariable(interp, name);
            auto isListed = [&](Tcl_Obj* listed) { return textOf(listed) == name; };
            if (variable && tcl::isConstant(local ? local : variable) &&
                Tcl_StringMatch(name.data(), pattern) &&
                std::none_of(names.items().begin(), names.items().end(), isListed))
                names.add(name);
        }
    }
    return succeed(interp, names);
}

void revealMembers(Tcl_Interp* interp, Args) {
    tcl::Frame frame = tcl::Frame::current(interp);
    const Call* call = callWithLocals(frame);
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
