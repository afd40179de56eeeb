// The imitations of Tcl's private algorithms live in this folder, and nowhere else. Each has a plain form one
// floor up, which is the only code that calls it, and only if isOn(). An imitation is right for one release
// of Tcl at most, so they are all on or all off, for the whole process, from the first load onwards.
#pragma once

#include "tcl/api.h"

namespace cloak::tcl::fast {

// Written once, before any thread has an engine.
inline bool isSwitchedOn = false;

inline bool isOn() { return isSwitchedOn; }

// Whether Tcl does, in INTERP, what the imitations take it to do. Only for the release that the build saw.
bool probesAgree(Tcl_Interp* interp);

} // namespace cloak::tcl::fast
