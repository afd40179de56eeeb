// cloak::emit, and the ties by which one object listens to another. A tie is owned by its listener, and is
// known to the emitter, so it ends with either.
#pragma once

#include "features/own/things.h"

namespace cloak::own {

// WORDS are an object, a name, a method of the running method's object, and arguments for that.
Made makeTie(Ledger& ledger, Args words);

// Schedules the calls of those that listen to EMITTER for NAME.
Status scheduleEmission(Object& emitter, Tcl_Obj* name, Args arguments);

} // namespace cloak::own
