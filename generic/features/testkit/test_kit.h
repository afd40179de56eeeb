// cloak::test.
#pragma once

#include "oo/language.h"

namespace cloak::testkit {

// What "package require cloak::test" does.
Status install(Engine& engine);

} // namespace cloak::testkit
