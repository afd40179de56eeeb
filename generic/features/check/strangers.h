// Calls that any body can make, a procedure's too: of another object whose class is plain, and of commands.
#pragma once

#include "features/check/verdicts.h"

namespace cloak::check {

// The class of the only objects that a variable is ever given, or null. MEMBER is what the code of FROM means
// by its name.
Class* classInLocal(const Facts& facts, std::string_view name);
Class* classInMember(Program& program, Scope& from, const Variable& member);

// CLS may be null.
Outcome judgeOnOther(const Caller& caller, const CallSite& site, Class* cls);

// Whether NAME has the letters of one of Tcl's or Tk's commands, and so is no name that anyone would choose.
bool isJumbledCommand(std::string_view name);
// For a command that code in NS does not find.
Outcome judgeCommand(const Caller& caller, Tcl_Namespace* ns, const CallSite& site);
Outcome judgeSubcommand(const Caller& caller, const CallSite& site);

} // namespace cloak::check
