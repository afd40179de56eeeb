// Where in a source file a script stands, so that "info frame" can give its file and line. Tcl knows this for
// the literal words of the commands that are running.
#pragma once

#include "tcl/value.h"

struct Proc;

namespace cloak::tcl {

// Evaluates SCRIPT, a word of a running command, in the current frame.
Status evalWord(Tcl_Interp* interp, Tcl_Obj* script);
Status scheduleWord(Tcl_Interp* interp, Tcl_Obj* script);

struct SourcePlace {
    Value file;
    Size line;
};

// Evaluates SCRIPT, which has not been compiled, in the current frame as if it stood at PLACE.
Status evalAt(Tcl_Interp* interp, Tcl_Obj* script, const SourcePlace& place);

// Where WORD begins, if it is a literal word of a running command in which WORDSAFTER others follow it.
std::optional<SourcePlace> placeOfWord(Tcl_Interp* interp, Tcl_Obj* word, Size wordsAfter = 0);

// The last word of the running command, as its file spells it. Null if it stands in no file.
Value spellingOfLastWord(Tcl_Interp* interp);

// Where the innermost running command that stands in a file does.
std::optional<SourcePlace> placeOfCommand(Tcl_Interp* interp);

// What "info script" would say, or null.
Tcl_Obj* scriptBeingSourced(Tcl_Interp* interp);

// Where the body of PROC begins.
void recordPlace(::Proc& proc, const SourcePlace& place);
std::optional<SourcePlace> recordedPlace(const ::Proc& proc);

} // namespace cloak::tcl
