/* The functions of itcl.h. This library finds cloak's own beside itself, so the program needs no package
 * path. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for dladdr. */
#include "itcl.h"

#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#ifndef Tcl_GetParent
#define Tcl_GetParent Tcl_GetMaster
#endif

static const char anchor;

static int fail(Tcl_Interp* interp, const char* code, Tcl_Obj* message) {
    Tcl_SetObjResult(interp, message);
    Tcl_SetErrorCode(interp, "CLOAK", "ITCL", code, (char*)NULL);
    return TCL_ERROR;
}

/* The file of this library, behind any links, in UTF-8; or nothing. */
static void findOwnFile(Tcl_DString* file) {
#ifdef _WIN32
    enum { longest = 4096 };
    HMODULE self = NULL;
    WCHAR wide[longest];
    char narrow[3 * longest] = "";
    DWORD how = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
    if (GetModuleHandleExA(how, &anchor, &self) && GetModuleFileNameW(self, wide, longest))
        WideCharToMultiByte(CP_UTF8, 0, wide, -1, narrow, sizeof narrow, NULL, NULL);
    for (char* each = strchr(narrow, '\\'); each; each = strchr(each, '\\')) *each = '/';
    Tcl_DStringInit(file);
    Tcl_DStringAppend(file, narrow, -1);
#else
    Dl_info self;
    char* real = dladdr(&anchor, &self) ? realpath(self.dli_fname, NULL) : NULL;
    Tcl_ExternalToUtfDString(NULL, real ? real : "", -1, file);
    free(real);
#endif
}

static Tcl_Obj* pathOfCloak(void) {
    Tcl_DString file;
    findOwnFile(&file);
    const char* slash = strrchr(Tcl_DStringValue(&file), '/');
    Tcl_Obj* path =
        Tcl_NewStringObj(Tcl_DStringValue(&file), slash ? (int)(slash + 1 - Tcl_DStringValue(&file)) : 0);
    Tcl_AppendToObj(path, CLOAK_LIBRARY_FILE, -1);
    Tcl_DStringFree(&file);
    return path;
}

/* For a safe interpreter that has no parent. The library stays loaded, as it does after "load". */
static int loadDirectly(Tcl_Interp* interp) {
    const char* symbols[] = {"Cloak_SafeInit", NULL};
    int (*init)(Tcl_Interp*) = NULL;
    Tcl_LoadHandle handle = NULL;
    Tcl_Obj* path = pathOfCloak();
    Tcl_IncrRefCount(path);
    int status = Tcl_LoadFile(interp, path, symbols, 0, (void*)&init, &handle);
    Tcl_DecrRefCount(path);
    return status == TCL_OK ? init(interp) : status;
}

/* A safe interpreter has no "load", so an ancestor does it. */
static int loadCloak(Tcl_Interp* interp) {
    Tcl_Interp* loader = interp;
    while (Tcl_IsSafe(loader) && Tcl_GetParent(loader)) loader = Tcl_GetParent(loader);
    if (Tcl_IsSafe(loader)) return loadDirectly(interp);
    Tcl_ResetResult(loader);
    if (Tcl_GetInterpPath(loader, interp) != TCL_OK) return TCL_ERROR;
    Tcl_Obj* words[] = {Tcl_NewStringObj("::load", -1), pathOfCloak(), Tcl_NewStringObj("Cloak", -1),
                        Tcl_GetObjResult(loader)};
    int status = Tcl_EvalObjEx(loader, Tcl_NewListObj(4, words), TCL_EVAL_GLOBAL);
    Tcl_TransferResult(loader, status, interp);
    return status;
}

int Itcl_Init(Tcl_Interp* interp) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0)) return TCL_ERROR;
    if (!Tcl_PkgPresent(interp, "cloak", NULL, 0) && loadCloak(interp) != TCL_OK) return TCL_ERROR;
    return Tcl_EvalEx(interp, "::cloak::Load itcl", -1, TCL_EVAL_GLOBAL);
}

int Itcl_SafeInit(Tcl_Interp* interp) { return Itcl_Init(interp); }

int Itk_Init(Tcl_Interp* interp) {
    if (Itcl_Init(interp) != TCL_OK) return TCL_ERROR;
    return Tcl_EvalEx(interp, "package require Itk; list", -1, TCL_EVAL_GLOBAL);
}

/* The procedure becomes a command in the namespace where cloak looks for such bodies. */
static int registerProcedure(Tcl_Interp* interp, const char* name, Tcl_CmdProc* proc, Tcl_ObjCmdProc* objProc,
                             void* clientData, Tcl_CmdDeleteProc* deleteProc) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0)) return TCL_ERROR;
    if (!proc && !objProc)
        return fail(interp, "PROCEDURE",
                    Tcl_ObjPrintf("initialization error: null pointer for C procedure \"%s\"", name));
    Tcl_Obj* command = Tcl_ObjPrintf("::itcl::internal::procedures::%s", name);
    Tcl_IncrRefCount(command);
    Tcl_CmdInfo known;
    int status = TCL_OK;
    if (Tcl_GetCommandInfo(interp, Tcl_GetString(command), &known) &&
        (proc ? known.proc != proc : known.objProc != objProc)) {
        status =
            fail(interp, "DUPLICATE",
                 Tcl_ObjPrintf("initialization error: C procedure with name \"%s\" already defined", name));
    } else if (proc) {
        Tcl_CreateCommand(interp, Tcl_GetString(command), proc, clientData, deleteProc);
    } else {
        Tcl_CreateObjCommand(interp, Tcl_GetString(command), objProc, clientData, deleteProc);
    }
    Tcl_DecrRefCount(command);
    return status;
}

int Itcl_RegisterC(Tcl_Interp* interp, const char* name, Tcl_CmdProc* proc, void* clientData,
                   Tcl_CmdDeleteProc* deleteProc) {
    return registerProcedure(interp, name, proc, NULL, clientData, deleteProc);
}

int Itcl_RegisterObjC(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* proc, void* clientData,
                      Tcl_CmdDeleteProc* deleteProc) {
    return registerProcedure(interp, name, NULL, proc, clientData, deleteProc);
}
