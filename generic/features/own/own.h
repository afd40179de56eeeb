// cloak::own, cloak::scoped, cloak::disown and cloak::emit.
#pragma once

#include "oo/language.h"

namespace cloak::own {

void install(oo::Language& language);

// The full names of the objects that OWNER owns, oldest first.
std::vector<Value> objectsOwnedBy(const Object& owner);

// As "cloak::own object" would in a method of OWNER. May run scripts.
void giveTo(Object& owner, Object& object);

} // namespace cloak::own
