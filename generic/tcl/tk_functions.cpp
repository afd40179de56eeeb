#include "tcl/tk_functions.h"

namespace cloak::tcl {

// The start of TkStubs. A function keeps its slot in every version of Tk.
struct TkFunctions::Stubs {
    using Slot = void (*)();

    int magic;
    const void* hooks;
    Slot slots0To35[36];
    void (*createEventHandler)(Window*, unsigned long mask, Slot handler, void* data);
    Slot slots37To49[13];
    void (*deleteEventHandler)(Window*, unsigned long mask, Slot handler, void* data);
    Slot slots51To102[52];
    const char* (*getOption)(Window*, const char* name, const char* className);
    Slot slots104To121[18];
    Window* (*mainWindow)(Tcl_Interp*);
    Slot slots123To140[18];
    Window* (*nameToWindow)(Tcl_Interp*, const char* path, Window* any);
    Slot slots142To161[20];
    void (*setClass)(Window*, const char* className);
};

TkFunctions::Window* TkFunctions::find(Tcl_Obj* path) {
    void* provided = nullptr;
    if (!stubs_ && Tcl_PkgPresentEx(interp_, "Tk", nullptr, 0, &provided))
        stubs_ = static_cast<const Stubs*>(provided);
    Window* main = stubs_ ? stubs_->mainWindow(interp_) : nullptr;
    if (!main) Tcl_ResetResult(interp_);
    return main ? stubs_->nameToWindow(nullptr, textOf(path).data(), main) : nullptr;
}

Value TkFunctions::askDatabase(Tcl_Obj* path, Tcl_Obj* name, Tcl_Obj* nameOfClass) {
    Window* window = find(path);
    const char* found =
        window ? stubs_->getOption(window, textOf(name).data(), textOf(nameOfClass).data()) : nullptr;
    return found ? Value(found) : Value();
}

void TkFunctions::setWindowClass(Tcl_Obj* path, Tcl_Obj* nameOfClass) {
    if (Window* window = find(path)) stubs_->setClass(window, textOf(nameOfClass).data());
}

// The start of an XEvent, and X's numbers.
struct WindowWatch::Event {
    static constexpr int destroyNotify = 17;
    static constexpr unsigned long structureNotifyMask = 1UL << 17U;

    int type;
};

WindowWatch::WindowWatch(Tcl_Interp* interp, Tcl_Obj* path) : tk_(interp), window_(tk_.find(path)) {
    if (window_)
        tk_.stubs_->createEventHandler(window_, Event::structureNotifyMask,
                                       reinterpret_cast<TkFunctions::Stubs::Slot>(notice), this);
}

void WindowWatch::stop() {
    if (window_)
        tk_.stubs_->deleteEventHandler(std::exchange(window_, nullptr), Event::structureNotifyMask,
                                       reinterpret_cast<TkFunctions::Stubs::Slot>(notice), this);
}

void WindowWatch::notice(void* data, Event* event) {
    if (event->type == Event::destroyNotify) static_cast<WindowWatch*>(data)->stop();
}

} // namespace cloak::tcl
