#include "capi/registry.h"

namespace cloak::capi {

Status Registration::admit(Scope* caller, Object* object, const Name& name) const {
    if (!check) return TCL_OK;
    Tcl_Interp* interp = data.interp();
    Ref<Scope> held = caller;
    tcl::Uplevel global(interp, tcl::Frame::global(interp));
    Tcl_ResetResult(interp);
    return check(data.get(), interp, handle(classOf(caller)), handle(object), name.value()) == TCL_OK
               ? TCL_OK
               : TCL_ERROR;
}

bool acceptsRegistrations(Class& cls, const Object* object) {
    if (cls.isUsable() && (!object || !object->isDestroyed())) return true;
    failDeleted(cls.engine.interp, cls.isUsable() ? "object" : "class");
    return false;
}

Status failUnregistered(Tcl_Interp* interp, const char* kind, Tcl_Obj* name) {
    return fail(interp, {"CLOAK", "UNREGISTERED", name}, {kind, " \"", name, "\" is not registered"});
}

} // namespace cloak::capi
