#include "dispatch/forward_method.h"

#include "dispatch/my.h"
#include "model/lifetime.h"

namespace cloak {
namespace {

// An object without a namespace has no commands of its own to find, apart from those that it would be given.
Tcl_Namespace* lookupNamespace(Object& self, Tcl_Obj* command) {
    Tcl_Namespace* ofClass = self.cls().object.ns();
    return self.ns() || isMyName(textOf(command).data()) || !ofClass ? ensureNamespace(self) : ofClass;
}

} // namespace

Status ForwardMethod::invoke(const Call& call, Args args) {
    Tcl_Interp* interp = call.self->interp();
    Args first = prefix();
    Tcl_Namespace* ns = lookupNamespace(*call.self, first[0]);
    if (!ns) return TCL_ERROR;
    Args words = tcl::spliceUntilDone(interp, first, args.from(call.skip));
    tcl::rewriteUsage(interp, args, call.skip, first.size());
    return tcl::scheduleInPlace(interp, words, ns);
}

} // namespace cloak
