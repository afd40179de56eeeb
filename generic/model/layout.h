// Which slot of an object holds which variable. An object keeps the layout that it was born with, so its
// slots never move; a variable that is declared later, or comes with a change of class, is found by name
// instead.
#pragma once

#include "model/name.h"

#include <optional>
#include <vector>

namespace cloak {

class Class;

class Layout : public Counted<Layout> {
public:
    struct Entry {
        Ref<Name> storage;
        Value initial;
        bool startsAsArray = false;
    };

    Layout() = default;
    explicit Layout(Class& cls);

    const std::vector<Entry>& entries() const { return entries_; }
    std::optional<std::uint32_t> slotOf(const Name& storage) const;
    // The slot that holds the object's name.
    std::optional<std::uint32_t> nameSlot() const { return nameSlot_; }
    bool hasInitialValues() const { return hasInitialValues_; }
    bool hasArrays() const { return hasArrays_; }
    bool isSameAs(const Layout& other) const;

private:
    std::vector<Entry> entries_;
    NameMap<std::uint32_t> slots_;
    std::optional<std::uint32_t> nameSlot_;
    bool hasInitialValues_ = false;
    bool hasArrays_ = false;
};

} // namespace cloak
