/* cloak's C interface. Define USE_CLOAK_STUBS, link the stub archive, and call Cloak_InitStubs after
 * Tcl_InitStubs. The manual pages in section 3 give each function's contract; cloakDecls.h lists them all. */
#ifndef CLOAK_H
#define CLOAK_H

#include <tcl.h>

#define CLOAK_VERSION "1.1"

#ifdef __cplusplus
extern "C" {
#endif

#if TCL_MAJOR_VERSION < 9
typedef int Cloak_Size;
#else
typedef Tcl_Size Cloak_Size;
#endif

/* Borrowed handles. An object's, a class's or a method's is good until that is deleted, which any script can
 * do; those that a callback is given are good until it has finished, whatever happens meanwhile. */
typedef struct Cloak_Object_* Cloak_Object;
typedef struct Cloak_Class_* Cloak_Class;
typedef struct Cloak_Method_* Cloak_Method;
typedef struct Cloak_ObjectContext_* Cloak_ObjectContext;

typedef void Cloak_DeleteProc(void* clientData);
typedef int Cloak_CloneProc(Tcl_Interp* interp, void* oldClientData, void** newClientDataPtr);

typedef int Cloak_MethodCallProc(void* clientData, Tcl_Interp* interp, Cloak_ObjectContext context, int objc,
                                 Tcl_Obj* const* objv);
typedef int Cloak_MethodCallProc2(void* clientData, Tcl_Interp* interp, Cloak_ObjectContext context,
                                  Cloak_Size objc, Tcl_Obj* const* objv);
typedef Cloak_DeleteProc Cloak_MethodDeleteProc;
typedef Cloak_DeleteProc Cloak_ObjectMetadataDeleteProc;

typedef int Cloak_ObjectMapMethodNameProc(Tcl_Interp* interp, Cloak_Object object, Cloak_Class* startClassPtr,
                                          Tcl_Obj* methodName);

/* For registered variables and commands. CALLER and OBJECT are those of the code that asks, or NULL. */
typedef int Cloak_CheckProc(void* clientData, Tcl_Interp* interp, Cloak_Class caller, Cloak_Object object,
                            Tcl_Obj* name);
typedef int Cloak_CommandProc(void* clientData, Tcl_Interp* interp, Cloak_Object object, Cloak_Size objc,
                              Tcl_Obj* const* objv);

enum { CLOAK_METHOD_VERSION_1 = 1, CLOAK_METHOD_VERSION_2 = 2, CLOAK_METADATA_VERSION_1 = 1 };
#define CLOAK_METHOD_VERSION_CURRENT CLOAK_METHOD_VERSION_1
#define CLOAK_METADATA_VERSION_CURRENT CLOAK_METADATA_VERSION_1

/* A method's flags are one of these. */
enum {
    CLOAK_METHOD_UNEXPORTED = 0,
    CLOAK_METHOD_PUBLIC = 1,
    CLOAK_METHOD_PRIVATE = 0x20,
    CLOAK_METHOD_PROTECTED = 0x40
};

typedef struct Cloak_MethodType {
    int version;
    const char* name;
    Cloak_MethodCallProc* callProc;
    Cloak_MethodDeleteProc* deleteProc;
    Cloak_CloneProc* cloneProc;
} Cloak_MethodType;

typedef struct Cloak_MethodType2 {
    int version;
    const char* name;
    Cloak_MethodCallProc2* callProc;
    Cloak_MethodDeleteProc* deleteProc;
    Cloak_CloneProc* cloneProc;
} Cloak_MethodType2;

typedef struct Cloak_ObjectMetadataType {
    int version;
    const char* name;
    Cloak_ObjectMetadataDeleteProc* deleteProc;
    Cloak_CloneProc* cloneProc;
} Cloak_ObjectMetadataType;

#include "cloakDecls.h"

#ifdef USE_CLOAK_STUBS
const char* Cloak_InitStubs(Tcl_Interp* interp, const char* version, int exact);
#else
#define Cloak_InitStubs(interp, version, exact) Tcl_PkgRequire(interp, "cloak", version, exact)
#endif

#ifdef __cplusplus
}
#endif

#endif
