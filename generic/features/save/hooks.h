// The methods <restored> and <reloaded>, which are given the values that have lost their variables.
#pragma once

#include "model/object.h"
#include "tcl/contents.h"

#include <set>

namespace cloak::save {

// The argument of such a method: a dictionary.
class Leftovers {
public:
    // The key is NAME or, if a value has had that, DECLARER::NAME.
    void add(const std::string& declarer, const std::string& name, const tcl::Contents& contents);

    Value dictionary() const { return pairs_.value(); }

private:
    List pairs_;
    std::set<std::string> keys_;
};

bool hasHook(Object& object, const char* name);

// Calls each class's private method NAME, and the nearest other one, bases first. Stops at a failure.
Status callHooks(Object& object, const char* name, Tcl_Obj* leftovers);

} // namespace cloak::save
