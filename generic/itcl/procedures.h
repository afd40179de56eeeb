// Bodies of the form @NAME, which stand for compiled code.
#pragma once

#include "itcl/language.h"

namespace cloak::itcl {

inline bool namesProcedure(const Value& body) { return body.text().substr(0, 1) == "@"; }

// Null, with a message, if there is no such procedure.
Ref<Method> procedureCalled(Language& language, const Value& body);

} // namespace cloak::itcl
