#include "variables/naming.h"

#include "model/lifetime.h"
#include "variables/members.h"
#include "variables/resolver.h"
#include "variables/supplier.h"

namespace cloak {
namespace {

Value nameInItsDialect(Object& object, const Variable& variable) {
    if (variable.kind == Variable::Kind::Common) return variable.fullName;
    return object.cls().dialect->fullNameOf(object, variable);
}

bool nameSlot(Object& object, std::uint32_t index) {
    SavedResult saved(object.interp(), TCL_ERROR);
    const Ref<Name>& storage = object.layout().entries()[index].storage;
    for (const Scope* scope : linearise(object)) {
        for (const Ref<Variable>& variable : scope->variables()) {
            if (variable->storage == storage && variable->kind != Variable::Kind::Common)
                return nameInItsDialect(object, *variable);
        }
    }
    return ensureNamespace(object);
}

struct BareSlot {
    Object& object;
    std::uint32_t index;
    bool isReachedByElement;
};

// The one that WORD leads to from the current frame. Its object is that of a frame from which this one was
// called, since no other frame can have a link to it.
std::optional<BareSlot> bareSlotBehind(Tcl_Interp* interp, Tcl_Obj* word) {
    auto [name, element] = tcl::splitElement(textOf(word));
    tcl::Frame frame = tcl::Frame::current(interp);
    Tcl_Var variable = tcl::findLocalVariable(interp, name);
    if (const Call* call = variable ? nullptr : callWithLocals(frame)) {
        const Variable* member = memberNamed(*call, name);
        variable = member ? locate(call->self, *member) : nullptr;
    }
    for (; variable && frame; frame = frame.caller()) {
        const Call* call = frame.context<Call>();
        std::size_t count = call ? call->self->layout().entries().size() : 0;
        for (std::uint32_t index = 0; index < count; ++index) {
            tcl::Slot& slot = call->self->slot(index);
            if (slot.holds(variable))
                return BareSlot{*call->self, index, !element.empty() || variable != slot.variable()};
        }
    }
    return std::nullopt;
}

// "trace add variable NAME OPERATIONS SCRIPT", and Tcl 8's form without "add".
void nameBeforeTrace(Tcl_Interp* interp, Args args) {
    Size last = args.size() - 1;
    bool adds = last == 4 || (last == 5 && abbreviates(textOf(args[1]), "add"));
    if (!adds || !abbreviates(textOf(args[last - 3]), "variable")) return;
    // No command goes on using a variable once it has unset the whole of it.
    std::optional<BareSlot> slot = bareSlotBehind(interp, args[last - 2]);
    if (slot && (slot->isReachedByElement || !abbreviates(textOf(args[last - 1]), "unset")))
        nameSlot(slot->object, slot->index);
}

// Tcl refuses to link a namespace's variable to one that has no name. Linking a pair again does no harm.
Status upvarToNamed(Tcl_Interp* interp, Args args, const tcl::Wrapped& original) {
    Status status = original();
    if (status != TCL_ERROR || args.size() < 3) return status;
    bool hasLevel = args.size() % 2 == 0;
    tcl::Frame other = tcl::Frame::atLevel(interp, hasLevel ? args[1] : nullptr);
    bool hasNamed = false;
    for (Size i = hasLevel ? 2 : 1; other && i < args.size(); i += 2) {
        tcl::Uplevel there(interp, other);
        std::optional<BareSlot> slot = bareSlotBehind(interp, args[i]);
        if (slot && nameSlot(slot->object, slot->index)) hasNamed = true;
    }
    if (!hasNamed) return status;
    Tcl_ResetResult(interp);
    return original();
}

// Here Tcl does not check, and the link would outlive the slot.
void nameBeforeNamespaceUpvar(Tcl_Interp* interp, Args args) {
    const Call* call = callWithLocals(tcl::Frame::current(interp));
    for (Size i = 2; call && i + 1 < args.size(); i += 2) {
        const Variable* member = memberNamed(*call, tcl::splitElement(textOf(args[i])).first);
        if (member && isQualified(textOf(args[i + 1]))) nameInItsDialect(*call->self, *member);
    }
}

// Tcl asks the resolver as it does for a local, and could not name a bare slot if it were given one.
Status whichMember(Tcl_Interp* interp, Args args, const tcl::Wrapped& original) {
    bool isForVariable = args.size() == 3 && abbreviates(textOf(args[1]), "-variable", 2);
    const Call* call = isForVariable ? callWithLocals(tcl::Frame::current(interp)) : nullptr;
    if (!call) return original();
    Object& self = *call->self;
    const Supplier* supplier = self.engine().supplier;
    const Variable* member = memberNamed(*call, textOf(args[2]));
    if (member && !(supplier && supplier->offers(call->method().declarer(), *member->name))) {
        Value name = nameInItsDialect(self, *member);
        return name ? succeed(interp, name) : succeed(interp);
    }
    // A body that runs in its class's namespace still has the object's other variables.
    bool isAway = self.ns() && self.ns() != tcl::Frame::current(interp).ns() && !isQualified(textOf(args[2]));
    Value own = isAway && !member ? join({self.ns()->fullName, "::", args[2]}) : Value();
    return own && tcl::findGlobalVariable(interp, own) ? succeed(interp, own) : original();
}

} // namespace

void nameMembersOnDemand(Tcl_Interp* interp) {
    tcl::runBefore(interp, "::trace", nameBeforeTrace);
    tcl::wrapCommand(interp, "::upvar", upvarToNamed);
    tcl::runBefore(interp, "::tcl::namespace::upvar", nameBeforeNamespaceUpvar);
    tcl::wrapCommand(interp, "::tcl::namespace::which", whichMember);
}

} // namespace cloak
