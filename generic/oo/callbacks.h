// The commands that callbacks start with: an object's "my", or one that also has a class's private access.
#pragma once

#include "model/class.h"

namespace cloak::oo {

// The first word of a callback to the method NAME, as the code of MAKER would get it. MAKER may be null.
// Null, with a message, on failure.
Value callbackCommandFor(Object& object, Scope* maker, const Ref<Name>& name);

// Whose access such a command has, and for which methods.
struct PrivateCallbacks {
    Scope* maker;
    std::vector<const Name*> methods;
};

// Nullopt if COMMAND has no private access.
std::optional<PrivateCallbacks> privateCallbacksOf(Tcl_Command command);

} // namespace cloak::oo
