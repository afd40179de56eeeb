// Tcl takes values and continuations from a per-thread free list, but its exported functions look that list
// up through thread-local storage at each use, and a method call makes several. The interpreter points
// straight at it.
#pragma once

#include "tcl/internals.h"

namespace cloak::tcl::fast {

// Null unless this Tcl uses such a list, and it is neither empty nor so long that Tcl would shorten it.
inline AllocCache* freeListOf(Tcl_Interp* interp) {
    constexpr unsigned longest = 1000;
    AllocCache* list = inner(interp)->allocCache;
    return list && static_cast<unsigned>(list->numObjects) - 1 < longest ? list : nullptr;
}

inline Tcl_Obj* takeCell(AllocCache& list) {
    Tcl_Obj* cell = list.firstObjPtr;
    list.firstObjPtr = static_cast<Tcl_Obj*>(cell->internalRep.twoPtrValue.ptr1);
    --list.numObjects;
    return cell;
}

inline void returnCell(AllocCache& list, Tcl_Obj* cell) {
    cell->internalRep.twoPtrValue.ptr1 = list.firstObjPtr;
    list.firstObjPtr = cell;
    ++list.numObjects;
}

// As Tcl_SetObjResult, if the result is still the empty one that a command starts with. False if it is not.
inline bool replaceFreshResult(Tcl_Interp* interp, Tcl_Obj* result) {
    Interp& state = *inner(interp);
    Tcl_Obj* old = state.objResultPtr;
    bool isFresh =
        old->refCount == 1 && !old->typePtr && old->bytes == state.emptyObjPtr->bytes && old != result;
#if TCL_MAJOR_VERSION < 9
    isFresh = isFresh && *state.result == '\0';
#endif
    AllocCache* list = isFresh ? freeListOf(interp) : nullptr;
    if (!list) return false;
    retainValue(state.objResultPtr = result);
    returnCell(*list, old);
    return true;
}

inline bool probeFreeList(Tcl_Interp* interp) {
    AllocCache* list = inner(interp)->allocCache;
    if (!list) return true;
    Value value = Tcl_NewObj();
    const Tcl_Obj* cell = value;
    Tcl_Obj* next = list->firstObjPtr;
    auto count = list->numObjects;
    value = {};
    // A list that has grown too long is handed on instead.
    if (list->numObjects < count) return true;
    return list->numObjects == count + 1 && list->firstObjPtr == cell &&
           list->firstObjPtr->internalRep.twoPtrValue.ptr1 == next;
}

} // namespace cloak::tcl::fast
