// Entering and leaving a procedure's frame without Tcl's functions, and with one continuation less.
#pragma once

#include "tcl/internals.h"
#include "tcl/procedure.h"

namespace cloak::tcl::fast {

// As TclPushStackFrame, for a procedure.
CallFrame* pushProcedureFrame(Tcl_Interp* interp, Tcl_Namespace* ns);

// Has TENANT told when the frame just entered has been popped. Entering added the continuations above BELOW.
void tellTenantAtEnd(Tcl_Interp* interp, NRE_callback* below, const Procedure::Tenant& tenant);

bool probeFrames(Tcl_Interp* interp);

} // namespace cloak::tcl::fast
