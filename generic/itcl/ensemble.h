// itcl::ensemble: commands made of parts, which a program can add to. itcl::delete, find and is are such.
// Each is one of Tcl's namespace ensembles, whose parts are commands in a namespace that goes with it.
#pragma once

#include "itcl/language.h"

namespace cloak::itcl {

struct NativePart {
    const char* name;
    const char* usage;
    tcl::CommandProcs<Language> procs;
};

void createEnsemble(Language& language, const char* name, std::initializer_list<NativePart> parts);

bool isEnsemble(Language& language, Tcl_Command command);

} // namespace cloak::itcl
