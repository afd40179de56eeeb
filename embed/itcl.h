/* For a program that embeds [incr Tcl]: link it against libcloakitcl in place of libitcl and libitk. */
#ifndef CLOAK_ITCL_H
#define CLOAK_ITCL_H

#include <tcl.h>

/* The release of Itcl whose behaviour cloak follows. */
#define ITCL_MAJOR_VERSION 4
#define ITCL_MINOR_VERSION 3
#define ITCL_VERSION "4.3"
#define ITCL_PATCH_LEVEL "4.3.2"

#ifdef cloak_itcl_EXPORTS
#define CLOAK_ITCL_API DLLEXPORT
#else
#define CLOAK_ITCL_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Each loads cloak into INTERP, unless it is there, and provides the package. They run scripts, and may fail.
 */
CLOAK_ITCL_API int Itcl_Init(Tcl_Interp* interp);
CLOAK_ITCL_API int Itcl_SafeInit(Tcl_Interp* interp);
CLOAK_ITCL_API int Itk_Init(Tcl_Interp* interp);

/* Make "@NAME" a body that runs PROC. DELETEPROC, if not null, is given CLIENTDATA when the interpreter goes.
 * They fail if NAME stands for another procedure, and then the data stays the caller's. */
CLOAK_ITCL_API int Itcl_RegisterC(Tcl_Interp* interp, const char* name, Tcl_CmdProc* proc, void* clientData,
                                  Tcl_CmdDeleteProc* deleteProc);
CLOAK_ITCL_API int Itcl_RegisterObjC(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* proc,
                                     void* clientData, Tcl_CmdDeleteProc* deleteProc);

#ifdef __cplusplus
}
#endif

#endif
