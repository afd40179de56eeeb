// cloak::own, cloak::scoped and cloak::disown. library/own.tcl keeps the tables.
#pragma once

#include "oo/language.h"

namespace cloak::own {

void install(oo::Language& language);

// The full names of the objects that OWNER owns, oldest first. Nullopt, with a message, on failure.
std::optional<std::vector<Value>> objectsOwnedBy(Object& owner);

// As "cloak::own object" would in a method of OWNER. OBJECT is a full name. May run scripts.
Status giveTo(Object& owner, Tcl_Obj* object);

// The rest is for this folder.

Status load(oo::Language& language);

// Each makes the primitives of one source file.
void installTokens(oo::Language& language);
void installChannelWatches(oo::Language& language);

// Runs the command WORDS at the global level and keeps the interpreter's result. Its failure is a background
// error.
void runAside(Tcl_Interp* interp, Args words);

} // namespace cloak::own
