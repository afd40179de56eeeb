// The features that are written in Tcl, in library/, and the primitives that they stand on. Nothing of a
// feature is read until one of its commands is first called. The primitives are the commands of
// ::cloak::Engine.
#pragma once

#include "model/call.h"

#include <limits>

namespace cloak::features {

// Makes a stand-in for each command of each feature.
void offer(Engine& engine);

// Evaluates SCRIPT, a file of the library, after making the primitives if they are not there yet.
Status load(Engine& engine, std::string_view script);

struct Primitive {
    const char* name;
    Size least;
    Size most;
    const char* usage;
    Status (*run)(Engine&, Tcl_Interp*, Args);
};
constexpr Size any = std::numeric_limits<Size>::max();

// PRIMITIVE is static.
void add(Engine& engine, const Primitive& primitive);

// Runs the command WORDS at the global level and keeps the interpreter's result. Its failure is a background
// error.
void runAside(Tcl_Interp* interp, Args words);

// Each makes the primitives of one source file.
void installGrants(Engine& engine);
void installChannelWatches(Engine& engine);
void installMembers(Engine& engine);

// The full names of the objects that OWNER owns, oldest first, as a list. Null, with a message, on failure.
Value objectsOwnedBy(Object& owner);
Status giveTo(Object& owner, Tcl_Obj* object);

} // namespace cloak::features
