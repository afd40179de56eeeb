#include "tcl/placeholder.h"

#include "tcl/internals.h"
#include "tcl/namespace.h"

namespace cloak::tcl {
namespace {

constexpr Tcl_CmdDeleteProc* placeholderMark = detail::commandDeleted<Placeholder, placeholderDeleted>;

} // namespace

void placeholderDeleted(Placeholder& placeholder) { delete &placeholder; }

bool isPlaceholder(Tcl_Command command) {
    return detail::ownerIfDeletedBy(command, placeholderMark) != nullptr;
}

bool isTaken(Tcl_Namespace* ns, const char* name) {
    Tcl_Command command = commandIn(ns, name);
    return command && (inner(command)->deleteProc != placeholderMark || (inner(command)->flags & CMD_DYING));
}

Tcl_Command fillOrAddCommand(Tcl_Namespace* ns, const char* name, CommandProcs<void> procs, void* owner) {
    if (Tcl_Command added = detail::addCommand(ns, name, procs, owner)) return added;
    Tcl_Command command = commandIn(ns, name);
    if (!command || isTaken(ns, name)) return nullptr;
    Command& filled = *inner(command);
    placeholderMark(std::exchange(filled.deleteData, owner));
    filled.*procData = owner;
    filled.deleteProc = procs.deleted;
    detail::setProcs(command, procs.direct, procs.scheduling);
    return command;
}

} // namespace cloak::tcl
