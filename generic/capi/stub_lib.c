/* The stub archive: all that an extension links. It is plain C, so it brings in no C++ runtime. */
#include "cloak.h"

const CloakStubs* cloakStubsPtr = NULL;

static const char* refuse(Tcl_Interp* interp, const char* version, const char* problem) {
    Tcl_SetObjResult(interp, Tcl_ObjPrintf("can't use the C interface of cloak %s: %s", version, problem));
    Tcl_SetErrorCode(interp, "CLOAK", "STUBS", (char*)NULL);
    return NULL;
}

const char* Cloak_InitStubs(Tcl_Interp* interp, const char* version, int exact) {
    void* provided = NULL;
    const char* actual = Tcl_PkgRequireEx(interp, "cloak", version, exact, &provided);
    const CloakStubs* stubs = provided;
    if (!actual) return NULL;
    if (!stubs || stubs->magic != CLOAK_STUBS_MAGIC) return refuse(interp, actual, "it has no stubs table");
    if (stubs->size < sizeof(CloakStubs))
        return refuse(interp, actual, "this extension was built for a later one");
    /* Other threads may be calling through the pointer, which is the same for all of them. */
    if (cloakStubsPtr != stubs) cloakStubsPtr = stubs;
    return actual;
}
