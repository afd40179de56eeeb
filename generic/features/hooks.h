// Methods that a feature calls on an object, such as <restored>, in which each class can have its say.
#pragma once

#include "model/object.h"

namespace cloak::features {

bool hasHook(Object& object, const char* name);

// Calls each class's private method NAME, and the nearest other one, bases first. Stops at a failure.
Status callHooks(Object& object, const char* name, Tcl_Obj* argument = nullptr);

} // namespace cloak::features
