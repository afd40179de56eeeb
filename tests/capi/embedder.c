/* What a program that embeds Itcl does as it starts, as an extension that a plain tclsh can load. */
#include <itk.h>

static int greet(void* data, Tcl_Interp* interp, int argc, const char* argv[]) {
    const char* name = Tcl_GetVar2(interp, "name", NULL, TCL_LEAVE_ERR_MSG);
    if (!name) return TCL_ERROR;
    Tcl_SetObjResult(interp,
                     Tcl_ObjPrintf("%s %s from %s with %d words", (const char*)data, name, argv[0], argc));
    return TCL_OK;
}

static int store(void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    (void)data;
    return Tcl_SetVar2Ex(interp, "name", NULL, objv[objc - 1], TCL_LEAVE_ERR_MSG) ? TCL_OK : TCL_ERROR;
}

static int startItk(void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    (void)data, (void)objc, (void)objv;
    return Itk_Init(interp);
}

static int registerAgain(void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    (void)data, (void)objc, (void)objv;
    return Itcl_RegisterObjC(interp, "store", startItk, NULL, NULL);
}

/* Runs its argument in an interpreter that has no parent, and is safe where Tcl lets a program make it so. */
static int inOrphan(void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    (void)data;
    Tcl_Interp* orphan = Tcl_CreateInterp();
#if TCL_MAJOR_VERSION < 9
    Tcl_MakeSafe(orphan);
#endif
    int status = Itcl_SafeInit(orphan);
    if (status == TCL_OK) status = Tcl_EvalEx(orphan, Tcl_GetString(objv[objc - 1]), -1, 0);
    Tcl_SetObjResult(interp, Tcl_NewStringObj(Tcl_GetStringResult(orphan), -1));
    Tcl_DeleteInterp(orphan);
    return status;
}

DLLEXPORT int Embedder_Init(Tcl_Interp* interp);
DLLEXPORT int Embedder_SafeInit(Tcl_Interp* interp);

int Embedder_Init(Tcl_Interp* interp) {
    static char greeting[] = "hello";
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0) || Itcl_Init(interp) != TCL_OK) return TCL_ERROR;
    Tcl_CreateObjCommand(interp, "startItk", startItk, NULL, NULL);
    Tcl_CreateObjCommand(interp, "registerAgain", registerAgain, NULL, NULL);
    Tcl_CreateObjCommand(interp, "inOrphan", inOrphan, NULL, NULL);
    Tcl_SetVar2(interp, "headerVersions", NULL, ITCL_VERSION " " ITCL_PATCH_LEVEL " " ITK_PATCH_LEVEL,
                TCL_GLOBAL_ONLY);
    if (Itcl_RegisterC(interp, "greet", greet, greeting, NULL) != TCL_OK) return TCL_ERROR;
    return Itcl_RegisterObjC(interp, "store", store, NULL, NULL);
}

int Embedder_SafeInit(Tcl_Interp* interp) {
    return Tcl_InitStubs(interp, TCL_VERSION, 0) ? Itcl_SafeInit(interp) : TCL_ERROR;
}
