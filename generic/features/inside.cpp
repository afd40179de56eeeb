#include "features/inside.h"

#include "dispatch/invoke.h"
#include "dispatch/script_method.h"

namespace cloak::features {

Status scheduleInside(const Standpoint& standpoint, const char* name, Tcl_Obj* parameters, Tcl_Obj* body,
                      Args args, Size skip) {
    Engine& engine = standpoint.object.engine();
    Ref<Method> method = ScriptMethod::create(engine.interp, parameters, body);
    if (!method) return TCL_ERROR;
    method->declareIn(standpoint.declarer, engine.names.intern(name), Visibility::Private, standpoint.role);
    Ref<Chain> chain = make<Chain>(Chain::Purpose::Method);
    chain->steps.emplace_back(*method);
    return invoke({&standpoint.object, chain.get(), chain->target(), skip}, args);
}

} // namespace cloak::features
