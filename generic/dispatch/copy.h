// Copying an object or a class.
#pragma once

#include "model/lifetime.h"

namespace cloak {

// Gives a new object of SOURCE's class all of SOURCE's definitions and attachments, and then calls its
// <cloned> method in place of a constructor. Runs scripts. On failure it is null, with a message, and nothing
// is left.
Ref<Object> copyObject(Object& source, const Birth& birth);

// Gives COPY the variables of SOURCE, and the procedures in its namespace. Runs scripts.
Status copyContents(Object& source, Object& copy);

} // namespace cloak
