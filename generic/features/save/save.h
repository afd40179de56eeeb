// cloak::save and cloak::restore. They are in C++ because they must take seconds for 100,000 objects.
#pragma once

#include "oo/language.h"

namespace cloak::save {

void installSave(oo::Language& language);
void installRestore(oo::Language& language);

} // namespace cloak::save
