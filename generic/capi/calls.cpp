// A running method's context, and calls that C code makes.
#include "capi/foreign_method.h"

#include "dispatch/dispatch.h"

namespace cloak::capi {
namespace {

Status prepareCall(Tcl_Interp* interp) {
    Tcl_ResetResult(interp);
    return tcl::checkNesting(interp);
}

} // namespace

extern "C" {

Cloak_Object Cloak_ObjectContextObject(Cloak_ObjectContext context) noexcept {
    return handle(inner(context)->self);
}

Cloak_Method Cloak_ObjectContextMethod(Cloak_ObjectContext context) noexcept {
    return handle(&static_cast<ForeignMethod&>(inner(context)->method()));
}

Cloak_Size Cloak_ObjectContextSkippedArgs(Cloak_ObjectContext context) noexcept {
    return inner(context)->skip;
}

int Cloak_ObjectContextIsFiltering(Cloak_ObjectContext context) noexcept {
    return inner(context)->isFilter();
}

int Cloak_ObjectContextHasNext(Cloak_ObjectContext context) noexcept { return inner(context)->hasNext(); }

int Cloak_NRObjectContextInvokeNext(Tcl_Interp* interp, Cloak_ObjectContext context, Cloak_Size objc,
                                    Tcl_Obj* const* objv, Cloak_Size skip) noexcept {
    if (skip < 0 || skip > objc) return failMisuse(interp, {"can't skip more words than there are"});
    return guarded(interp, [&] {
        // As with "next", a tailcall from the next method comes back here, and each step is a level of
        // nesting.
        if (prepareCall(interp) != TCL_OK) return TCL_ERROR;
        tcl::addTailcallPoint(interp);
        return invokeNext(*inner(context), {objv, objc}, skip);
    });
}

int Cloak_ObjectContextInvokeNext(Tcl_Interp* interp, Cloak_ObjectContext context, Cloak_Size objc,
                                  Tcl_Obj* const* objv, Cloak_Size skip) noexcept {
    return tcl::runNow(interp,
                       [&] { return Cloak_NRObjectContextInvokeNext(interp, context, objc, objv, skip); });
}

int Cloak_NRObjectInvoke(Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Cloak_Size objc,
                         Tcl_Obj* const* objv) noexcept {
    Object& receiver = *inner(object);
    if (objc < 1) return failMisuse(interp, {"a call needs the name of a method"});
    return guarded(interp, [&] {
        Tcl_Obj* name = receiver.name();
        Args words = tcl::spliceUntilDone(interp, {&name, 1}, {objv, objc});
        if (receiver.isDestroyed()) return failDeleted(interp, "object");
        if (prepareCall(interp) != TCL_OK) return TCL_ERROR;
        tcl::forgetRewrittenUsage(interp);
        tcl::addTailcallPoint(interp);
        return dispatchAs(viewOf(receiver, cls), receiver, Route::Inside, words);
    });
}

int Cloak_ObjectInvoke(Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Cloak_Size objc,
                       Tcl_Obj* const* objv) noexcept {
    return tcl::runNow(interp, [&] { return Cloak_NRObjectInvoke(interp, object, cls, objc, objv); });
}

} // extern "C"
} // namespace cloak::capi
