// A saved text, read and checked, before any object has been made from it.
#pragma once

#include "features/save/saved_text.h"
#include "model/scope.h"
#include "tcl/contents.h"

namespace cloak::save {

struct SavedVariable {
    bool isPrivate;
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
    // The objects whose commands are in its namespace, by their names there.
    std::vector<std::pair<std::string, std::size_t>> held;
};

// A name that is made from an object's identity.
struct SavedName {
    enum class Kind : std::uint8_t { Namespace, Callback, Variable, Id, Gone };

    Kind kind;
    // Whose it is: an object's number or, if that is zero, a class's name.
    std::size_t object = 0;
    std::string cls{};
    // The class whose access a callback has, or that declares a variable. May be empty for a callback.
    std::string declarer{};
    Scope::Level level = Scope::Level::Instances;
    bool isPrivate = false;
    // The callback's methods, or the one variable.
    std::vector<std::string> members{};
};

// Every number in it is that of one of its objects, or of its names.
struct SavedGraph {
    // Nullopt, with a message, on failure.
    static std::optional<SavedGraph> read(Tcl_Interp* interp, std::string_view text);

    // For each object, whether the roots lead to it without going through one of ENDS, which are indexed
    // alike.
    std::vector<bool> reachable(const std::vector<bool>& ends) const;

    std::vector<std::size_t> roots;
    std::vector<SavedObject> objects;
    std::vector<SavedName> names;
};

} // namespace cloak::save
