// Member names of the form Class::member, in which the class may be spelt with any tail of its full name.
#pragma once

#include "model/linearise.h"

#include <optional>
#include <string_view>

namespace cloak {

struct QualifiedName {
    std::string_view qualifier;
    std::string_view member;

    // Nullopt unless NAME has both parts.
    static std::optional<QualifiedName> split(std::string_view name);

    // Whether the qualifier spells the name of the class that declares SCOPE.
    bool denotes(const Scope& scope) const;
};

} // namespace cloak
