/* TclOO's C names for cloak's interface. An extension that was written for TclOO includes this in place of
 * tclOO.h, links cloak's stub archive, and then works on cloak's objects. */
#ifndef CLOAK_TCLOO_H
#define CLOAK_TCLOO_H

#ifdef TCLOO_H_INCLUDED
#error "include cloakTclOO.h in place of tclOO.h, not after it"
#endif
#define TCLOO_H_INCLUDED

#if (defined(USE_TCL_STUBS) || defined(USE_TCLOO_STUBS)) && !defined(USE_CLOAK_STUBS)
#define USE_CLOAK_STUBS
#endif

#include "cloak.h"

/* The version of TclOO whose interface this is. */
#define TCLOO_VERSION "1.3"
#define TCLOO_PATCHLEVEL TCLOO_VERSION ".0"

typedef Cloak_Object Tcl_Object;
typedef Cloak_Class Tcl_Class;
typedef Cloak_Method Tcl_Method;
typedef Cloak_ObjectContext Tcl_ObjectContext;
typedef Cloak_CloneProc Tcl_CloneProc;
typedef Cloak_MethodCallProc Tcl_MethodCallProc;
typedef Cloak_MethodCallProc2 Tcl_MethodCallProc2;
typedef Cloak_MethodDeleteProc Tcl_MethodDeleteProc;
typedef Cloak_ObjectMetadataDeleteProc Tcl_ObjectMetadataDeleteProc;
typedef Cloak_ObjectMapMethodNameProc Tcl_ObjectMapMethodNameProc;
typedef Cloak_MethodType Tcl_MethodType;
typedef Cloak_MethodType2 Tcl_MethodType2;
typedef Cloak_ObjectMetadataType Tcl_ObjectMetadataType;

#define TCL_OO_METHOD_VERSION_1 CLOAK_METHOD_VERSION_1
#define TCL_OO_METHOD_VERSION_2 CLOAK_METHOD_VERSION_2
#define TCL_OO_METHOD_VERSION_CURRENT CLOAK_METHOD_VERSION_CURRENT
#define TCL_OO_METADATA_VERSION_1 CLOAK_METADATA_VERSION_1
#define TCL_OO_METADATA_VERSION_CURRENT CLOAK_METADATA_VERSION_CURRENT
#define TCL_OO_METHOD_PUBLIC CLOAK_METHOD_PUBLIC
#define TCL_OO_METHOD_UNEXPORTED CLOAK_METHOD_UNEXPORTED
#define TCL_OO_METHOD_PRIVATE CLOAK_METHOD_PRIVATE

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and parameter lists. */
#define CLOAK_TCLOO_FUNCTION(type, name, parameters, arguments)                                              \
    static inline type Tcl_##name parameters { return Cloak_##name arguments; }
#define CLOAK_TCLOO_PROCEDURE(name, parameters, arguments)                                                   \
    static inline void Tcl_##name parameters { Cloak_##name arguments; }
CLOAK_TCLOO_API(CLOAK_TCLOO_FUNCTION, CLOAK_TCLOO_PROCEDURE)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Such an extension looks for oo::class by name, so this also loads cloak::oo. */
static inline const char* Tcl_OOInitStubs(Tcl_Interp* interp) {
    if (!Cloak_InitStubs(interp, CLOAK_VERSION, 0)) return NULL;
    if (!Tcl_PkgRequire(interp, "cloak::oo", NULL, 0)) return NULL;
    return TCLOO_PATCHLEVEL;
}

#endif
