#include "tcl/trial.h"

#include "tcl/fast/activation.h"
#include "tcl/fast/mode.h"

namespace cloak::tcl {

LeafCode leafCodeOf(const Procedure& procedure) {
    return fast::isOn() && !procedure.isPrecompiled() ? fast::translate(*procedure.proc(), *procedure.code())
                                                      : nullptr;
}

std::optional<Status> tryCall(Tcl_Interp* interp, Trials& trials, const LeafCall& call) {
    if (!fast::Trial::mayBegin(*inner(interp))) return std::nullopt;
    fast::Trial trial(interp, trials);
    Value result = fast::evaluate(trial, call);
    if (!result) return std::nullopt;
    trial.commit();
    // That leaves the options as a plain "return" does.
    if (trial.isReturning) Tcl_ResetResult(interp);
    succeed(interp, result);
    return trial.isReturning ? TCL_RETURN : TCL_OK;
}

Value tryCall(Trial& trial, const LeafCall& call) { return fast::evaluate(trial, call); }

Value takeResult(Trial& trial, Status status) { return trial.takeResult(status); }

bool tryLinking(Trial& trial, Tcl_Var variable, Tcl_Obj* name) {
    trial.protectKey(*inner(variable), name);
    return trial.current->link(inner(variable), name);
}

Value emptyResult(Trial& trial) { return trial.state.emptyObjPtr; }

} // namespace cloak::tcl
