// What a procedure or a method may do to the variables of its caller.
#pragma once

#include "features/check/reader.h"

namespace cloak::check {

// Judged from the text alone, comments and all.
Meaning::Kind reachOf(std::string_view body);

// The same for the caller of its caller.
Meaning::Kind farReachOf(std::string_view body);

} // namespace cloak::check
