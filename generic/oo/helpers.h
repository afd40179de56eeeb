// The answers of "self" that other commands give too.
#pragma once

#include "oo/language.h"

namespace cloak::oo {

// As "self call" and the "call" introspectors show it. CHAIN may be null.
Value describeChain(const Chain* chain);

// "self caller", from a method of either engine.
Status selfCaller(Language& language, Tcl_Interp* interp);

} // namespace cloak::oo
