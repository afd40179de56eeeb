// What cloak::oo adds to the TclOO of the Tcl that it runs on: its own words, and on Tcl 8 those of Tcl 9. An
// unedited program may have commands of those names, so an addition is found last, replaces nothing, and
// makes no abbreviation ambiguous.
#pragma once

#include "oo/language.h"

namespace cloak::oo {

// PATH is relative to ::oo.
bool isAddition(std::string_view path);
// Whether no TclOO has it.
bool isCloaksOwn(std::string_view path);

// Whether the first release of cloak lacked it too, so that it yields under ::cloak as well.
bool isNewcomer(std::string_view path);

// Whether that is an addition, and a command already has its name.
bool isProgramsOwn(Tcl_Interp* interp, std::string_view path);

// What WORD would have meant in the current namespace without the language's words; null if nothing, or if it
// is qualified. May auto-load it.
Tcl_Command programsCommand(Tcl_Interp* interp, Tcl_Obj* word);

// If an added class is called NAME, gives it back its name under ::cloak and returns true.
bool giveUpName(Language& language, const char* name);

// Does the same for the additions that the engine answers for: "myclass", and those on the path of a class.
void yieldToPrograms(Engine& engine);

} // namespace cloak::oo
