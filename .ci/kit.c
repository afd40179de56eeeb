/* A shell with cloak linked in, as a single-file kit has it. */
#include <tcl.h>

#if TCL_MAJOR_VERSION < 9
#define Tcl_StaticLibrary Tcl_StaticPackage
#endif

int Cloak_Init(Tcl_Interp* interp);
int Cloak_SafeInit(Tcl_Interp* interp);

static int initialise(Tcl_Interp* interp) {
    if (Tcl_Init(interp) != TCL_OK || Cloak_Init(interp) != TCL_OK) return TCL_ERROR;
    Tcl_StaticLibrary(interp, "Cloak", Cloak_Init, Cloak_SafeInit);
    return TCL_OK;
}

int main(int argc, char** argv) {
    Tcl_Main(argc, argv, initialise);
    return 0;
}
