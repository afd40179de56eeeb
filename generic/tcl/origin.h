// Where in a source file a script stands, so that "info frame" can give its file and line. Tcl knows this for
// the literal words of the commands that are running.
#pragma once

#include "tcl/api.h"

struct Proc;

namespace cloak::tcl {

// Evaluates SCRIPT, a word of a running command, in the current frame.
Status evalWord(Tcl_Interp* interp, Tcl_Obj* script);
Status scheduleWord(Tcl_Interp* interp, Tcl_Obj* script);

// Tells Tcl where BODY, a word of a running command and the source of PROC, stands.
void recordOrigin(Tcl_Interp* interp, ::Proc* proc, Tcl_Obj* body);

// Gives TO the origin that was recorded for FROM.
void copyOrigin(Tcl_Interp* interp, ::Proc* from, ::Proc* to);

} // namespace cloak::tcl
