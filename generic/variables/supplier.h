// A source of variables that no scope declares, and that are chosen anew for each call. They come before
// members. An engine has no supplier until something needs one, and bodies that it has nothing for pay
// nothing.
#pragma once

#include "model/call.h"

namespace cloak {

struct Supplier {
    // Whether code of FROM could ever be given NAME. When the answer turns true, the engine's epoch must
    // rise.
    bool (*offers)(Scope& from, const Name& name);

    // What NAME means to CALL, whose frame is current; null to leave it its ordinary meaning. May run
    // scripts, on a tcl::SpareStack.
    Tcl_Var (*supply)(const Call& call, const Name& name);
};

} // namespace cloak
