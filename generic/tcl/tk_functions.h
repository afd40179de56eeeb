// What Tk does for C and not for scripts. It is reached through the table of stubs that it
// provides with its package, so cloak is built without Tk, and loads without it.
#pragma once

#include "tcl/value.h"

namespace cloak::tcl {

// No function runs a script, or leaves a message. Each does nothing if PATH is no window.
class TkFunctions {
public:
    explicit TkFunctions(Tcl_Interp* interp) : interp_(interp) {}

    // What the option database has for PATH. Unlike "option get", tells an empty value from none, which is
    // null.
    Value askDatabase(Tcl_Obj* path, Tcl_Obj* name, Tcl_Obj* nameOfClass);

    void setWindowClass(Tcl_Obj* path, Tcl_Obj* nameOfClass);

private:
    friend class WindowWatch;
    struct Stubs;
    struct Window;
    Window* find(Tcl_Obj* path);

    Tcl_Interp* interp_;
    // Null until Tk has been loaded.
    const Stubs* stubs_ = nullptr;
};

// Tells whether one window has been destroyed, whatever has become of its command, its tags and its name.
class WindowWatch {
public:
    WindowWatch(Tcl_Interp* interp, Tcl_Obj* path);
    WindowWatch(const WindowWatch&) = delete;
    WindowWatch& operator=(const WindowWatch&) = delete;
    ~WindowWatch() { stop(); }

    bool isOver() const { return window_ == nullptr; }

private:
    struct Event;
    void stop();
    static void notice(void* watch, Event* event);

    TkFunctions tk_;
    TkFunctions::Window* window_;
};

} // namespace cloak::tcl
