// Testing, saving and reloading objects whose state is private. Saving is in C++ because it must take seconds
// for 100,000 objects; the rest is little more than the engine's own primitives.
#pragma once

#include "model/call.h"

namespace cloak::state {

Status saveCommand(Engine& engine, Tcl_Interp* interp, Args args);
Status restoreCommand(Engine& engine, Tcl_Interp* interp, Args args);
Status reloadCommand(Engine& engine, Tcl_Interp* interp, Args args);

// What "package require cloak::test" does.
Status installTestKit(Engine& engine);

} // namespace cloak::state
