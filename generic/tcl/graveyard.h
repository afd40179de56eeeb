// When a link to a deleted variable is unset or traced, Tcl 9.0 reads the table that the variable was in,
// which was freed with its namespace. Objects are namespaces that die all the time, so their memory is kept
// here for as long as such a link exists.
#pragma once

#include "tcl/variable.h"

#include <vector>

namespace cloak::tcl {

class Graveyard {
public:
    // NS is about to be deleted.
    void watch(Tcl_Namespace* ns);

private:
    struct Grave {
        // First, so that it goes after the variables.
        Value hold;
        std::vector<VariableRef> variables;
    };

    std::vector<Grave> graves_;
    std::size_t nextSweep_ = 0;
};

} // namespace cloak::tcl
