#include "features/inside.h"

#include "dispatch/invoke.h"
#include "dispatch/script_method.h"
#include "dispatch/shape.h"

namespace cloak::features {

Status scheduleInside(const Standpoint& standpoint, const char* name, Tcl_Obj* parameters, Tcl_Obj* body,
                      Args args, Size skip) {
    Engine& engine = standpoint.object.engine();
    Ref<Method> method = ScriptMethod::create(engine.interp, parameters, body);
    if (!method) return TCL_ERROR;
    Ref<Chain> chain = declareAlone(*method, standpoint.declarer, engine.names.intern(name),
                                    Visibility::Private, standpoint.role);
    return invoke({&standpoint.object, chain.get(), chain->target(), skip}, args);
}

} // namespace cloak::features
