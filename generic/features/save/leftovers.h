// The dictionary of values that have lost their variables, which <restored> and <reloaded> are given.
#pragma once

#include "tcl/contents.h"

#include <set>
#include <string>

namespace cloak::save {

class Leftovers {
public:
    // The key is NAME or, if a value has had that, DECLARER::NAME.
    void add(const std::string& declarer, const std::string& name, const tcl::Contents& contents);

    Value dictionary() const { return pairs_.value(); }

private:
    List pairs_;
    std::set<std::string> keys_;
};

} // namespace cloak::save
