// Namespaces made and emptied by hand.
#pragma once

#include "tcl/api.h"

namespace cloak::tcl::fast {

Tcl_Namespace* addNamespace(Tcl_Namespace* parent, const char* name);

// Deletes the variables of NS, which is about to be deleted, if all are scalars that nothing traces or links
// to. Tcl would first work out the full name of each, for traces that are not there.
void dropUnwatchedVariables(Tcl_Namespace* ns);

// Leaves namespaces in SCRATCH.
bool probeNamespaces(Tcl_Namespace* scratch);

} // namespace cloak::tcl::fast
