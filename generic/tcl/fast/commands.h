// Commands made and found without taking a name apart.
#pragma once

#include "tcl/command.h"

namespace cloak::tcl::fast {

Tcl_Command addCommand(Tcl_Namespace* ns, const char* name, CommandProcs<void> procs, void* owner);
std::optional<Tcl_Command> findUnqualifiedCommand(Tcl_Namespace* ns, const char* name);
void compileAsDirectCall(Tcl_Command command, Size least, Size most);

// Leaves commands in SCRATCH.
bool probeCommands(Tcl_Namespace* scratch);

} // namespace cloak::tcl::fast
