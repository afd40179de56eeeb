// Tcl takes values and continuations from a per-thread free list, but its exported functions look that list
// up through thread-local storage at each use, and a method call makes several. The interpreter points
// straight at it. Only the source files of this folder include this one.
#pragma once

#include "tcl/internals.h"

namespace cloak::tcl {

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

} // namespace cloak::tcl
