// cloak::reload.
#include "dispatch/redefinition.h"
#include "features/members.h"
#include "oo/twins.h"
#include "state/state.h"

namespace cloak::state {

Status reloadCommand(Engine& engine, Tcl_Interp* interp, Args args) {
    if (args.size() != 2 && (args.size() != 4 || textOf(args[1]) != "-encoding"))
        return failUsage(interp, args, 1, "?-encoding name? fileName");
    // A file's top level is not meant for the frame of a procedure, nor for the namespace of an object.
    tcl::Frame frame = tcl::Frame::current(interp);
    tcl::Uplevel place(interp, frame.hasLocals() ? tcl::Frame::global(interp) : frame);
    Redefinitions step(engine, features::builtinClasses(engine));
    List words{Value("::source")};
    Status status = tcl::evalNow(interp, words.add(args.from(1)));
    if (Tcl_InterpDeleted(interp)) return status;
    SavedResult outcome(interp, status);
    if (status == TCL_OK) {
        step.commit();
    } else {
        step.rollBack(args.back());
    }
    oo::refreshTwins(engine);
    return status;
}

} // namespace cloak::state
