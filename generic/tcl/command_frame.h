// Tcl's records of the commands that are running. Private to tcl/, as internals.h is.
#pragma once

#include "tcl/internals.h"

namespace cloak::tcl {

// COMMAND with the text, lines and file that Tcl works out for compiled code only on request. All are
// borrowed from that code.
inline CmdFrame withSource(CmdFrame command) {
    if (command.type != TCL_LOCATION_BC) return command;
    TclGetSrcInfoForPc(&command);
    if (command.type == TCL_LOCATION_SOURCE) releaseValue(command.data.eval.path);
    return command;
}

// Empty if it is not known.
inline std::string_view commandTextOf(const CmdFrame& command) {
    bool hasText = command.cmd && command.len > 0;
    return hasText ? std::string_view(command.cmd, static_cast<std::size_t>(command.len)) : "";
}

} // namespace cloak::tcl
