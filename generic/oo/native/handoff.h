// Living beside Tcl's own TclOO. Taking ::oo over deletes nothing of it: each command that is replaced moves
// to ::oo::Native, and ours passes on to it the calls that are about native objects or come from their
// frames. Our classes cross as their twins, which come back as the originals; see twins.h. Native code finds
// its root classes by name, so they get their names back while it defines things.
#pragma once

#include "oo/language.h"

namespace cloak::oo {

constexpr std::string_view nativeRoot = "::oo::Native::";
constexpr const char* namesOfTclOO[] = {"TclOO", "tcl::oo"};

bool isNativeObject(const Language& language, Tcl_Obj* word);
bool isNativeObject(const Language& language, Tcl_Command command);

// Whether WORD names a class of Tcl's own that could have a twin. Keeps the interpreter's result.
bool isNativeClass(const Language& language, Tcl_Obj* word);

// Whether a call of a command with this kind of handoff is Tcl's to handle.
bool isForNative(const Language& language, Handoff handoff, Args args);

// Schedules ARGS with Tcl's own command PATH.
Status handOff(Language& language, std::string_view path, Handoff handoff, Args args);

// Finishes what SCHEDULE starts, with Tcl's own classes under their names.
Status runNatively(Language& language, const std::function<Status()>& schedule);

// The procedure of a built-in slot's command once it has replaced one of Tcl's.
Status slotCommand(Object& slot, Tcl_Interp* interp, Args args);

// The same for oo::class. A native method that makes a class gets a native one, to go with its own.
Status rootClassCommand(Object& cls, Tcl_Interp* interp, Args args);

// Reports that WORD names one of Tcl's own objects where one of ours is needed. Without a CURE, it
// suggests cloak::oo where that is not yet loaded.
Status refuseNativeObject(Language& language, Tcl_Obj* word, std::string_view cure = {});

// Gives the language the names under ::oo, and "info object" and "info class".
Status takeOver(Engine& engine);

// From now on, has the packages whose C code needs Tcl's own TclOO loaded on that.
void watchPackages(Language& language);

} // namespace cloak::oo
