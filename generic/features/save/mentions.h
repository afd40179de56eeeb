// Cutting the names of objects out of a value, at any depth of its lists. The rest of its text is kept as it
// is, so that putting new names in changes nothing else.
#pragma once

#include "features/save/identities.h"

#include <functional>

namespace cloak::save {

constexpr std::size_t deepestValue = 1000;

// Whether a name is to stay in the text as it is.
using IsKept = std::function<bool(const Mention&)>;

// Nullopt if the value is nested more than deepestValue deep.
std::optional<Template<Mention>> mentionsIn(Tcl_Obj* value, const Holder& holder, Identities& identities,
                                            const IsKept& isKept);

} // namespace cloak::save
