// All that a variable holds, read without running its traces and put back whole.
#pragma once

#include "tcl/value.h"

#include <vector>

namespace cloak::tcl {

struct Contents {
    enum class Kind { Unset, Scalar, Array };

    // VARIABLE may be null.
    static Contents of(Tcl_Var variable);

    // What a declaration gives: VALUE, which may be null, as a scalar, or its pairs as an array.
    static Contents declared(Tcl_Obj* value, bool isArray);

    // Whether the two hold the very same values, in the same order.
    bool isSameAs(const Contents& other) const;

    Kind kind = Kind::Unset;
    // The value, or keys and values by turns.
    std::vector<Value> values;
};

// Leaves alone the elements that are right already. Runs any traces, and ignores what they say. The caller
// keeps VARIABLE in memory.
void setContents(Tcl_Interp* interp, Tcl_Var variable, const Contents& contents);

// Whether making VALUE's text would go through more than LIMIT nested lists. Tcl does that on the C stack.
bool isNestedBeyond(Tcl_Obj* value, std::size_t limit);

} // namespace cloak::tcl
