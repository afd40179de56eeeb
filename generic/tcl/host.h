// Whether this build is safe on the Tcl that is loading it, and how far it can trust that Tcl.
#pragma once

#include "tcl/api.h"

namespace cloak::tcl {

// Sets up the stubs tables, and refuses, with a message, a Tcl that lacks functions that we call or whose
// private structures may differ from the ones that the build saw. Those that the plain code uses are fixed
// within the final releases of a minor version. The first call in a process settles runsPlain.
Status connectToHost(Tcl_Interp* interp);

// For what the language must know of the one that Tcl itself has.
bool isTcl8();
bool isTcl86();

// Whether the imitations of Tcl's private algorithms are out of use. For reports: no answer depends on it.
bool runsPlain();

} // namespace cloak::tcl
