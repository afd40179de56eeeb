#include "tcl/moving.h"

#include "tcl/variable_table.h"

namespace cloak::tcl {
namespace {

bool isAtRest(const Interp& state, const Var* variable) {
    for (const ActiveVarTrace* active = state.activeVarTracePtr; active; active = active->nextPtr) {
        if (active->varPtr == variable || isElementOf(variable, active->varPtr)) return false;
    }
    return TclIsVarInHash(variable) &&
           !(variable->flags & (VAR_DEAD_HASH | VAR_TRACE_ACTIVE | VAR_ARRAY_ELEMENT));
}

// Takes the traces of TO away, and puts them behind those of FROM.
void gatherTraces(Interp& state, Var* from, Var* to) {
    Tcl_HashEntry* added = TclIsVarTraced(to) ? Tcl_FindHashEntry(&state.varTraces, to) : nullptr;
    if (!added) return;
    int isNew = 0;
    Tcl_HashEntry* entry = Tcl_CreateHashEntry(&state.varTraces, from, &isNew);
    auto* last = isNew ? nullptr : static_cast<VarTrace*>(Tcl_GetHashValue(entry));
    while (last && last->nextPtr) last = last->nextPtr;
    if (last) {
        last->nextPtr = static_cast<VarTrace*>(Tcl_GetHashValue(added));
    } else {
        Tcl_SetHashValue(entry, Tcl_GetHashValue(added));
    }
    Tcl_DeleteHashEntry(added);
    from->flags |= to->flags & VAR_ALL_TRACES;
}

} // namespace

bool moveVariable(Tcl_Interp* interp, Tcl_Var from, Tcl_Var to, Trail trail) {
    Interp& state = *inner(interp);
    Var* source = inner(from);
    Var* target = inner(to);
    if (source == target || TclIsVarLink(source) || TclIsVarArray(target) || !isAtRest(state, source) ||
        !isAtRest(state, target))
        return false;
    // Neither may be swept away while it is unset.
    retainVariable(source);
    unlinkVariable(to);
    Value old = target->value.objPtr;
    if (old) releaseValue(old);
    gatherTraces(state, source, target);
    moveContents(state, source, target);
    source->flags &= VAR_ALL_HASH;
    source->value.objPtr = nullptr;
    if (trail == Trail::Link) makeLink(source, target);
    releaseVariable(source);
    return true;
}

void unlinkVariable(Tcl_Var variable) {
    Var* link = inner(variable);
    if (!TclIsVarLink(link)) return;
    link->flags &= ~VAR_LINK;
    releaseVariable(std::exchange(link->value.linkPtr, nullptr));
}

bool isTraced(Tcl_Var variable) {
    const Var* found = inner(variable);
    if (TclIsVarTraced(found) || !TclIsVarArray(found)) return TclIsVarTraced(found);
    Tcl_HashSearch search;
    Tcl_HashEntry* entry = Tcl_FirstHashEntry(&found->value.tablePtr->table, &search);
    while (entry && !TclIsVarTraced(variableOf(entry))) entry = Tcl_NextHashEntry(&search);
    return entry != nullptr;
}

} // namespace cloak::tcl
