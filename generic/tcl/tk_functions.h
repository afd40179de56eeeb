// The two things that Tk does for C and not for scripts. They are reached through the table of stubs that it
// provides with its package, so cloak is built without Tk, and loads without it.
#pragma once

#include "tcl/value.h"

namespace cloak::tcl {

// Neither function runs a script, or leaves a message. Both do nothing if PATH is no window.
class TkFunctions {
public:
    explicit TkFunctions(Tcl_Interp* interp) : interp_(interp) {}

    // What the option database has for PATH. Unlike "option get", tells an empty value from none, which is
    // null.
    Value askDatabase(Tcl_Obj* path, Tcl_Obj* name, Tcl_Obj* nameOfClass);

    void setWindowClass(Tcl_Obj* path, Tcl_Obj* nameOfClass);

private:
    struct Stubs;
    struct Window;
    Window* find(Tcl_Obj* path);

    Tcl_Interp* interp_;
    // Null until Tk has been loaded.
    const Stubs* stubs_ = nullptr;
};

} // namespace cloak::tcl
