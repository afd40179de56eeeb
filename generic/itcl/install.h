// The package cloak::itcl.
#pragma once

#include "model/engine.h"

namespace cloak::itcl {

// Fills ::itcl and provides the packages itcl and Itcl. Refuses an interpreter that has a native Itcl.
Status install(Engine& engine);

} // namespace cloak::itcl
