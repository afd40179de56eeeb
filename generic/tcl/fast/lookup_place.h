// Finds a lookup's place from the instruction that is making it.
#pragma once

#include "tcl/lookup_place.h"

namespace cloak::tcl::fast {

std::unique_ptr<PlaceFinder> makePlaceFinder(Tcl_Interp* interp);

} // namespace cloak::tcl::fast
