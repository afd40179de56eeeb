#include "dispatch/forward_method.h"

#include "dispatch/dispatch.h"
#include "dispatch/my.h"
#include "model/lifetime.h"
#include "tcl/straight_line.h"

namespace cloak {
namespace {

// An object without a namespace has no commands of its own to find, apart from those that it would be given.
Tcl_Namespace* lookupNamespace(Object& self, Tcl_Obj* command) {
    Tcl_Namespace* ofClass = self.cls().object.ns();
    return self.ns() || isMyName(textOf(command).data()) || !ofClass ? ensureNamespace(self) : ofClass;
}

// It runs from the trampoline, so that a loop of forwards ends at Tcl's recursion limit and not the C
// stack's.
Status callInside(Tcl_Interp* interp, Status, Object* receiver, Tcl_Obj** first, Tcl_Obj** end) {
    Ref<Object> held = receiver;
    receiver->release();
    if (tcl::checkNesting(interp) != TCL_OK) return TCL_ERROR;
    return dispatch(*receiver, Route::Inside, Args(first, static_cast<Size>(end - first)));
}

// The object that WORD calls, if it is a "my" or "myclass" that need not be made or looked up.
Object* directReceiver(Object& self, Tcl_Obj* word) {
    const char* command = textOf(word).data();
    if (!isMyName(command) || tcl::isStepping(self.interp())) return nullptr;
    if (command[2] == '\0') return hasOrdinaryMy(self) ? &self : nullptr;
    return self.hasMy || self.isDestroyed() || programsMyClass(self) ? nullptr : &self.cls().object;
}

} // namespace

Status ForwardMethod::invoke(const Call& call, Args args) {
    Tcl_Interp* interp = call.self->interp();
    Args first = prefix();
    Object* receiver =
        first.size() + args.size() - call.skip >= 2 ? directReceiver(*call.self, first[0]) : nullptr;
    if (!receiver && isToClass_ && programsMyClass(*call.self)) receiver = &call.self->cls().object;
    if (!receiver) {
        Tcl_Namespace* ns = lookupNamespace(*call.self, first[0]);
        return ns ? tcl::scheduleForwarded(interp, first, args, call.skip, ns) : TCL_ERROR;
    }
    Args words = tcl::spliceUntilDone(interp, first, args.from(call.skip));
    tcl::rewriteUsage(interp, args, call.skip, first.size());
    receiver->retain();
    tcl::addTailcallPoint(interp);
    tcl::then<callInside>(interp, receiver, const_cast<Tcl_Obj**>(words.begin()),
                          const_cast<Tcl_Obj**>(words.end()));
    return TCL_OK;
}

} // namespace cloak
