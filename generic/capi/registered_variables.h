// Variables that an extension has registered. The check runs when a name is looked up, which for a compiled
// local is as its body starts. A lookup cannot fail, so a refused one gets a stand-in, any use of which
// raises the check's message: the real variable is never in reach, and code that does not use the name runs
// on.
#pragma once

#include "capi/boundary.h"

namespace cloak::capi {

// What NAME is registered as for code of CLS on OBJECT, without asking its check; null if nothing.
Tcl_Var registeredVariable(Class& cls, const Name& name, const Object* object);

} // namespace cloak::capi
