// A token is a number that stands for one method of one object, with the access of the class whose code asked
// for it. It lasts as long as the object, and unlike a callback it needs no namespace and serves both
// languages.
#pragma once

#include "model/call.h"

namespace cloak::own {

// A command that calls the method WORDS, with its arguments, as CALL could.
List commandToCall(const Call& call, Args words);

} // namespace cloak::own
