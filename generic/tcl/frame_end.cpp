#include "tcl/frame_end.h"

#include "tcl/fast/frames.h"
#include "tcl/fast/mode.h"
#include "tcl/nre.h"

namespace cloak::tcl {
namespace {

Status resume(Tcl_Interp* interp, Status status, FrameEnd* end) { return end->frameEnded(interp, status); }

// Tcl pops a procedure's frame in a continuation, so one that is added now runs straight after that. Any
// other frame is popped from C.
template <bool IsProcedure>
char* anchorUnset(void* data, Tcl_Interp* interp, const char*, const char*, int) noexcept {
    auto* end = static_cast<FrameEnd*>(data);
    if (IsProcedure) {
        then<resume>(interp, end);
    } else {
        SavedResult saved(interp);
        runNow(interp, [&] { return end->frameEnded(interp, TCL_OK); });
    }
    return nullptr;
}

} // namespace

// The anchor is a local variable that is never set, and so is in no list of locals.
void FrameEnd::await(Tcl_Interp* interp) {
    if (NRE_callback* body = fast::isOn() ? fast::runningBody(interp) : nullptr) {
        then<resume>(interp, this);
        return fast::moveNewestBehind(interp, *body);
    }
    bool isProcedure = inner(interp)->varFramePtr->procPtr != nullptr;
    Tcl_TraceVar2(interp, "cloak scoped", nullptr, TCL_TRACE_UNSETS,
                  isProcedure ? anchorUnset<true> : anchorUnset<false>, this);
}

} // namespace cloak::tcl
