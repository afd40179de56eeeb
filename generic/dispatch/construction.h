// Constructors and destructors as chains, in which each decides whether to call the next.
#pragma once

#include "model/lifetime.h"

namespace cloak {

// Schedules the constructors of OBJECT, which is new. The result is its name; on failure it is destroyed.
Status construct(Object& object, Args args, Size skip);

// Schedules the destructors of OBJECT's class.
Status destruct(Object& object);

// Schedules OBJECT's destructors, as its dialect runs them, and then destroys it whether or not they fail.
Status destructAndDestroy(Object& object);

} // namespace cloak
