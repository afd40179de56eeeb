// cloak::describe. C++ lists the members, and library/describe.tcl lays them out.
#pragma once

#include "oo/language.h"

namespace cloak::inspect {

void install(oo::Language& language);

} // namespace cloak::inspect
