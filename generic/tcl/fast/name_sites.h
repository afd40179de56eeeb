// The instructions of a bytecode that look a variable up by name.
//
// Tcl tells nobody which instruction is running. All that a resolver learns is the address of the name, so
// code that is compiled while sites are being told apart gets a separate copy of the name for each of them.
#pragma once

#include "tcl/api.h"

struct ByteCode;

namespace cloak::tcl::fast {

void startTellingSitesApart(Tcl_Interp* interp);
void stopTellingSitesApart(Tcl_Interp* interp);

// The instruction of CODE that is looking up NAME, or null. Where several could be, as for a computed name,
// it is the first one after PASSED, which may be null, or else the last one.
const unsigned char* siteLookingUp(const ::ByteCode& code, const char* name, const unsigned char* passed);

} // namespace cloak::tcl::fast
