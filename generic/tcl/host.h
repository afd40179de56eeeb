// Whether this build is safe on the Tcl that is loading it.
#pragma once

#include "tcl/api.h"

namespace cloak::tcl {

// Sets up the stubs tables, and refuses, with a message, a Tcl whose private structures may differ from the
// ones that the build saw. They are fixed within a minor version.
Status connectToHost(Tcl_Interp* interp);

} // namespace cloak::tcl
