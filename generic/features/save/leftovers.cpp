#include "features/save/leftovers.h"

namespace cloak::save {

void Leftovers::add(const std::string& declarer, const std::string& name, const tcl::Contents& contents) {
    List elements;
    for (const Value& value : contents.values) elements.add(value);
    pairs_.add(keys_.insert(name).second ? name : declarer + "::" + name);
    pairs_.add(contents.kind == tcl::Contents::Kind::Scalar ? contents.values.front() : elements.value());
}

} // namespace cloak::save
