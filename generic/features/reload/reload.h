// cloak::reload.
#pragma once

#include "oo/language.h"

namespace cloak::reload {

void install(oo::Language& language);

} // namespace cloak::reload
