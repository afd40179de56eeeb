// What cloak::build-info tells. The build writes the one file that defines it, so a commit recompiles no
// other.
#pragma once

#include <string_view>

namespace cloak {

extern const std::string_view buildInfo;

} // namespace cloak
