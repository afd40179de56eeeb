// Inheritance between our classes and those of Tcl's own TclOO, once ::oo has been taken over. A class that
// the other engine wants gets a twin there: a class with the same members, which answers to the original's
// name, follows each definition of it, and goes when it does. The built-in classes are each other's twins.
//
// Every ancestor of a class that has a twin has one too, so each engine sees the whole of any graph that it
// depends on, and finds the cycles in it. library/twins.tcl does the copying, but for what
// replay.h passes on.
#pragma once

#include "oo/language.h"

namespace cloak::oo {

// Pairs the built-in classes, and gives our root classes what the program has added to Tcl's.
Status startTwins(Language& language);

// Our half of the pair whose other half WORD names. Null if there is none yet. Sets no message.
Class* ourHalf(Language& language, Tcl_Obj* word);
// The full name of the native half. Null if there is none yet.
Value nativeHalf(const Class& cls);

// The same, made if need be. Null, with a message, if the class can have no twin. Runs scripts.
Class* ensureOurHalf(Language& language, Tcl_Obj* word);
Value ensureNativeHalf(Class& cls);

// Null unless COMMAND, which may be null, is a class of Tcl's own that has a twin.
Class* twinOfNative(Engine& engine, Tcl_Command command);

// Call when TWIN has got the method NAME. An heir's export of a name shows only while some ancestor has a
// method of that name, so the twins of its native heirs may lack one.
Status copyHeirsExports(Class& twin, Tcl_Obj* name);

// Whether OBJECT is only there for a class of Tcl's own.
bool isTwin(const Object& object);

// The namespace of the class that OBJECT is, or is the twin of. Null, with a message, if that has gone.
Tcl_Namespace* originalNamespace(Object& object);

// Our class, or our twin, for the class whose method the native FRAME is running. Null if there is none.
Class* declarerOfNative(Engine& engine, tcl::Frame frame);

// Call when WORDS, those of "define" or "objdefine" after the subject, have run on it and ended in STATUS.
// Returns STATUS, unless that was success and the twin could not follow.
Status followDefinition(Language& language, Tcl_Command subject, Args words, Status status);

// For changes that were made by no definition. Failures are left to the next one to report.
void refreshTwins(Engine& engine);

// Gives Tcl's root classes what the program has added to ours, if any native object could tell.
void shareRoots(Language& language);

// What QUESTION, "instances" or "subclasses", gives natively for the class NAME, without the twins.
List nativeDependents(Language& language, Tcl_Obj* name, std::string_view question);

} // namespace cloak::oo
