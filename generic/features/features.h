// The features that are written in Tcl, in library/, and the primitives that they stand on. Nothing of a
// feature is read until one of its commands is first called. The primitives are the commands of
// ::cloak::Engine.
#pragma once

#include "oo/language.h"

namespace cloak::features {

// Makes a stand-in for each command of each feature.
void offer(Engine& engine);

// Evaluates SCRIPT, a file of the library, after making the primitives if they are not there yet.
Status load(Engine& engine, std::string_view script);

struct Primitive {
    const char* name;
    oo::Arity arity;
    Status (*run)(Engine&, Tcl_Interp*, Args);
};

// PRIMITIVE is static.
void add(Engine& engine, const Primitive& primitive);

// Runs the command WORDS at the global level and keeps the interpreter's result. Its failure is a background
// error.
void runAside(Tcl_Interp* interp, Args words);

// Each makes the primitives of one source file.
void installGrants(Engine& engine);
void installChannelWatches(Engine& engine);
void installMembers(Engine& engine);

// The full names of the objects that OWNER owns, oldest first. Nullopt, with a message, on failure.
std::optional<std::vector<Value>> objectsOwnedBy(Object& owner);

// As "cloak::own object" would in a method of OWNER. OBJECT is a full name. May run scripts.
Status giveTo(Object& owner, Tcl_Obj* object);

} // namespace cloak::features
