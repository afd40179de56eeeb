// A link can outlive the namespace of its variable, and Tcl then reads the table that the variable was in,
// which was freed with that namespace; Tcl 9.0 does so at every use. Objects are namespaces that die all the
// time, so a variable that leaves one of their tables is given an empty table to point to.
#pragma once

#include "tcl/api.h"

struct TclVarHashTable;

namespace cloak::tcl {

void letLinksOutlive(Tcl_Namespace* ns);
void letLinksOutlive(::TclVarHashTable& variables);

} // namespace cloak::tcl
