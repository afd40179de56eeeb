#include "tcl/fast/frames.h"

#include "tcl/fast/evaluation_stack.h"

namespace cloak::tcl::fast {
namespace {

using Left = void(void*);

// The continuation with which Tcl pops a procedure's frame. It leaves its last two words unused.
Tcl_NRPostProc* endOfProcedure;

// Lets go of the locals as far as they are untraced scalars and links. Tcl would take each through all the
// steps of "unset".
void dropPlainLocals(CallFrame& ending) {
    if (ending.numCompiledLocals == 0 || ending.varTablePtr || ending.localCachePtr->refCount < 2) return;
    for (Var* local = ending.compiledLocals; local != ending.compiledLocals + ending.numCompiledLocals;
         ++local) {
        if (local->flags == VAR_LINK) {
            releaseVariable(local->value.linkPtr);
        } else if (local->flags != 0) {
            return;
        } else if (local->value.objPtr) {
            releaseValue(local->value.objPtr);
        }
        *local = {};
    }
    ending.numCompiledLocals = 0;
    std::exchange(ending.localCachePtr, nullptr)->refCount--;
}

// Does all that Tcl's continuation would, if the frame is empty and nothing is waiting for it to end.
bool popPlainFrame(Tcl_Interp* interp) {
    Interp& state = *inner(interp);
    CallFrame* frame = state.framePtr;
    if (frame->numCompiledLocals != 0 || frame->varTablePtr || frame->tailcallPtr ||
        (frame->nsPtr->flags & NS_DYING) || frame->procPtr->refCount < 2)
        return false;
    frame->procPtr->refCount--;
    frame->nsPtr->activationCount--;
    state.framePtr = frame->callerPtr;
    state.varFramePtr = frame->callerVarPtr;
    popBlock(interp, frame->compiledLocals);
    popBlock(interp, frame);
    return true;
}

Status leaveFrame(void* data[], Tcl_Interp* interp, Status status) {
    if (status != TCL_ERROR) dropPlainLocals(*inner(interp)->framePtr);
    if (status != TCL_OK || !popPlainFrame(interp)) status = endOfProcedure(data, interp, status);
    reinterpret_cast<Left*>(data[3])(data[2]);
    return status;
}

} // namespace

CallFrame* pushProcedureFrame(Tcl_Interp* interp, Tcl_Namespace* ns) {
    Interp& state = *inner(interp);
    // Field by field, which is quicker than clearing the whole. The caller sets the others.
    auto* frame = static_cast<CallFrame*>(pushBlock(interp, sizeof(CallFrame)));
    frame->nsPtr = inner(ns);
    frame->callerPtr = state.framePtr;
    frame->callerVarPtr = state.varFramePtr;
    frame->level = state.varFramePtr->level + 1;
    frame->varTablePtr = nullptr;
    frame->numCompiledLocals = 0;
    frame->compiledLocals = nullptr;
    frame->localCachePtr = nullptr;
    frame->tailcallPtr = nullptr;
    inner(ns)->activationCount++;
    return state.framePtr = state.varFramePtr = frame;
}

void tellTenantAtEnd(Tcl_Interp* interp, NRE_callback* below, const Procedure::Tenant& tenant) {
    NRE_callback& end = *oldestAbove(interp, below);
    end.procPtr = leaveFrame;
    end.data[2] = tenant.context;
    end.data[3] = reinterpret_cast<void*>(tenant.left);
}

// That continuation's first word is the state of the bytecode engine, which has the command's record a few
// words in.
NRE_callback* runningBody(Tcl_Interp* interp) {
    constexpr int mostAbove = 3;
    constexpr std::uintptr_t mostBytesIn = 8 * sizeof(void*);
    const Interp& state = *inner(interp);
    if (state.framePtr != state.varFramePtr) return nullptr;
    NRE_callback* body = TOP_CB(interp);
    for (int above = 0; above <= mostAbove && body && body->nextPtr; ++above, body = body->nextPtr) {
        if (body->nextPtr->procPtr != endOfProcedure && body->nextPtr->procPtr != leaveFrame) continue;
        auto offset = reinterpret_cast<std::uintptr_t>(state.cmdFramePtr) -
                      reinterpret_cast<std::uintptr_t>(body->data[0]);
        return offset <= mostBytesIn && state.cmdFramePtr ? body : nullptr;
    }
    return nullptr;
}

void moveNewestBehind(Tcl_Interp* interp, NRE_callback& older) {
    NRE_callback* newest = std::exchange(TOP_CB(interp), TOP_CB(interp)->nextPtr);
    newest->nextPtr = std::exchange(older.nextPtr, newest);
}

// Also learns endOfProcedure, by running an empty one.
bool probeFrames(Tcl_Interp* interp) {
    if (sizeof(CallFrame) != offsetof(CallFrame, tailcallPtr) + sizeof(Tcl_Obj*)) return false;
    Tcl_Namespace* global = Tcl_GetGlobalNamespace(interp);
    Value empty = Tcl_NewObj();
    std::unique_ptr<Procedure> procedure = Procedure::create(interp, empty, empty);
    if (!procedure || procedure->compile(interp, global) != TCL_OK) return false;

    NRE_callback* below = TOP_CB(interp);
    Tcl_CallFrame* frame = nullptr;
    TclPushStackFrame(interp, &frame, global, FRAME_IS_PROC);
    inner(frame)->objc = 1;
    inner(frame)->objv = &inner(interp)->emptyObjPtr;
    inner(frame)->procPtr = procedure->proc();
    Status status = TclNRInterpProcCore(interp, nullptr, 1, [](Tcl_Interp*, Tcl_Obj*) {});
    if (status != TCL_OK) return false;
    const NRE_callback& end = *oldestAbove(interp, below);
    endOfProcedure = end.procPtr;
    bool agrees = !end.data[2] && !end.data[3];
    TclNRRunCallbacks(interp, status, below);
    return agrees;
}

} // namespace cloak::tcl::fast
