// Methods and class procedures that are called as commands: by bare name from the code of their class and its
// subclasses, or as Class::name. The command is a real one in the class's namespace. It finds its method by
// name at each call, so redefining the method needs no care, and it takes the object from the caller's frame.
//
// What such a name means can depend on the class that asks and on the names of classes, of which Tcl's cache
// knows nothing. So an answer that may not hold for the next to ask is withdrawn again, unless it goes to a
// literal of the asking code; and a class procedure checks, when it is called, that it was meant.
//
// Tcl looks for the target of a tail call when the frame, and with it the asking class, has gone. So in the
// code of a class that has class procedures, "tailcall" is a command that looks first.
#pragma once

#include "model/call.h"

namespace cloak {

// Gives the method NAME of SCOPE a command in the namespace of its class, in place of any other command of
// that name. NAME is not qualified. Deleting the other command may run scripts. Code that has already been
// compiled is not told.
Status exposeAsCommand(Scope& scope, const Ref<Name>& name);

// Whether the code of CALLER, which may be null, may use the command of METHOD.
bool mayCall(const Scope* caller, const Method& method);

// The class procedure that NAME, which is ::Class::name, means unless it is a real command; or null.
Tcl_Command findAbsoluteProc(Engine& engine, const char* name);

// The command that NAME means to the code now running or being compiled in NS, OWNER's namespace. Null if no
// member has a say in that.
Tcl_Command findMemberCommand(Object& owner, Tcl_Namespace* ns, const char* name);

} // namespace cloak
