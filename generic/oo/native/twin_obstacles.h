// What keeps a class from having a twin in the other engine.
#pragma once

#include "oo/language.h"

namespace cloak::oo {

// Fails if CLS has something that the TclOO of this Tcl lacks.
Status checkExpressibleNatively(Class& cls);

// Reports that the method METHOD of the class NAME is neither a script nor a forward.
Status refuseMethodForTwin(Language& language, Tcl_Obj* name, Tcl_Obj* method);

} // namespace cloak::oo
