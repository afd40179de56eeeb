// Blocks on Tcl's evaluation stack, without a call while they stay inside its current segment. Each block
// follows a mark that points to the mark before it.
#pragma once

#include "tcl/internals.h"

namespace cloak::tcl::fast {

inline void* blockAfter(Tcl_Obj** mark) {
    auto* bytes = reinterpret_cast<char*>(mark);
    return bytes + TCL_ALLOCALIGN - reinterpret_cast<std::uintptr_t>(mark) % TCL_ALLOCALIGN;
}

// As TclStackAlloc, for a whole number of words.
inline void* pushBlock(Tcl_Interp* interp, std::size_t bytes) {
    ExecStack& segment = *inner(interp)->execEnvPtr->execStackPtr;
    auto room = static_cast<std::size_t>(segment.endPtr - segment.tosPtr) * sizeof(Tcl_Obj*);
    if (room <= bytes + TCL_ALLOCALIGN) return TclStackAlloc(interp, static_cast<Size>(bytes));
    Tcl_Obj** mark = segment.tosPtr + 1;
    *mark = reinterpret_cast<Tcl_Obj*>(std::exchange(segment.markerPtr, mark));
    void* block = blockAfter(mark);
    segment.tosPtr = reinterpret_cast<Tcl_Obj**>(static_cast<char*>(block) + bytes) - 1;
    return block;
}

// As TclStackFree.
inline void popBlock(Tcl_Interp* interp, void* block) {
    ExecStack& segment = *inner(interp)->execEnvPtr->execStackPtr;
    Tcl_Obj** mark = segment.markerPtr;
    if (!*mark || blockAfter(mark) != block) return TclStackFree(interp, block);
    segment.tosPtr = mark - 1;
    segment.markerPtr = reinterpret_cast<Tcl_Obj**>(*mark);
}

bool probeEvaluationStack(Tcl_Interp* interp);

} // namespace cloak::tcl::fast
