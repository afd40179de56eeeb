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
    // Perhaps as an argument, or through "namespace code".
    Escapes,
};

// Errs towards Escapes, which is always right and only slower.
MyUse myUseIn(std::string_view body);

inline bool isMyName(const char* name) {
    return name[0] == 'm' && name[1] == 'y' && (name[2] == '\0' || std::strcmp(name + 2, "class") == 0);
}

// Makes OBJECT's own two commands, unless that has been done. It must have a namespace.
void provideMy(Object& object);

// Makes them in the namespace that a call of "info commands" is about to list.
void revealMy(Tcl_Interp* interp, Args infoCommands);

// What the compiler is told that NAME is, if it is compiling a method now.
std::optional<Tcl_Command> myForCompiler(Object& owner, const char* name);

void createSharedMy(Engine& engine);

} // namespace cloak
