#include "dispatch/construction.h"

#include "dispatch/invoke.h"
#include "dispatch/shape.h"

namespace cloak {
namespace {

Status finishConstruction(Tcl_Interp* interp, Status status, Object* made) {
    Ref<Object> object = made;
    made->release();
    if (status != TCL_ERROR && !object->isAlive()) {
        return fail(interp, {"TCL", "OO", "STILLBORN"}, {"object deleted in constructor"});
    }
    if (status == TCL_OK) return succeed(interp, object->name());
    destroy(*object);
    return TCL_ERROR;
}

Status finishDestructors(Tcl_Interp*, Status status, Object* held) {
    Ref<Object> object = held;
    held->release();
    return scheduleDestruction(*object, status);
}

} // namespace

Status construct(Object& object, Args args, Size skip) {
    Tcl_Interp* interp = object.interp();
    Chain* chain = Shape::of(object.cls()).special(Method::Role::Constructor);
    if (!chain) return succeed(interp, object.name());
    object.retain();
    tcl::then<finishConstruction>(interp, &object);
    tcl::addTailcallPoint(interp);
    return invoke({&object, chain, chain->target(), skip}, args);
}

Status destruct(Object& object) {
    Chain* chain = Shape::of(object.cls()).special(Method::Role::Destructor);
    return chain ? invoke({&object, chain, chain->target(), 0}, {}) : TCL_OK;
}

Status destructAndDestroy(Object& object) {
    Tcl_Interp* interp = object.interp();
    bool wasDestructed = object.isDestructed;
    object.isDestructed = true;
    if (wasDestructed || !object.cls().dialect->hasDestructors(object)) {
        if (object.extras() && !wasDestructed) return scheduleDestruction(object, TCL_OK);
        destroy(object);
        return TCL_OK;
    }
    object.retain();
    tcl::then<finishDestructors>(interp, &object);
    tcl::addTailcallPoint(interp);
    return object.cls().dialect->destruct(object);
}

} // namespace cloak
