// Finding the objects that a value names: as the whole of it, or as an element at any depth. The rest of its
// text is kept as it is, so that putting new names in changes nothing else.
#pragma once

#include "features/save/saved_text.h"
#include "model/class.h"

namespace cloak::save {

constexpr std::size_t deepestValue = 1000;

// Classes are left as text. Nullopt if the value is nested more than deepestValue deep.
std::optional<Template<Object*>> referencesIn(Engine& engine, Tcl_Obj* value);

} // namespace cloak::save
