// The reading of a class definition. The script runs in a namespace that holds the definition words, so that
// no member can hide one of them, and sees the class's commons there.
#pragma once

#include "itcl/language.h"

namespace cloak::itcl {

struct Definition {
    Ref<Class> cls;
    // Set inside "public", "protected" and "private".
    std::optional<Visibility> level;
};

// The class whose namespace is current, or whose definition is.
Class* currentClass(Language& language);

// The definition word "inherit", for CLS.
Status inherit(Language& language, Class& cls, Args names);

} // namespace cloak::itcl
