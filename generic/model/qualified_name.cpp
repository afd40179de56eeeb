#include "model/qualified_name.h"

#include "model/class.h"

namespace cloak {

std::optional<QualifiedName> QualifiedName::split(std::string_view name) {
    std::size_t separator = name.rfind("::");
    if (separator == std::string_view::npos || separator == 0) return std::nullopt;
    return QualifiedName{name.substr(0, separator), name.substr(separator + 2)};
}

bool QualifiedName::denotes(const Scope& scope) const {
    if (scope.level() == Scope::Level::Own) return false;
    std::string_view full = textOf(scope.owner().name());
    if (isAbsolute(qualifier)) return full == qualifier;
    if (full.size() < qualifier.size() + 2) return false;
    std::string_view tail = full.substr(full.size() - qualifier.size() - 2);
    return isAbsolute(tail) && tail.substr(2) == qualifier;
}

} // namespace cloak
