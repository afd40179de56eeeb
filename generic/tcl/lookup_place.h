// Where in a script a variable is being looked up.
#pragma once

#include "tcl/value.h"

#include <functional>
#include <memory>

struct CmdFrame;

namespace cloak::tcl {

struct LookupPlace {
    // Empty if no script that is running came from a file.
    Value file;
    // Where the command begins. Without a file, it counts from the start of the innermost script.
    Size line;
    // The same for all the lookups that one call of a command makes; absent in compiled code, which makes
    // one.
    std::optional<std::size_t> call;
};

// Changes how code is compiled while it exists, and has idle procedures compiled again.
class PlaceFinder {
public:
    using Report = std::function<void(const LookupPlace&)>;

    static std::unique_ptr<PlaceFinder> start(Tcl_Interp* interp);

    PlaceFinder() = default;
    PlaceFinder(const PlaceFinder&) = delete;
    PlaceFinder& operator=(const PlaceFinder&) = delete;
    virtual ~PlaceFinder() = default;

    // NAME is the string that Tcl gave the resolver. REPORT is called once, at the latest by settle().
    virtual void find(const char* name, const Report& report) = 0;
    virtual void settle() = 0;
};

// The place of COMMAND, which may be null. A script that has no file, such as one built for "eval", stands at
// the command that runs it.
LookupPlace nearestPlace(const ::CmdFrame* command);

} // namespace cloak::tcl
