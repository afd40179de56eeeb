// Running a script as a class's own code would run.
#pragma once

#include "model/call.h"

namespace cloak::features {

struct Standpoint {
    Object& object;
    Scope& declarer;
    // Ordinary, or ClassProc for code that has no receiver.
    Method::Role role;
};

// Schedules BODY as a method called NAME, on ARGS from SKIP on. The method is in no table.
Status scheduleInside(const Standpoint& standpoint, const char* name, Tcl_Obj* parameters, Tcl_Obj* body,
                      Args args, Size skip);

} // namespace cloak::features
