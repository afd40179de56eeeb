// Lets a resolver run scripts, or call what uses Tcl's evaluation stack. Bytecode looks names up without
// first telling Tcl how much of that stack it is using, so whatever ran there would overwrite its operands.
#pragma once

#include "tcl/api.h"

#include <limits>
#include <vector>

struct ExecStack;

namespace cloak::tcl {

// Keeps the operands from whatever runs during its life. Nothing inside may yield.
class SpareStack {
public:
    // MOSTWORDS bounds how much of the stack will be used.
    explicit SpareStack(Tcl_Interp* interp, std::size_t mostWords = std::numeric_limits<std::size_t>::max());
    SpareStack(const SpareStack&) = delete;
    SpareStack& operator=(const SpareStack&) = delete;
    ~SpareStack();

private:
    ::ExecStack* segment_;
    // A copy of what lies above the segment's top.
    std::vector<Tcl_Obj*> operands_;
};

} // namespace cloak::tcl
