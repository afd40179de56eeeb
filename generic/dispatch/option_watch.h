// How each language's "configure" tells a feature that it has set an option of an object.
#pragma once

#include "model/object.h"

namespace cloak {

struct OptionWatch final : Attachment {
    // Whether it is worth reading the option NAME of OBJECT in order to tell of it.
    static bool isOn(const Object& object, Tcl_Obj* name) {
        const auto* watch = object.attachment<OptionWatch>();
        return watch && watch->isWanted(object, name);
    }

    // Runs scripts, and keeps the interpreter's result.
    static void tell(Object& object, Tcl_Obj* name, Tcl_Obj* value) {
        if (const auto* watch = object.attachment<OptionWatch>()) watch->hear(object, name, value);
    }

    bool (*isWanted)(const Object&, Tcl_Obj* name) = nullptr;
    void (*hear)(Object&, Tcl_Obj* name, Tcl_Obj* value) = nullptr;
};

} // namespace cloak
