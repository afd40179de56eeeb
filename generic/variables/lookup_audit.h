// The places at which the two lookup rules have given different variables.
#pragma once

#include "tcl/lookup_hook.h"
#include "tcl/lookup_place.h"

#include <unordered_map>
#include <vector>

namespace cloak {

class LookupAudit {
public:
    explicit LookupAudit(Tcl_Interp* interp) : interp_(interp) {}

    bool isOn() const { return isOn_; }
    // What has been recorded stays.
    void turn(bool on);

    void record(const tcl::Ambiguity& ambiguity);

    // One dictionary a place, in the order in which they were first seen.
    List report() const;

private:
    struct Row {
        Value name;
        // As first seen: the same line of a method runs in the namespace of one object after another.
        Value strict;
        Value fallback;
        tcl::LookupPlace place;
        Tcl_WideInt count;
    };

    Tcl_Interp* interp_;
    bool isOn_ = false;
    std::vector<Row> rows_;
    std::unordered_map<std::string, std::size_t> rowByPlace_;
};

} // namespace cloak
