// Doing something when a procedure ends, however it does, at a point where scripts can still yield.
#pragma once

#include "tcl/api.h"

namespace cloak::tcl {

class FrameEnd {
public:
    // Asks for one call of frameEnded, for the current frame, which has locals. The frame must have no other.
    void await(Tcl_Interp* interp);

    // A continuation: it may schedule work, and must then end with STATUS and the result that it found.
    virtual Status frameEnded(Tcl_Interp* interp, Status status) = 0;

protected:
    ~FrameEnd() = default;
};

} // namespace cloak::tcl
