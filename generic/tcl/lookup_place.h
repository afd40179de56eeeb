// Where in a script a variable is being looked up.
#pragma once

#include "tcl/value.h"

namespace cloak::tcl {

struct LookupPlace {
    // Empty if no script that is running came from a file.
    Value file;
    // Where the command begins. Without a file, it counts from the start of the innermost script.
    Size line;
    // The same for all the lookups that one call of a command makes; absent in compiled code, which makes
    // one.
    std::optional<std::size_t> call;
};

// NAME is the string that Tcl gave the resolver. A script that has no file, such as one built for "eval",
// stands at the command that runs it.
LookupPlace placeOfLookup(Tcl_Interp* interp, const char* name);

} // namespace cloak::tcl
