#include "features/features.h"

#include "embedded_scripts.h"

#include <algorithm>

namespace cloak::features {
namespace {

struct Feature {
    const char* command;
    const std::string_view& script;
};

constexpr Feature all[] = {
    {"::cloak::describe", scripts::describe},
    {"::cloak::own", scripts::own},
    {"::cloak::disown", scripts::own},
    {"::cloak::scoped", scripts::own},
};

struct Loaded final : Attachment {
    bool hasPrimitives = false;
    std::vector<const char*> scripts;
};

struct StandIn {
    Engine& engine;
    const Feature& feature;
    // The name that the command has in the library. The word remembers the command.
    Value realName;
};

// The script defines the command under the name that it has in the library, where the stand-in passes calls
// on. So imports of the stand-in, and new names for it, go on working.
Status runStandIn(StandIn& standIn, Tcl_Interp* interp, Args args) {
    // Loading may delete the stand-in.
    Value name = standIn.realName;
    if (load(standIn.engine, standIn.feature.script) != TCL_OK) return TCL_ERROR;
    Tcl_Command real = Tcl_GetCommandFromObj(interp, name);
    if (!real) real = Tcl_FindCommand(interp, name.chars(), nullptr, TCL_LEAVE_ERR_MSG);
    return real ? tcl::scheduleInPlace(interp, real, args) : TCL_ERROR;
}

struct BoundPrimitive {
    Engine& engine;
    const Primitive& primitive;
};

Status runPrimitive(BoundPrimitive& bound, Tcl_Interp* interp, Args args) {
    const Primitive& primitive = bound.primitive;
    if (!primitive.arity.admits(args.size() - 1)) return failUsage(interp, args, 1, primitive.arity.usage);
    return primitive.run(bound.engine, interp, args);
}

Status asidePrimitive(Engine&, Tcl_Interp* interp, Args args) {
    runAside(interp, args.from(1));
    return TCL_OK;
}

constexpr Primitive aside{"aside", {1, oo::any, "command ?arg ...?"}, asidePrimitive};

} // namespace

void offer(Engine& engine) {
    for (const Feature& feature : all) {
        std::string_view command = feature.command;
        Value realName = join({"::cloak::Library", command.substr(command.rfind("::"))});
        tcl::createCommand<runStandIn>(engine.interp, feature.command,
                                       std::make_unique<StandIn>(StandIn{engine, feature, realName}));
    }
}

Status load(Engine& engine, std::string_view script) {
    Loaded& loaded = engine.attachments.ensure<Loaded>();
    if (std::count(loaded.scripts.begin(), loaded.scripts.end(), script.data()) > 0) return TCL_OK;
    if (!std::exchange(loaded.hasPrimitives, true)) {
        add(engine, aside);
        for (auto* part : {installGrants, installChannelWatches, installMembers}) part(engine);
    }
    if (tcl::evalGlobally(engine.interp, script) != TCL_OK) return TCL_ERROR;
    loaded.scripts.push_back(script.data());
    return succeed(engine.interp);
}

void add(Engine& engine, const Primitive& primitive) {
    tcl::createCommand<runPrimitive>(engine.interp, join({"::cloak::Engine::", primitive.name}).chars(),
                                     std::make_unique<BoundPrimitive>(BoundPrimitive{engine, primitive}));
}

void runAside(Tcl_Interp* interp, Args words) {
    if (Tcl_InterpDeleted(interp)) return;
    SavedResult saved(interp);
    tcl::forgetRewrittenUsage(interp);
    Status status = Tcl_EvalObjv(interp, words.size(), words.begin(), TCL_EVAL_GLOBAL);
    if (status != TCL_OK && !Tcl_InterpDeleted(interp)) Tcl_BackgroundException(interp, status);
}

} // namespace cloak::features
