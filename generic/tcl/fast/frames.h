// Entering and leaving a procedure's frame without Tcl's functions, and with one continuation less.
#pragma once

#include "tcl/internals.h"
#include "tcl/procedure.h"

namespace cloak::tcl::fast {

// As TclPushStackFrame, for a procedure.
CallFrame* pushProcedureFrame(Tcl_Interp* interp, Tcl_Namespace* ns);

// Has TENANT told when the frame just entered has been popped. Entering added the continuations above BELOW.
void tellTenantAtEnd(Tcl_Interp* interp, NRE_callback* below, const Procedure::Tenant& tenant);

// The continuation that resumes the body of the current frame's procedure, if that body itself has called the
// running command; or else null.
NRE_callback* runningBody(Tcl_Interp* interp);

// Has the continuation that was added last run when OLDER has finished.
void moveNewestBehind(Tcl_Interp* interp, NRE_callback& older);

bool probeFrames(Tcl_Interp* interp);

} // namespace cloak::tcl::fast
