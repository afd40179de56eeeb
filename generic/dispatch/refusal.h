// Saying why a call was refused, without changing the message or the code that programs match.
#pragma once

#include "model/call.h"

namespace cloak {

// "private", "protected", "unexported" or "public".
const char* levelOf(const Method& method);

// Adds to the error just raised the line of errorInfo that says whose METHOD is. Returns TCL_ERROR.
Status explainRefusal(const Method& method);

// The same for the method of OBJECT, if any, that NAME would have called had it been in reach.
Status explainRefusal(Object& object, Tcl_Obj* name);

} // namespace cloak
