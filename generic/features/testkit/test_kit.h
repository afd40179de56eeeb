// cloak::test.
#pragma once

#include "oo/language.h"

namespace cloak::testkit {

// What "package require cloak::test" does.
Status install(Engine& engine);

// Puts the stubs and spies in front of the methods that have taken the places of theirs.
void reattach(Engine& engine);

} // namespace cloak::testkit
