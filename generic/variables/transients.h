// The variables that a class has said are no part of its objects' lasting state.
#pragma once

#include "model/class.h"

namespace cloak {

struct Transients final : DefinitionPart<Transients> {
    static void add(Class& cls, Args words) {
        for (Tcl_Obj* word : words)
            cls.attachments.ensure<Transients>().names.push_back(cls.engine.names.intern(word));
    }

    // Each means what it does in the class's code.
    std::vector<Ref<Name>> names;
};

} // namespace cloak
