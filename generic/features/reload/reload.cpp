#include "features/reload/reload.h"

#include "dispatch/redefinition.h"
#include "features/subjects.h"
#include "oo/native/twins.h"

namespace cloak::reload {
namespace {

Status reloadCommand(oo::Language& language, Tcl_Interp* interp, Args args) {
    Engine& engine = language.engine;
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

constexpr oo::CommandSpec reloadSpec{"reload", {0, oo::any, ""}, reloadCommand};

} // namespace

void install(oo::Language& language) { language.create(reloadSpec); }

} // namespace cloak::reload
