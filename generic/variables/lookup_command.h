// The command cloak::lookup.
#pragma once

#include "model/engine.h"

namespace cloak {

Status installLookup(Engine& engine);

} // namespace cloak
