#include "features/own/own.h"

#include "features/library_commands.h"
#include "scripts.h"

namespace cloak::own {
namespace {

Status asidePrimitive(oo::Language&, Tcl_Interp* interp, Args args) {
    runAside(interp, args.from(1));
    return TCL_OK;
}

constexpr oo::CommandSpec aside{"Engine::aside", {1, oo::any, "command ?arg ...?"}, asidePrimitive};

} // namespace

void install(oo::Language& language) {
    for (const char* name : {"own", "disown", "scoped"}) features::offerLibraryCommand(language, name, load);
}

Status load(oo::Language& language) {
    if (isLoaded(language.engine, scripts::own)) return TCL_OK;
    language.create(aside);
    installTokens(language);
    installChannelWatches(language);
    return loadScript(language.engine, scripts::own);
}

void runAside(Tcl_Interp* interp, Args words) {
    if (Tcl_InterpDeleted(interp)) return;
    SavedResult saved(interp);
    tcl::forgetRewrittenUsage(interp);
    Status status = Tcl_EvalObjv(interp, words.size(), words.begin(), TCL_EVAL_GLOBAL);
    if (status != TCL_OK && !Tcl_InterpDeleted(interp)) Tcl_BackgroundException(interp, status);
}

} // namespace cloak::own
