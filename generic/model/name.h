// Interned member names, so that tables compare addresses. A name leaves the table with its last reference,
// which keeps names that were only ever asked for from piling up.
#pragma once

#include "model/ref.h"
#include "tcl/value.h"
#include "tcl/word_cache.h"

#include <tsl/robin_map.h>

namespace cloak {

class NameTable;

class Name : public Counted<Name> {
public:
    static constexpr const char* typeName = "cloak member name";

    Name(NameTable& table, std::string_view text) : table_(&table), text_(text) {}
    ~Name();

    Tcl_Obj* value() const { return text_; }
    std::string_view text() const { return text_.text(); }

    // How many declarations of each kind use this name anywhere. A zero saves a search of the class graph.
    std::uint32_t methods = 0;
    std::uint32_t commands = 0;
    std::uint32_t inheritedVariables = 0;
    // For a storage name: whether the program has been given the full name of any variable that has it.
    bool isGivenOut = false;

private:
    friend class NameTable;

    NameTable* table_;
    Value text_;
};

template <class T>
struct AddressHash {
    std::size_t operator()(const T* thing) const {
        return static_cast<std::size_t>((reinterpret_cast<std::uintptr_t>(thing) * 0x9E3779B97F4A7C15ULL) >>
                                        32U);
    }
};

// The map borrows its keys: each value keeps its own name alive.
template <class T>
using NameMap = tsl::robin_map<const Name*, T, AddressHash<Name>>;

class NameTable {
public:
    NameTable() = default;
    NameTable(const NameTable&) = delete;
    NameTable& operator=(const NameTable&) = delete;
    ~NameTable();

    Ref<Name> intern(Text text);
    Name* find(Text text) const;

    // The same as intern, and leaves the answer in WORD.
    Ref<Name> internWord(Tcl_Obj* word);

    // The name last left in WORD, if any. It may be another interpreter's, and then no table of ours has it.
    static Name* cachedIn(Tcl_Obj* word) { return tcl::WordCache<Name>::find(word); }

private:
    friend class Name;

    struct TextHash {
        std::size_t operator()(std::string_view text) const;
    };

    tsl::robin_map<std::string_view, Name*, TextHash> names_;
};

} // namespace cloak
