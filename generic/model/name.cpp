#include "model/name.h"

namespace cloak {

Name::~Name() {
    if (table_) table_->names_.erase(text());
}

// Values that cache a name can outlive the interpreter.
NameTable::~NameTable() {
    for (const auto& entry : names_) entry.second->table_ = nullptr;
}

// FNV-1a, which is quicker than the library's hash on words as short as these.
std::size_t NameTable::TextHash::operator()(std::string_view text) const {
    std::uint64_t hash = 0xCBF29CE484222325ULL;
    for (char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3ULL;
    return static_cast<std::size_t>(hash ^ (hash >> 32U));
}

Name* NameTable::find(Text text) const {
    auto found = names_.find(text);
    return found == names_.end() ? nullptr : found->second;
}

Ref<Name> NameTable::intern(Text text) {
    if (Name* known = find(text)) return known;
    Ref<Name> name = make<Name>(*this, text);
    names_.emplace(name->text(), name.get());
    return name;
}

Ref<Name> NameTable::internWord(Tcl_Obj* word) {
    if (Name* cached = cachedIn(word); cached && cached->table_ == this) return cached;
    Ref<Name> name = intern(word);
    // A name's own text must not hold it, or neither would ever be freed.
    if (word != name->value()) tcl::WordCache<Name>::store(word, *name);
    return name;
}

} // namespace cloak
