// Commands that are written in Tcl, in library/. Nothing of such a feature is read until one of its commands
// is first called. What its script needs from C++ are the commands of ::cloak::Engine.
#pragma once

#include "oo/language.h"

namespace cloak::features {

// Makes ::cloak::NAME, which calls LOAD and then passes its words on to ::cloak::Library::NAME.
void offerLibraryCommand(oo::Language& language, const char* name, Status (*load)(oo::Language&));

} // namespace cloak::features
