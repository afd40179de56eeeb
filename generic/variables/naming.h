// Makes a member a real variable to the commands of Tcl that need one with a name: "namespace which", a link
// from a namespace, and "trace". Each gives the member its name first, if it has none; see tcl/slot.h.
#pragma once

#include "tcl/api.h"

namespace cloak {

void nameMembersOnDemand(Tcl_Interp* interp);

} // namespace cloak
