// The cached lookups in command names, which no header declares, read and written by hand.
#pragma once

#include "tcl/command_lookups.h"

namespace cloak::tcl::fast {

void rememberCommand(Tcl_Obj* fullName, Tcl_Command command);

// The literals of CODE, just compiled, whose lookups are worth carrying.
std::vector<Tcl_Obj*> commandWordsOf(const ::ByteCode& code);
void carry(CommandLookups& lookups, Tcl_Namespace* ns, Tcl_Namespace* model);

Value wordBoundTo(Tcl_Interp* interp, const char* fullName, std::string_view text);

// Replaces the first word of a command that is running, on Tcl's stack, with WORD, which reads the same.
void replaceFirstWord(Args args, Tcl_Obj* word);

// SCRATCH has a command "a".
bool probeLookups(Tcl_Namespace* scratch);

} // namespace cloak::tcl::fast
