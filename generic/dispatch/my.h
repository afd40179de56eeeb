// "my" and "myclass". Each object appears to have both in its namespace, but they are made only when
// something looks one up by name. A body that only ever calls "my" looks nothing up: its word is bound, when
// the body is compiled, to one shared command that takes the object from the frame.
#pragma once

#include "model/object.h"

#include <cstring>

namespace cloak {

enum class MyUse : std::uint8_t {
    None,
    // Only as the first word of commands that run in the body's own frame.
    Calls,
    // Perhaps as an argument too, so that it cannot be bound.
    Mentions,
    // Given to "tailcall", "coroutine", "yieldto", "namespace which" or "namespace code".
    HandsOn,
};

// Judged from the text. Where Calls is in doubt it says Mentions, which is only slower.
MyUse myUseIn(std::string_view body);

inline bool isMyName(const char* name) {
    return name[0] == 'm' && name[1] == 'y' && (name[2] == '\0' || std::strcmp(name + 2, "class") == 0);
}

// Whether OBJECT's "my", made or not, is as it would be made: not renamed, replaced, deleted or traced.
bool hasOrdinaryMy(const Object& object);

// Makes OBJECT's own two commands, unless that has been done. It must have a namespace.
void provideMy(Object& object);

// Each makes them in the namespaces that a call of Tcl's command is about to go through.
void revealMy(Tcl_Interp* interp, Args infoCommands);
void revealMyToExport(Tcl_Interp* interp, Args namespaceExport);

// The command, if any, that "myclass" means in OBJECT in place of the object's.
Tcl_Command programsMyClass(const Object& object);

// What the compiler is told that NAME is, if it is compiling a method now.
std::optional<Tcl_Command> myForCompiler(Object& owner, const char* name);

void createSharedMy(Engine& engine);

} // namespace cloak
