// "info object" and "info class".
#pragma once

#include "oo/lookups.h"

namespace cloak::oo {

// The subcommands that ask about the members of one scope, and are the same for objects and for classes.
void addMemberQueries(Language& language);

// Makes, or completes, the two ensembles under ROOT.
void assembleInfoEnsembles(Language& language, std::string_view root);

} // namespace cloak::oo
