// Finding, making and copying objects.
#include "capi/boundary.h"

#include "dispatch/copy.h"

namespace cloak::capi {
namespace {

// Gives the object that MAKE returns to a caller who takes no reference, and who on success keeps the
// interpreter's result.
template <class Make>
Cloak_Object handOut(Tcl_Interp* interp, const char* name, Make make) {
    if (name && *name == '\0') {
        fail(interp, {"TCL", "OO", "EMPTY_NAME"}, {"object name must not be empty"});
        return nullptr;
    }
    Tcl_InterpState before = Tcl_SaveInterpState(interp, TCL_OK);
    Tcl_ResetResult(interp);
    Ref<Object> object = make();
    if (object && object->isAlive()) {
        Tcl_RestoreInterpState(interp, before);
        return handle(object.get());
    }
    Tcl_DiscardInterpState(before);
    if (object) failDeleted(interp, "new object");
    return nullptr;
}

Status constructNow(Object& object, Args args, Size skip) {
    tcl::forgetRewrittenUsage(object.interp());
    return tcl::runNow(object.interp(), [&] { return object.cls().dialect->construct(object, args, skip); });
}

} // namespace

extern "C" {

Cloak_Object Cloak_GetObjectFromObj(Tcl_Interp* interp, Tcl_Obj* name) noexcept {
    Engine* engine = Engine::of(interp);
    if (Object* object = engine ? findObject(*engine, name) : nullptr) return handle(object);
    fail(interp, {"TCL", "LOOKUP", "OBJECT", name}, {name, " does not refer to an object"});
    return nullptr;
}

Cloak_Object Cloak_GetClassAsObject(Cloak_Class cls) noexcept { return handle(&inner(cls)->object); }

Cloak_Class Cloak_GetObjectAsClass(Cloak_Object object) noexcept { return handle(inner(object)->asClass()); }

Cloak_Class Cloak_GetClassOfObject(Cloak_Object object) noexcept {
    Class& cls = inner(object)->cls();
    return handle(cls.object.isDestroyed() ? nullptr : &cls);
}

Tcl_Obj* Cloak_GetObjectName(Tcl_Interp*, Cloak_Object object) noexcept { return inner(object)->name(); }

Tcl_Obj* Cloak_GetObjectClassName(Tcl_Interp*, Cloak_Object object) noexcept {
    Class* cls = inner(Cloak_GetClassOfObject(object));
    return cls ? cls->object.name() : nullptr;
}

Tcl_Command Cloak_GetObjectCommand(Cloak_Object object) noexcept { return inner(object)->command(); }

Tcl_Namespace* Cloak_GetObjectNamespace(Cloak_Object object) noexcept {
    if (Tcl_Namespace* ns = inner(object)->ns()) return ns;
    SavedResult saved(inner(object)->interp());
    return ensureNamespace(*inner(object));
}

int Cloak_ObjectDeleted(Cloak_Object object) noexcept { return inner(object)->isDestroyed(); }

Cloak_Object Cloak_NewObjectInstance(Tcl_Interp* interp, Cloak_Class cls, const char* name,
                                     const char* nsName, Cloak_Size objc, Tcl_Obj* const* objv,
                                     Cloak_Size skip) noexcept {
    if (objc >= 0 && (skip < 0 || skip > objc)) {
        failMisuse(interp, {"can't skip more words than there are"});
        return nullptr;
    }
    return handOut(interp, name, [&]() -> Ref<Object> {
        Ref<Object> object =
            tcl::checkNesting(interp) == TCL_OK ? createObject(*inner(cls), {name, nsName}) : nullptr;
        if (!object || objc < 0) return object;
        return constructNow(*object, {objv, objc}, skip) == TCL_OK ? object : nullptr;
    });
}

Cloak_Object Cloak_CopyObjectInstance(Tcl_Interp* interp, Cloak_Object object, const char* name,
                                      const char* nsName) noexcept {
    if (inner(object)->isDestroyed()) {
        failDeleted(interp, "object");
        return nullptr;
    }
    return handOut(interp, name, [&] { return copyObject(*inner(object), {name, nsName}); });
}

} // extern "C"
} // namespace cloak::capi
