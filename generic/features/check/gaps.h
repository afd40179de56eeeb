// What is missing from an interpreter in which a program's definitions have been made without running it. For
// a program that has run, all of this is empty.
#pragma once

#include "features/check/facts.h"
#include "tcl/value.h"

namespace cloak::check {

// The texts belong to whoever fills this in.
struct Gaps {
    // The classes with a base or a definition that could not be had, which may so have any member; and those
    // of which only a value or some other statement is missing.
    std::unordered_set<const Class*> open;
    std::unordered_set<const Class*> incomplete;
    // The code that has not run, with its namespaces.
    std::vector<std::pair<Tcl_Namespace*, std::string_view>> unrun;
    // By the last part of a class's name: the texts of heirs that could not be made.
    std::unordered_multimap<std::string_view, std::string_view> heirs;
    // The files, by their names.
    std::unordered_map<std::string_view, std::string_view> files;
    // Commands that a full interpreter could load.
    NameSet commands;
    // Whether the program asks for packages that are not here, whose commands could have any names.
    bool lacksPackages = false;
};

} // namespace cloak::check
