// Libraries that "load {} PREFIX" finds in every interpreter and thread of the process.
#pragma once

#include "tcl/api.h"

namespace cloak::tcl {

using LibraryInit = int(Tcl_Interp*);

// INIT serves safe interpreters too. INTERP counts as having loaded the library.
void addStaticLibrary(Tcl_Interp* interp, const char* prefix, LibraryInit* init);

} // namespace cloak::tcl
