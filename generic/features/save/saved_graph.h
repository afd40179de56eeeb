// A saved text, read and checked, before any object has been made from it.
#pragma once

#include "features/save/saved_text.h"
#include "tcl/contents.h"

namespace cloak::save {

struct SavedVariable {
    bool isShared;
    // Empty for a variable that no class declared.
    std::string declarer;
    std::string name;
    tcl::Contents::Kind kind;
    std::vector<SavedWord> values;
};

struct SavedObject {
    // Its class, and then its own mixins.
    std::vector<std::string> classes;
    std::vector<SavedVariable> variables;
    std::vector<std::size_t> owned;
};

// Every number in it is that of one of its objects.
struct SavedGraph {
    // Nullopt, with a message, on failure.
    static std::optional<SavedGraph> read(Tcl_Interp* interp, std::string_view text);

    std::vector<std::size_t> roots;
    std::vector<SavedObject> objects;
};

} // namespace cloak::save
