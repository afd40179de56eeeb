// The declaration of a variable. Its storage name is what it is called in a namespace: declarations that give
// the same storage name share one variable in each object.
#pragma once

#include "model/attachments.h"
#include "model/name.h"
#include "model/visibility.h"
#include "tcl/contents.h"
#include "tcl/variable.h"

namespace cloak {

struct Variable : Counted<Variable> {
    enum class Kind : std::uint8_t {
        Instance,
        // An instance variable that always holds the object's name.
        ObjectName,
        // One variable for the whole class.
        Common,
    };

    Variable(Ref<Name> declared, Ref<Name> stored, Visibility reach, Kind sort = Kind::Instance)
        : name(std::move(declared)), storage(std::move(stored)), visibility(reach), kind(sort) {}

    bool isInherited() const {
        return visibility == Visibility::Public || visibility == Visibility::Protected;
    }

    tcl::Contents firstContents() const { return tcl::Contents::declared(initial, startsAsArray); }

    const Ref<Name> name;
    const Ref<Name> storage;
    const Visibility visibility;
    const Kind kind;
    // What a new object's variable starts with, if anything. Set it before declaring the variable.
    Value initial;
    // Whether that is a list of keys and values.
    bool startsAsArray = false;
    // For a common that a file gave a first value: that, and how the file spells it.
    struct Given {
        Value value;
        Value spelling;
    };
    std::unique_ptr<Given> given;
    // Where a common is.
    tcl::VariableRef cell;
    Value fullName;
    Attachments attachments;
};

} // namespace cloak
