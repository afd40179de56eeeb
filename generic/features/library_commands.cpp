#include "features/library_commands.h"

namespace cloak::features {
namespace {

struct LibraryCommand {
    oo::Language& language;
    Status (*load)(oo::Language&);
    // The word remembers the command.
    Value procedureName;
};

// The command is never replaced by its procedure, so imports of it, and new names for it, go on working.
Status runLibraryCommand(LibraryCommand& command, Tcl_Interp* interp, Args args) {
    // Loading may delete the command.
    Value name = command.procedureName;
    if (command.load(command.language) != TCL_OK) return TCL_ERROR;
    Tcl_Command procedure = Tcl_GetCommandFromObj(interp, name);
    if (!procedure) procedure = Tcl_FindCommand(interp, name.chars(), nullptr, TCL_LEAVE_ERR_MSG);
    return procedure ? tcl::scheduleInPlace(interp, procedure, args) : TCL_ERROR;
}

} // namespace

void offerLibraryCommand(oo::Language& language, const char* name, Status (*load)(oo::Language&)) {
    LibraryCommand command{language, load, join({"::cloak::Library::", name})};
    tcl::createCommand<runLibraryCommand>(language.engine.interp, join({"::cloak::", name}).chars(),
                                          std::make_unique<LibraryCommand>(command));
}

} // namespace cloak::features
