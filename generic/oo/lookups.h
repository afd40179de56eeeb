// From the words of a command to objects and classes, with the language's messages. Each returns null, with a
// message, on failure.
#pragma once

#include "oo/language.h"

namespace cloak::oo {

Object* objectNamed(Language& language, Tcl_Obj* word);
// For a class of Tcl's own TclOO, its twin, if it has one.
Class* classNamed(Language& language, Tcl_Obj* word);

// The same for any object. Sets no message.
Object* objectOrTwin(Language& language, Tcl_Obj* word);

// An object that this language may change or build on: one of another dialect has rules that it does not
// know.
Object* definableNamed(Language& language, Tcl_Obj* word);

// The call whose frame is current, if that has a receiver. COMMAND is the word that needs one.
const Call* requireCall(Tcl_Interp* interp, Tcl_Obj* command);

// The receiver of the current call, or else the owner of the current namespace.
Object* requireObject(Language& language, Tcl_Obj* command);

Value namesOf(const Edges& edges);
Value namesOf(const std::vector<Ref<Name>>& names);

} // namespace cloak::oo
