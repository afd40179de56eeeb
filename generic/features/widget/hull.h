// The tie between an object and a window, whose own command is kept under another name. They die together,
// whichever goes first.
//
// Tk deletes a window's command before it runs the bindings for <Destroy>, and those may be callbacks to the
// object. So where there are any, the object waits for a binding of ours, which is added at that moment and
// comes last.
#pragma once

#include "features/widget/hull_making.h"
#include "model/lifetime.h"

namespace cloak::widget {

class Hull final : public Attachment {
public:
    // Gives the window PATH's command NAME, or else a name out of the way, and returns that. Null, with a
    // message, on failure.
    static Value setAside(Engine& engine, Tcl_Obj* path, Value name = {});

    // COMMAND is what setAside returned.
    Hull(Object& object, Value path, Tcl_Command command, const MadeHull& made);
    Hull(const Hull&) = delete;
    Hull& operator=(const Hull&) = delete;
    ~Hull() override;

    static Hull* of(const Object& object) { return object.attachment<Hull>(); }

    const Value& path() const { return path_; }
    bool isTksOwn() const { return isTksOwn_; }

    // Leaves as the result what Tk's library should be told of OPTION, which is -takefocus or -state.
    Status answerTk(Tcl_Obj* option);

    // For a window whose command a script has wrapped, and that may so outlive it.
    void adoptForeign();

    // The hull's command, if it is an Itcl object and one of its classes is calling; or else null. Such a
    // class's callbacks name the object by the path, which it has lost since.
    Value commandIfCaller() const;

    void holderEnding() override;
    const char* whyUnsavable() const override { return "is a widget"; }
    Status checkCopyable(Tcl_Interp* interp) const override;

    // The procedure of ::cloak::Widget::Gone, which the binding calls.
    static Status windowGone(Engine& engine, Tcl_Interp* interp, Args args);

private:
    struct Tie;
    static void commandDeleted(Tie& tie);
    void followByBinding();
    Value commandName() const;
    bool hasDestroyBindings() const;

    Object& object_;
    const Value path_;
    const Value formerClass_;
    const bool isTksOwn_;
    tcl::HeldCommand command_;
    // Freed with the command, which may outlast this.
    Tie* tie_;
    bool hasWindow_ = true;
    bool isAwaited_ = false;
};

// Runs Tk's command "destroy" on PATH, and keeps the interpreter's result.
void destroyWindow(Tcl_Interp* interp, Tcl_Obj* path);

} // namespace cloak::widget
