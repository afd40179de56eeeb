// The little that is asked of Tcl's own TclOO through its C interface, because no command can answer it.
#pragma once

#include "tcl/frame.h"

struct TclOOStubs;

namespace cloak::tcl {

// Only its address means anything. The class may have gone.
struct NativeClass;

class NativeClasses {
public:
    explicit NativeClasses(Tcl_Interp* interp);

    // Null if NAME is no class of Tcl's own. May leave a message.
    const NativeClass* named(Tcl_Interp* interp, Tcl_Obj* name) const;

    // The class whose method FRAME is running, or null.
    const NativeClass* declarerIn(Frame frame) const;

    // Provides PACKAGE with the table of functions that extensions ask TclOO's package for.
    Status provideAs(Tcl_Interp* interp, const char* package, const char* version) const;

private:
    const TclOOStubs* stubs_ = nullptr;
};

} // namespace cloak::tcl
