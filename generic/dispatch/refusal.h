// Refusing a call. Programs match the message and the code, so whatever more there is to say about why goes
// into errorInfo.
#pragma once

#include "model/call.h"

namespace cloak {

// Reports, in Tcl's words, that there is no command NAME.
Status refuseMissingCommand(Tcl_Interp* interp, Text name);

Status refuseDeletedObject(Tcl_Interp* interp);

// "private", "protected", "unexported" or "public".
const char* levelOf(const Method& method);

// Adds to the error just raised the line of errorInfo that says whose METHOD is. Returns TCL_ERROR.
Status explainRefusal(const Method& method);

// The same for the method of OBJECT, if any, that NAME would have called had it been in reach.
Status explainRefusal(Object& object, Tcl_Obj* name);

} // namespace cloak
