// How a call chain is shown by "self call" and by the "call" introspectors.
#pragma once

#include "model/call.h"

namespace cloak::oo {

Value describeChain(const Chain* chain);

// "self caller", from a method of either engine.
Status selfCaller(Language& language, Tcl_Interp* interp);

} // namespace cloak::oo
