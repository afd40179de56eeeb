// Interpreters other than the one that is running.
#pragma once

#include "tcl/api.h"

namespace cloak::tcl {

// Null if PATH names none. Sets no message.
inline Tcl_Interp* childNamed(Tcl_Interp* interp, Tcl_Obj* path) {
#if TCL_MAJOR_VERSION < 9
    Tcl_Interp* child = Tcl_GetSlave(interp, textOf(path).data());
#else
    Tcl_Interp* child = Tcl_GetChild(interp, textOf(path).data());
#endif
    Tcl_ResetResult(interp);
    return child;
}

// Keeps an interpreter, which may be null, in memory with all that hangs on it.
class HeldInterp {
public:
    explicit HeldInterp(Tcl_Interp* interp) : interp_(interp) {
        if (interp_) Tcl_Preserve(interp_);
    }
    HeldInterp(const HeldInterp&) = delete;
    HeldInterp& operator=(const HeldInterp&) = delete;
    ~HeldInterp() {
        if (interp_) Tcl_Release(interp_);
    }

    // Null once it has been deleted.
    Tcl_Interp* get() const { return interp_ && !Tcl_InterpDeleted(interp_) ? interp_ : nullptr; }

private:
    Tcl_Interp* interp_;
};

} // namespace cloak::tcl
