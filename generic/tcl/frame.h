// Call frames, and the context that one of ours carries. A context type names its kind in a static member
// "frameMark". The marks are bits of our own: Tcl's object system would read our context as its own if we
// used its bits.
#pragma once

#include "tcl/api.h"

namespace cloak::tcl {

enum class FrameMark { Call = 0x100000, Definition = 0x200000, EnsemblePart = 0x400000 };

// A borrowed frame, or none.
class Frame {
public:
    Frame(Tcl_CallFrame* frame = nullptr) : frame_(frame) {}

    // The frame whose variables are in scope, which "uplevel" changes.
    static Frame current(Tcl_Interp* interp);
    // The same, except for the command with which a coroutine starts: that was named in its creator's frame.
    static Frame ofCommand(Tcl_Interp* interp);
    static Frame global(Tcl_Interp* interp);
    // The frame that "upvar" means by LEVEL, which may be null; none if there is no such level. Sets no
    // message.
    static Frame atLevel(Tcl_Interp* interp, Tcl_Obj* level);
    // Whether it is the last one pushed.
    bool isNewest(Tcl_Interp* interp) const;
    void makeCurrent(Tcl_Interp* interp) const;

    // Pushes a frame without local variables, as "namespace eval" does. WORDS are what "info level" shows.
    static Frame push(Tcl_Interp* interp, Tcl_Namespace* ns, Args words = {});
    template <class Context>
    static Frame push(Tcl_Interp* interp, Tcl_Namespace* ns, Args words, Context& context) {
        Frame frame = push(interp, ns, words);
        frame.setContext(Context::frameMark, &context);
        return frame;
    }
    static void pop(Tcl_Interp* interp);

    // The same for a frame with local variables, though no procedure. A tailcall from it is dropped.
    template <class Context>
    static void pushWithLocals(Tcl_Interp* interp, Tcl_Namespace* ns, Context& context) {
        pushWithLocals(interp, ns).setContext(Context::frameMark, &context);
    }
    static Frame pushWithLocals(Tcl_Interp* interp, Tcl_Namespace* ns);
    static void popWithLocals(Tcl_Interp* interp);

    template <class Context>
    Context* context() const {
        return static_cast<Context*>(contextMarked(Context::frameMark));
    }

    Frame caller() const;
    Tcl_Namespace* ns() const;
    Args words() const;
    bool hasLocals() const;
    bool hasCompiledLocal(std::string_view name) const;

    // Whether Tcl's own object system pushed this frame.
    bool isNativeMethod() const;
    bool isNativeDefinition() const;

    explicit operator bool() const { return frame_ != nullptr; }
    bool operator==(Frame other) const { return frame_ == other.frame_; }
    Tcl_CallFrame* get() const { return frame_; }

private:
    void* contextMarked(FrameMark mark) const;
    void setContext(FrameMark mark, void* context) const;

    Tcl_CallFrame* frame_;
};

// Makes FRAME current for a C++ scope, as "uplevel" does.
class Uplevel {
public:
    Uplevel(Tcl_Interp* interp, Frame frame) : interp_(interp), saved_(Frame::current(interp)) {
        frame.makeCurrent(interp);
    }
    Uplevel(const Uplevel&) = delete;
    Uplevel& operator=(const Uplevel&) = delete;
    ~Uplevel() { saved_.makeCurrent(interp_); }

private:
    Tcl_Interp* interp_;
    Frame saved_;
};

// Makes FRAME current until what is scheduled next has finished.
void uplevelUntilDone(Tcl_Interp* interp, Frame frame);

} // namespace cloak::tcl
