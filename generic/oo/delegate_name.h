// TclOO keeps class methods in a hidden class, where tools look for them. Ours belong to their class, and can
// be read under the name that the hidden one would have.
#pragma once

#include "oo/language.h"

namespace cloak::oo {

bool isDelegateName(std::string_view name);

// The class whose hidden class WORD would name, or null.
Object* delegatorNamed(Engine& engine, Tcl_Obj* word);

void installDelegateName(Language& language);

} // namespace cloak::oo
