// Finds a lookup's place without reading bytecode. Tcl says where it is only when it calls a command, so
// every command is made a call. A lookup then belongs to the command that is running, unless it is a $name in
// the words of one that is about to be: that command claims it as it starts. If the read fails, there is no
// such command, and errorInfo quotes the one that it would have been.
#pragma once

#include "tcl/lookup_place.h"

namespace cloak::tcl {

std::unique_ptr<PlaceFinder> makeLookupWatcher(Tcl_Interp* interp);

} // namespace cloak::tcl
