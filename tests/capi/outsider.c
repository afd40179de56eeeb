/* An extension for Tcl's own TclOO, which gives a method to a class that a script has made. */
#include <tclOO.h>

static int readGauge(void* unused, Tcl_Interp* interp, Tcl_ObjectContext context, int objc,
                     Tcl_Obj* const* objv) {
    (void)unused;
    (void)context;
    (void)objc;
    (void)objv;
    Tcl_SetObjResult(interp, Tcl_NewWideIntObj(42));
    return TCL_OK;
}

static const Tcl_MethodType reader = {TCL_OO_METHOD_VERSION_CURRENT, "reader", readGauge, NULL, NULL};

DLLEXPORT int Outsider_Init(Tcl_Interp* interp) {
    Tcl_Obj* name = NULL;
    Tcl_Object gauge = NULL;
    if (!Tcl_InitStubs(interp, "8.6-", 0)) return TCL_ERROR;
    if (Tcl_FindCommand(interp, "::whileLoading", NULL, 0)) Tcl_EvalEx(interp, "::whileLoading", -1, 0);
    if (!Tcl_OOInitStubs(interp)) return TCL_ERROR;
    name = Tcl_NewStringObj("::Gauge", -1);
    Tcl_IncrRefCount(name);
    gauge = Tcl_GetObjectFromObj(interp, name);
    Tcl_DecrRefCount(name);
    if (!gauge) {
        Tcl_SetObjResult(interp, Tcl_NewStringObj("there is no class Gauge", -1));
        return TCL_ERROR;
    }
    Tcl_NewMethod(interp, Tcl_GetObjectAsClass(gauge), Tcl_NewStringObj("read", -1), 1, &reader, NULL);
    return TCL_OK;
}
