#include "tcl/slot.h"

#include "tcl/variable.h"
#include "tcl/variable_table.h"

namespace cloak::tcl {
namespace {

static_assert(sizeof(Slot) == sizeof(Var));

// Marks a slot that has moved. Lookups follow the link past it, and a write through a stale address fails.
constexpr int movedAway = VAR_DEAD_HASH;

bool holdsDictionary(const Var* variable) {
    const Tcl_Obj* value = TclIsVarScalar(variable) ? variable->value.objPtr : nullptr;
    return value && value->typePtr && value->typePtr->name == std::string_view("dict");
}

// An extension may have traced the slot itself. And "dict with" and "dict update" hold their dictionary's
// variable while they read others, whose traces may since have removed themselves.
bool mayBeHeld(const Interp& state, const Var* slot) {
    for (const ActiveVarTrace* active = state.activeVarTracePtr; active; active = active->nextPtr) {
        const Var* traced = active->varPtr;
        if (traced == slot || isElementOf(slot, traced)) return true;
        bool mayBeRead = (traced->flags & VAR_TRACED_READ) || !TclIsVarTraced(traced);
        if (mayBeRead && holdsDictionary(slot)) return true;
    }
    return slot->flags & VAR_TRACE_ACTIVE;
}

} // namespace

void Slot::startBare(Tcl_Obj* initial) {
    if (initial) retainValue(initial);
    new (storage_) Var{0, {initial}};
}

void Slot::startNamed() { new (storage_) Var{VAR_LINK, {nullptr}}; }

Tcl_Var Slot::variable() {
    auto* slot = reinterpret_cast<Var*>(storage_);
    return outer(TclIsVarLink(slot) ? slot->value.linkPtr : slot);
}

bool Slot::isBare() const {
    return !(reinterpret_cast<const Var*>(storage_)->flags & (VAR_LINK | movedAway));
}

bool Slot::holds(Tcl_Var variable) const {
    const auto* slot = reinterpret_cast<const Var*>(storage_);
    return isBare() && (inner(variable) == slot || isElementOf(slot, inner(variable)));
}

void Slot::connect(Tcl_Var named) { makeLink(reinterpret_cast<Var*>(storage_), inner(named)); }

bool Slot::name(Tcl_Namespace* ns, Tcl_Obj* name) {
    auto* slot = reinterpret_cast<Var*>(storage_);
    Interp& state = *inner(inner(ns)->interp);
    Var* named = inner(declareVariable(ns, name));
    bool isLinked = TclIsVarLink(named) && named->value.linkPtr == slot;
    if (!isLinked && (!TclIsVarUndefined(named) || TclIsVarTraced(named))) return false;
    if (mayBeHeld(state, slot)) {
        makeLink(named, slot);
        return false;
    }
    moveContents(state, slot, named);
    slot->flags = movedAway;
    makeLink(slot, named);
    return true;
}

void Slot::clear(Tcl_Interp* interp, Tcl_Obj* name) {
    auto* slot = reinterpret_cast<Var*>(storage_);
    slot->flags &= ~(readOnly | VAR_NAMESPACE_VAR);
    if (TclIsVarLink(slot)) {
        if (slot->flags & movedAway) slot->flags = movedAway;
        if (Var* named = std::exchange(slot->value.linkPtr, nullptr)) releaseVariable(named);
    } else if (slot->flags & ~movedAway) {
        TclPtrUnsetVar(interp, outer(slot), nullptr, name, nullptr, 0);
    } else if (Tcl_Obj* value = std::exchange(slot->value.objPtr, nullptr)) {
        releaseValue(value);
    }
}

} // namespace cloak::tcl
