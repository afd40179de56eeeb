#include "tcl/static_library.h"

#include "tcl/internals.h"

namespace cloak::tcl {

void addStaticLibrary(Tcl_Interp* interp, const char* prefix, LibraryInit* init) {
#if TCL_MAJOR_VERSION < 9
    tclStubsPtr->tcl_StaticPackage(interp, prefix, init, init);
#else
    TclStaticLibrary(interp, prefix, init, init);
#endif
}

} // namespace cloak::tcl
