// The table that the package hands to other extensions.
#pragma once

#include "cloak.h"

namespace cloak::capi {

extern const CloakStubs stubs;

} // namespace cloak::capi
