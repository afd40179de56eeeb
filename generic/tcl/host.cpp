#include "tcl/host.h"

#include "tcl/command.h"
#include "tcl/internals.h"

#include <string>

namespace cloak::tcl {

Status connectToHost(Tcl_Interp* interp) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0)) return TCL_ERROR;
    int major = 0;
    int minor = 0;
    Tcl_GetVersion(&major, &minor, nullptr, nullptr);
    if (major != TCL_MAJOR_VERSION || minor != TCL_MINOR_VERSION) {
        return fail(interp, {"CLOAK", "HOST", "VERSION"},
                    {"this cloak was built for Tcl " TCL_VERSION
                     " and uses its internals: rebuild it for Tcl ",
                     std::to_string(major), ".", std::to_string(minor)});
    }

    // A Tcl configured in another way may still lay its structures out differently.
    const Namespace* global = inner(Tcl_GetGlobalNamespace(interp));
    if (inner(interp)->globalNsPtr != global || global->interp != interp ||
        global->varTable.nsPtr != global || inner(interp)->execEnvPtr->interp != interp) {
        return fail(
            interp, {"CLOAK", "HOST", "LAYOUT"},
            {"this Tcl does not match the private headers that cloak was built with: rebuild cloak for it"});
    }
    prepareTailcallPoints(interp);
    return TCL_OK;
}

} // namespace cloak::tcl
