#include "tcl/frame.h"

#include "tcl/internals.h"
#include "tcl/nre.h"

namespace cloak::tcl {
namespace {

Status restoreFrame(Tcl_Interp* interp, Status status, Tcl_CallFrame* frame) {
    Frame(frame).makeCurrent(interp);
    return status;
}

} // namespace

Frame Frame::current(Tcl_Interp* interp) { return outer(inner(interp)->varFramePtr); }

Frame Frame::ofCommand(Tcl_Interp* interp) {
    const Interp& state = *inner(interp);
    const CoroutineData* coroutine =
        state.framePtr == state.rootFramePtr ? state.execEnvPtr->corPtr : nullptr;
    return outer(coroutine && !state.cmdFramePtr ? coroutine->caller.varFramePtr : state.varFramePtr);
}

Frame Frame::global(Tcl_Interp* interp) { return outer(inner(interp)->rootFramePtr); }

Frame Frame::atLevel(Tcl_Interp* interp, Tcl_Obj* level) {
    SavedResult saved(interp, TCL_ERROR);
    CallFrame* frame = nullptr;
    return TclObjGetFrame(interp, level, &frame) < 0 ? nullptr : outer(frame);
}

bool Frame::isNewest(Tcl_Interp* interp) const { return inner(interp)->framePtr == inner(frame_); }

void Frame::makeCurrent(Tcl_Interp* interp) const { inner(interp)->varFramePtr = inner(frame_); }

Frame Frame::push(Tcl_Interp* interp, Tcl_Namespace* ns, Args words) {
    Tcl_CallFrame* frame = nullptr;
    TclPushStackFrame(interp, &frame, ns, 0);
    inner(frame)->objc = words.size();
    inner(frame)->objv = words.begin();
    return frame;
}

void Frame::pop(Tcl_Interp* interp) { TclPopStackFrame(interp); }

Frame Frame::pushWithLocals(Tcl_Interp* interp, Tcl_Namespace* ns) {
    Frame frame = push(interp, ns);
    inner(frame.get())->isProcCallFrame |= FRAME_IS_PROC;
    return frame;
}

void Frame::popWithLocals(Tcl_Interp* interp) {
    if (Tcl_Obj* tailcall = std::exchange(inner(interp)->framePtr->tailcallPtr, nullptr))
        releaseValue(tailcall);
    pop(interp);
}

Frame Frame::caller() const { return outer(inner(frame_)->callerVarPtr); }

Tcl_Namespace* Frame::ns() const { return outer(inner(frame_)->nsPtr); }

Args Frame::words() const { return {inner(frame_)->objv, inner(frame_)->objc}; }

bool Frame::hasLocals() const { return inner(frame_)->isProcCallFrame & FRAME_IS_PROC; }

bool Frame::hasCompiledLocal(std::string_view name) const {
    CallFrame* frame = inner(frame_);
    for (Size i = 0; i < frame->numCompiledLocals; ++i) {
        Tcl_Obj* local = localName(frame, i);
        if (local && textOf(local) == name) return true;
    }
    return false;
}

bool Frame::isNativeMethod() const { return inner(frame_)->isProcCallFrame & FRAME_IS_METHOD; }

bool Frame::isNativeDefinition() const {
#if TCL_MAJOR_VERSION > 8
    return inner(frame_)->isProcCallFrame & (FRAME_IS_OO_DEFINE | FRAME_IS_PRIVATE_DEFINE);
#else
    return inner(frame_)->isProcCallFrame & FRAME_IS_OO_DEFINE;
#endif
}

void* Frame::contextMarked(FrameMark mark) const {
    const CallFrame* frame = inner(frame_);
    return frame->isProcCallFrame & static_cast<int>(mark) ? frame->clientData : nullptr;
}

void Frame::setContext(FrameMark mark, void* context) const {
    inner(frame_)->isProcCallFrame |= static_cast<int>(mark);
    inner(frame_)->clientData = context;
}

void uplevelUntilDone(Tcl_Interp* interp, Frame frame) {
    then<restoreFrame>(interp, Frame::current(interp).get());
    frame.makeCurrent(interp);
}

} // namespace cloak::tcl
