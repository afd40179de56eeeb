// itcl::ensemble: commands made of parts, which a program can add to. itcl::delete, find and is are such.
#pragma once

#include "itcl/language.h"

namespace cloak::itcl {

// Its handler gets all the words of the command, of which the first two name the part.
struct NativePart {
    const char* name;
    const char* usage;
    Status (*run)(Language&, Tcl_Interp*, Args);
};

void createEnsemble(Language& language, const char* name, std::initializer_list<NativePart> parts);

bool isEnsemble(Tcl_Command command);

} // namespace cloak::itcl
