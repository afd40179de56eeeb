// The instructions that are functions of the values on the stack, for the values on which they are simple:
// numbers that fit a machine's, lists that are not abstract, texts that differ in ASCII.
#pragma once

#include "tcl/fast/trial.h"

namespace cloak::tcl::fast {

// The result, which may be new or one of OPERANDS' own; null if the trial must give up.
Tcl_Obj* operate(Trial& trial, const LeafInstruction& instruction, Args operands);

// Each is nullopt, or null, if the trial must give up.
std::optional<bool> truthOf(Tcl_Obj* value);
std::optional<Args> elementsOf(Tcl_Obj* list);
std::optional<Tcl_WideInt> integerOf(Tcl_Obj* value);
std::optional<Tcl_WideInt> sumOf(Tcl_WideInt one, Tcl_WideInt other);
Tcl_Obj* concatenate(Args parts);

// Whether its text is there, or is cheap to make.
bool hasShortText(Tcl_Obj* value);

// Also learns the types of values.
bool probeValues();

} // namespace cloak::tcl::fast
