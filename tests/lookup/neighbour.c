// Another extension with an interpreter-wide variable resolver, and a view of cloak's.
#include <tclInt.h>

#include <string.h>

// Every name that ends in "alias" means ::target.
static int resolveAlias(Tcl_Interp* interp, const char* name, Tcl_Namespace* ns, int flags, Tcl_Var* out) {
    (void)ns;
    (void)flags;
    const char* alias = strstr(name, "alias");
    if (!alias || strcmp(alias, "alias") != 0) return TCL_CONTINUE;
    *out = Tcl_FindNamespaceVar(interp, "::target", NULL, 0);
    return *out ? TCL_OK : TCL_CONTINUE;
}

static int addResolver(void* data, Tcl_Interp* interp, int count, const char** words) {
    (void)data;
    (void)count;
    (void)words;
    Tcl_AddInterpResolvers(interp, "neighbour", NULL, resolveAlias, NULL);
    return TCL_OK;
}

// The names of the interpreter's resolvers, in the order in which Tcl asks them.
static int listResolvers(void* data, Tcl_Interp* interp, int count, const char** words) {
    (void)data;
    (void)count;
    (void)words;
    for (ResolverScheme* scheme = ((Interp*)interp)->resolverPtr; scheme; scheme = scheme->nextPtr) {
        Tcl_AppendElement(interp, scheme->name);
    }
    return TCL_OK;
}

DLLEXPORT int Neighbour_Init(Tcl_Interp* interp) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0)) return TCL_ERROR;
    Tcl_CreateCommand(interp, "addResolver", addResolver, NULL, NULL);
    Tcl_CreateCommand(interp, "resolvers", listResolvers, NULL, NULL);
    return TCL_OK;
}
