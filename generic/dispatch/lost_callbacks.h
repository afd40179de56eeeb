// A callback that outlives its object fails with "invalid command name", and that name says little. So the
// names of the latest objects to leave callbacks behind are kept, and the error is told whose it was. The
// command stays missing, to "namespace which" and to "unknown" alike.
#pragma once

#include "tcl/command_watch.h"

#include <deque>
#include <map>

namespace cloak {

class LostCallbacks {
public:
    void add(std::string_view command, Tcl_Obj* objectName);

    // Tcl is looking NAME up, and if that was for a call, is about to run its handler of unknown commands.
    void noticeLookup(Tcl_Interp* interp, std::string_view name);

private:
    void commandStarts(Tcl_Interp* interp, Args words);

    std::map<std::string, Value, std::less<>> objects_;
    std::deque<std::string> oldestFirst_;
    tcl::NextCommandWatch watch_;
};

} // namespace cloak
