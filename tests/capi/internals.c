/* Does to Tcl what other people's extensions and other releases do. It knows nothing of cloak. */
#include <tclInt.h>

#include <tclCompile.h>

/* internals::procbody PROC ?strip?: the body of a procedure that has run, as tbcload would give it. With
 * "strip" the code is marked as precompiled, and its text is lost. */
static int procbody(void* unused, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    Proc* proc = objc > 1 ? TclFindProc((Interp*)interp, Tcl_GetString(objv[1])) : NULL;
    (void)unused;
    if (!proc || proc->bodyPtr->typePtr != Tcl_GetObjType("bytecode")) {
        Tcl_WrongNumArgs(interp, 1, objv, "compiledProc ?strip?");
        return TCL_ERROR;
    }
    if (objc > 2) {
        ((ByteCode*)proc->bodyPtr->internalRep.twoPtrValue.ptr1)->flags |= TCL_BYTECODE_PRECOMPILED;
        memset(proc->bodyPtr->bytes, '#', (size_t)proc->bodyPtr->length);
    }
    Tcl_SetObjResult(interp, TclNewProcBodyObj(proc));
    return TCL_OK;
}

static char* runScript(void* script, Tcl_Interp* interp, const char* name, const char* key, int flags) {
    (void)name;
    (void)key;
    if (flags & TCL_TRACE_DESTROYED) {
        Tcl_DecrRefCount((Tcl_Obj*)script);
    } else if (!(flags & TCL_TRACE_UNSETS)) {
        Tcl_EvalEx(interp, Tcl_GetString((Tcl_Obj*)script), -1, 0);
    }
    return NULL;
}

/* internals::trace NAME SCRIPT: runs SCRIPT at each read and write, without the "trace" command. */
static int traceFromC(void* unused, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    (void)unused;
    if (objc != 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "name script");
        return TCL_ERROR;
    }
    Tcl_IncrRefCount(objv[2]);
    return Tcl_TraceVar2(interp, Tcl_GetString(objv[1]), NULL,
                         TCL_TRACE_READS | TCL_TRACE_WRITES | TCL_TRACE_UNSETS, runScript, objv[2]);
}

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

/* internals::leaks ?COUNT?: whether LeakSanitizer, if it is in the process, finds a block that nothing points
 * to, once COUNT values have been lost on purpose. It prints what it finds. */
static int leaks(void* unused, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    int found = 0;
    int lost = 0;
    (void)unused;
    if (objc > 1 && Tcl_GetIntFromObj(interp, objv[1], &lost) != TCL_OK) return TCL_ERROR;
    while (lost-- > 0) Tcl_NewObj();
#ifdef __SANITIZE_ADDRESS__
    found = __lsan_do_recoverable_leak_check();
#endif
    Tcl_SetObjResult(interp, Tcl_NewBooleanObj(found));
    return TCL_OK;
}

static int pretended[4];

static void pretendedVersion(int* major, int* minor, int* patch, int* type) {
    int* parts[] = {major, minor, patch, type};
    for (int i = 0; i < 4; ++i) {
        if (parts[i]) *parts[i] = pretended[i];
    }
}

/* internals::pretend MAJOR MINOR PATCH TYPE: what Tcl_GetVersion tells the extensions loaded from now on. */
static int pretend(void* unused, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    static TclStubs stubs;
    (void)unused;
    for (int i = 0; i < 4; ++i) {
        if (objc != 5 || Tcl_GetIntFromObj(interp, objv[i + 1], &pretended[i]) != TCL_OK) return TCL_ERROR;
    }
    stubs = *tclStubsPtr;
    stubs.tcl_GetVersion = pretendedVersion;
    ((Interp*)interp)->stubTable = &stubs;
    return Tcl_PkgProvideEx(interp, "Tcl", Tcl_PkgPresent(interp, "Tcl", NULL, 0), &stubs) ||
           Tcl_PkgProvideEx(interp, "tcl", Tcl_PkgPresent(interp, "Tcl", NULL, 0), &stubs);
}

DLLEXPORT int Internals_Init(Tcl_Interp* interp) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0)) return TCL_ERROR;
    Tcl_CreateObjCommand(interp, "::internals::procbody", procbody, NULL, NULL);
    Tcl_CreateObjCommand(interp, "::internals::trace", traceFromC, NULL, NULL);
    Tcl_CreateObjCommand(interp, "::internals::pretend", pretend, NULL, NULL);
    Tcl_CreateObjCommand(interp, "::internals::leaks", leaks, NULL, NULL);
    return Tcl_SetVar2(interp, "::internals::builtFor", NULL, TCL_PATCH_LEVEL, 0) ? TCL_OK : TCL_ERROR;
}
