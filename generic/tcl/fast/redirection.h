// Commands that only put other words in place of their first ones: aliases within an interpreter, and
// ensembles.
#pragma once

#include "tcl/internals.h"

namespace cloak::tcl::fast {

struct Redirection {
    // Valid until the next script runs, or any value changes its type.
    Args prefix;
    Size wordsReplaced;
    // Where the first word of the prefix is looked up.
    Namespace* home;
};

// Nullopt unless COMMAND is one of those, and has no need to work out where WORDS lead.
std::optional<Redirection> redirectionOf(const Command& command, Args words);

// Also learns how to tell such commands.
bool probeRedirections(Tcl_Namespace* scratch);

} // namespace cloak::tcl::fast
