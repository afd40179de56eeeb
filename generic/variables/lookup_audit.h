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

    bool isOn() const { return finder_ != nullptr; }
    // What has been recorded stays.
    void turn(bool on);

    void record(const tcl::Ambiguity& ambiguity);

    // One dictionary a place, in the order in which they were first seen.
    List report();

private:
    struct Row {
        Value name;
        // As first seen: the same line of a method runs in the namespace of one object after another.
        Value strict;
        Value fallback;
        tcl::LookupPlace place;
        Tcl_WideInt count;
        // Which lookup that was. Places need not be found in the order of their lookups.
        std::uint64_t sequence;
    };

    void add(Row row, const std::string& ns);

    Tcl_Interp* interp_;
    std::uint64_t lookups_ = 0;
    std::vector<Row> rows_;
    std::unordered_map<std::string, std::size_t> rowByPlace_;
    std::unique_ptr<tcl::PlaceFinder> finder_;
};

} // namespace cloak
