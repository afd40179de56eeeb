// Recognises bodies that only copy values between variables and return one: empty methods, constants,
// getters, setters and most constructors. The answer holds exactly as long as the bytecode does, whatever
// "set" and "return" have been redefined to.
#pragma once

#include "tcl/procedure.h"

#include <optional>

namespace cloak::tcl {

struct StraightLine {
    // A constant, or else the compiled local with this index.
    struct Operand {
        Value constant;
        Size local;
    };
    struct Assignment {
        Size local;
        Operand source;
    };

    std::vector<Assignment> assignments;
    Operand result;
};

// PROCEDURE has been compiled for NS.
std::optional<StraightLine> straightLineOf(const Procedure& procedure, Tcl_Namespace* ns);

// Whether anything watches commands one by one, and so could tell that a body had been passed over.
bool isStepping(Tcl_Interp* interp);

} // namespace cloak::tcl
