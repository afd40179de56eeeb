// Commands that stand in for one that is yet to be loaded. An object may take a placeholder's name, and then
// has its imports too.
#pragma once

#include "tcl/command.h"

namespace cloak::tcl {

struct Placeholder {
    Value fullName;
};

// What the procedures of every placeholder have for its deletion.
void placeholderDeleted(Placeholder& placeholder);

// Whether COMMAND is one, or imports one.
bool isPlaceholder(Tcl_Command command);

// Whether NS has a command of that name that is not itself a placeholder.
bool isTaken(Tcl_Namespace* ns, const char* name);

// As addCommand, but a placeholder of that name becomes the command.
Tcl_Command fillOrAddCommand(Tcl_Namespace* ns, const char* name, CommandProcs<void> procs, void* owner);

template <class Owner>
Tcl_Command fillOrAddCommand(Tcl_Namespace* ns, const char* name, CommandProcs<Owner> procs, Owner& owner) {
    return fillOrAddCommand(ns, name, detail::erase(procs), &owner);
}

} // namespace cloak::tcl
