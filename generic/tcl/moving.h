// Giving a variable another name, with its value, its traces and its searches.
#pragma once

#include "tcl/value.h"

namespace cloak::tcl {

enum class Trail : bool { Nothing, Link };

// Moves FROM into TO, which loses any value or link of its own and keeps its traces. FROM is left unset, or
// as a link to TO. False, with nothing done, if either is in no namespace or is being traced just now, or if
// TO is an array. Runs no script.
bool moveVariable(Tcl_Interp* interp, Tcl_Var from, Tcl_Var to, Trail trail);

// Makes VARIABLE, if it is a link, an unset variable of its own again.
void unlinkVariable(Tcl_Var variable);

bool isTraced(Tcl_Var variable);

} // namespace cloak::tcl
