// The scripts of library/, which are part of the binary. The build declares each in "scripts.h", under its
// file's name.
#pragma once

#include "tcl/api.h"

namespace cloak {

class Engine;

struct LibraryScript {
    std::string_view text;
};

// Evaluates SCRIPT at the global level, unless that has been done in this interpreter or is under way. One
// that has failed can be tried again.
Status loadScript(Engine& engine, const LibraryScript& script);

bool isLoaded(const Engine& engine, const LibraryScript& script);

} // namespace cloak
