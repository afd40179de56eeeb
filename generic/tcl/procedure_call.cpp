// Entering and leaving a procedure's frame: the part of a method call that Tcl does.
#include "tcl/evaluation_stack.h"
#include "tcl/procedure.h"
#include "tcl/variable.h"

#include <atomic>

namespace cloak::tcl {
namespace {

using Left = void(void*);

// The continuation with which Tcl pops a procedure's frame.
std::atomic<Tcl_NRPostProc*> endOfProcedure;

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

Status tellTenant(void* data[], Tcl_Interp*, Status status) {
    reinterpret_cast<Left*>(data[3])(data[2]);
    return status;
}

Status leaveFrame(void* data[], Tcl_Interp* interp, Status status) {
    if (status != TCL_ERROR) dropPlainLocals(outer(inner(interp)->framePtr));
    if (status != TCL_OK || !popPlainFrame(interp))
        status = endOfProcedure.load(std::memory_order_relaxed)(data, interp, status);
    return tellTenant(data, interp, status);
}

// Takes over the two spare words of Tcl's continuation, the oldest one above BELOW, which saves one of our
// own.
void tellTenantAtEnd(Tcl_Interp* interp, NRE_callback* below, void* context, Left* left) {
    NRE_callback* end = TOP_CB(interp);
    while (end->nextPtr != below) end = end->nextPtr;
    Tcl_NRPostProc* known = endOfProcedure.load(std::memory_order_relaxed);
    if (!known) endOfProcedure.store(known = end->procPtr, std::memory_order_relaxed);
    if (end->procPtr == known && !end->data[2] && !end->data[3]) {
        *end = {leaveFrame, {end->data[0], end->data[1], context, reinterpret_cast<void*>(left)}, below};
        return;
    }
    Tcl_NRAddCallback(interp, tellTenant, nullptr, nullptr, context, reinterpret_cast<void*>(left));
    end->nextPtr = std::exchange(TOP_CB(interp), TOP_CB(interp)->nextPtr);
    end->nextPtr->nextPtr = below;
}

} // namespace

Status Procedure::enter(Tcl_Interp* interp, Tcl_Namespace* ns, Tenant tenant, Args args, Size skip,
                        ErrorTracer* tracer) {
    // Field by field, which is quicker than clearing the whole.
    static_assert(sizeof(CallFrame) == offsetof(CallFrame, tailcallPtr) + sizeof(Tcl_Obj*),
                  "a field of CallFrame is not set here");
    Interp& state = *inner(interp);
    auto* frame = static_cast<CallFrame*>(pushBlock(interp, sizeof(CallFrame)));
    frame->nsPtr = inner(ns);
    frame->isProcCallFrame = FRAME_IS_PROC | static_cast<int>(tenant.mark);
    frame->objc = args.size();
    frame->objv = args.begin();
    frame->callerPtr = state.framePtr;
    frame->callerVarPtr = state.varFramePtr;
    frame->level = state.varFramePtr->level + 1;
    frame->procPtr = proc_;
    frame->varTablePtr = nullptr;
    frame->numCompiledLocals = 0;
    frame->compiledLocals = nullptr;
    frame->clientData = tenant.context;
    frame->localCachePtr = nullptr;
    frame->tailcallPtr = nullptr;
    inner(ns)->activationCount++;
    state.framePtr = state.varFramePtr = frame;

    // The caller links the locals that are members, far faster than a resolver could be asked for each.
    NRE_callback* below = TOP_CB(interp);
    Tcl_ResolveCompiledVarProc* resolver = std::exchange(inner(ns)->compiledVarResProc, nullptr);
    Status status = TclNRInterpProcCore(interp, nullptr, skip, tracer);
    if (resolver) inner(ns)->compiledVarResProc = resolver;

    if (status == TCL_OK) {
        tellTenantAtEnd(interp, below, tenant.context, tenant.left);
    } else {
        tenant.left(tenant.context);
    }
    return status;
}

} // namespace cloak::tcl
