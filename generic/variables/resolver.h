// Members that a running script names in ways that the compiler could not see: "set $name", "upvar", "eval".
#pragma once

#include "model/call.h"

namespace cloak {

// The call whose body FRAME is running, if any.
inline const Call* callWithLocals(tcl::Frame frame) {
    return frame.hasLocals() ? frame.context<Call>() : nullptr;
}

// The variable hook of OWNER's namespace NS.
Tcl_Var resolveVariable(Object& owner, Tcl_Namespace* ns, const char* name, tcl::VariableLookup lookup);

// The member that NAME means to the code of CALL, whatever locals that has; null if none.
Variable* memberNamed(const Call& call, std::string_view name);

// Adds the members of the current method to what "info consts" lists.
Status listConstantMembers(Tcl_Interp* interp, Args infoConsts, const tcl::Wrapped& original);

// Links every variable that the current method's scope declares into its frame, for "info vars" to find.
void revealMembers(Tcl_Interp* interp, Args infoVars);

} // namespace cloak
