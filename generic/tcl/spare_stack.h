// Lets a variable resolver run scripts. Bytecode looks variables up without first telling Tcl how much of the
// evaluation stack it is using, so a script that ran there would overwrite its operands.
#pragma once

#include "tcl/api.h"

struct ExecStack;

namespace cloak::tcl {

// Gives whatever runs during its life an evaluation stack of its own. Nothing inside may yield.
class SpareStack {
public:
    explicit SpareStack(Tcl_Interp* interp);
    SpareStack(const SpareStack&) = delete;
    SpareStack& operator=(const SpareStack&) = delete;
    ~SpareStack();

private:
    ::ExecStack*& current_;
    ::ExecStack* saved_;
};

} // namespace cloak::tcl
