// How a call chain is shown by "self call" and by the "call" introspectors.
#pragma once

#include "model/call.h"

namespace cloak::oo {

Value describeChain(const Chain* chain);

} // namespace cloak::oo
