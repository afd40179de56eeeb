// itcl::import::stub: commands that can be imported before they have been loaded.
#include "itcl/ensemble.h"
#include "itcl/lookups.h"
#include "tcl/placeholder.h"

namespace cloak::itcl {
namespace {

Status runStub(tcl::Placeholder& stub, Tcl_Interp* interp, Args args) {
    // Loading the real command deletes the stub.
    Value name = stub.fullName;
    if (autoLoad(interp, name) != TCL_OK) return TCL_ERROR;
    Tcl_Command loaded = Tcl_FindCommand(interp, name.chars(), nullptr, 0);
    if (!loaded || tcl::isPlaceholder(loaded))
        return fail(interp, {"TCL", "LOOKUP", "COMMAND", name}, {"can't autoload \"", name, "\""});
    Tcl_Obj* word = name;
    return tcl::scheduleInPlace(interp, tcl::spliceUntilDone(interp, {&word, 1}, args.from(1)));
}

constexpr auto stubProcs = tcl::procsOf<runStub, tcl::placeholderDeleted>();

Status createStub(Language&, Tcl_Interp* interp, Args args) {
    if (args.size() != 2) return failUsage(interp, args, 1, "name");
    auto stub = std::make_unique<tcl::Placeholder>();
    Tcl_Command command = tcl::createCommand(interp, textOf(args[1]).data(), stubProcs, *stub);
    if (command) stub.release()->fullName = tcl::fullNameOf(command);
    return succeed(interp);
}

Status stubExists(Language&, Tcl_Interp* interp, Args args) {
    if (args.size() != 2) return failUsage(interp, args, 1, "name");
    Tcl_Command command = Tcl_FindCommand(interp, textOf(args[1]).data(), nullptr, 0);
    return succeed(interp, Value::boolean(command && tcl::isPlaceholder(command)));
}

} // namespace

void installStubs(Language& language) {
    createEnsemble(
        language, "::itcl::import::stub",
        {{"create", "name", tcl::procsOf<createStub>()}, {"exists", "name", tcl::procsOf<stubExists>()}});
}

} // namespace cloak::itcl
