// Continuations made by hand, in cells from Tcl's free list.
#pragma once

#include "tcl/fast/recycling.h"

#include <array>

namespace cloak::tcl::fast {

// The continuation that ends every command. Tcl recognises it by address, and does not export it.
inline Tcl_NRPostProc* endOfCommand = nullptr;

inline void addContinuation(Tcl_Interp* interp, Tcl_NRPostProc* resume, const std::array<void*, 4>& data) {
    static_assert(sizeof(NRE_callback) <= sizeof(Tcl_Obj));
    AllocCache* list = freeListOf(interp);
    if (!list) return Tcl_NRAddCallback(interp, resume, data[0], data[1], data[2], data[3]);
    TOP_CB(interp) =
        new (takeCell(*list)) NRE_callback{resume, {data[0], data[1], data[2], data[3]}, TOP_CB(interp)};
}

inline void addTailcallPoint(Tcl_Interp* interp) {
    fast::addContinuation(interp, endOfCommand, {});
    inner(interp)->numLevels++;
}

// Also learns endOfCommand.
inline bool probeContinuations(Tcl_Interp* interp) {
    NRE_callback* root = TOP_CB(interp);
    auto levels = inner(interp)->numLevels;
    Status status = TclNREvalObjv(interp, 0, nullptr, TCL_EVAL_NOERR, nullptr);
    const NRE_callback& end = *oldestAbove(interp, root);
    endOfCommand = end.procPtr;
    bool agrees = !end.data[0] && !end.data[1] && !end.data[2] && !end.data[3] &&
                  inner(interp)->numLevels == levels + 1;
    TclNRRunCallbacks(interp, status, root);
    return agrees && inner(interp)->numLevels == levels;
}

} // namespace cloak::tcl::fast
