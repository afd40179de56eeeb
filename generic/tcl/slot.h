// One instance variable, inside its object. A slot starts out either "bare", when it is itself a Tcl variable
// that has no name, or "named", when it stands for a variable in a namespace. Only frames that keep the
// object alive can reach a bare slot. Naming one moves it and leaves a link in its place, so that those
// frames need not be told.
//
// A command that holds a variable's address while a trace runs would miss the move. So a slot is named before
// a script can trace it (see variables/naming.h), and in the few cases that are left it stays where it is.
#pragma once

#include "tcl/value.h"

namespace cloak::tcl {

class Slot {
public:
    void startBare(Tcl_Obj* initial);
    void startNamed();

    // Null for a named slot that has not been connected.
    Tcl_Var variable();

    bool isBare() const;

    // Whether it is bare, and VARIABLE is this slot or one of its elements.
    bool holds(Tcl_Var variable) const;

    // Connects a slot that started named.
    void connect(Tcl_Var named);

    // Moves a bare slot, with its traces and searches, into NS, where NAME is new. If a command may be
    // holding it, NS gets a link to it instead and the result is false: its memory must then outlast any link
    // to that, and a later call can finish the move.
    bool name(Tcl_Namespace* ns, Tcl_Obj* name);

    // Unsets a bare slot, which may run traces; lets go of a named one.
    void clear(Tcl_Interp* interp, Tcl_Obj* name);

private:
    alignas(void*) unsigned char storage_[2 * sizeof(void*)];
};

} // namespace cloak::tcl
