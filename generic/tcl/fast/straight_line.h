// Straight lines read from bytecode, in which Tcl has already worked out constants such as [list].
#pragma once

#include "tcl/straight_line.h"

namespace cloak::tcl::fast {

std::optional<StraightLine> straightLineOf(const Procedure& procedure);

} // namespace cloak::tcl::fast
