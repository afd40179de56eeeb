#include "tcl/command_watch.h"

#include "tcl/error.h"
#include "tcl/internals.h"

namespace cloak::tcl {

void NextCommandWatch::start(Tcl_Interp* interp, Action action) {
    if (trace_) return;
    auto starting = [](void* data, Tcl_Interp* caller, ArgCount, const char*, Tcl_Command, ArgCount count,
                       Tcl_Obj* const* words) {
        auto& watch = *static_cast<NextCommandWatch*>(data);
        watch.stop();
        return guarded(caller, [&] {
            std::exchange(watch.action_, nullptr)({words, count});
            return TCL_OK;
        });
    };
    auto removed = [](void* data) { static_cast<NextCommandWatch*>(data)->trace_ = nullptr; };
    interp_ = interp;
    action_ = std::move(action);
    trace_ = CLOAK_CREATE_TRACE(interp, 0, TCL_ALLOW_INLINE_COMPILATION, starting, this, removed);
}

void NextCommandWatch::stop() {
    if (trace_) Tcl_DeleteTrace(interp_, trace_);
}

} // namespace cloak::tcl
