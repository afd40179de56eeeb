// How both kinds of mega-widget talk to Tk. The words of the commands that they run all the time are kept, so
// that each remembers its lookup.
#pragma once

#include "model/engine.h"

namespace cloak::widget {

struct TkWords final : Attachment {
    static const TkWords& of(Engine& engine) { return engine.attachments.ensure<TkWords>(); }

    const Value bind{"::bind"};
    const Value classOption{"-class"};
    const Value cget{"cget"};
    const Value configure{"configure"};
    const Value get{"get"};
    const Value my{"my"};
    const Value option{"::option"};
};

// Runs a command at the global level, and adds nothing to errorInfo.
inline Status runGlobally(Tcl_Interp* interp, Args words) {
    return Tcl_EvalObjv(interp, words.size(), words.begin(), TCL_EVAL_GLOBAL | TCL_EVAL_NOERR);
}

inline Status runGlobally(Tcl_Interp* interp, std::initializer_list<Tcl_Obj*> words) {
    return runGlobally(interp, Args(words.begin(), static_cast<Size>(words.size())));
}

// What Tk's option database has for the window PATH; null if nothing.
inline Value askDatabase(Engine& engine, Tcl_Obj* path, Tcl_Obj* resource, Tcl_Obj* resourceClass) {
    const TkWords& words = TkWords::of(engine);
    Status status = runGlobally(engine.interp, {words.option, words.get, path, resource, resourceClass});
    Tcl_Obj* found = Tcl_GetObjResult(engine.interp);
    if (status == TCL_OK && !textOf(found).empty()) return found;
    Tcl_ResetResult(engine.interp);
    return {};
}

} // namespace cloak::widget
