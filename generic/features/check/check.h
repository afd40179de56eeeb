// cloak::check: finding mistakes in methods without running them. A false alarm costs more than a miss, so
// wherever the text leaves doubt, nothing is said. It is in C++ because it needs Tcl's parser, and its speed.
#pragma once

#include "oo/language.h"

namespace cloak::check {

void install(oo::Language& language);

} // namespace cloak::check
