#include "model/layout.h"

#include "model/class.h"
#include "model/linearise.h"

#include <algorithm>

namespace cloak {

Layout::Layout(Class& cls) {
    for (const Scope* scope : linearise(cls)) {
        for (const Ref<Variable>& variable : scope->variables()) {
            auto slot = static_cast<std::uint32_t>(entries_.size());
            if (variable->kind == Variable::Kind::Common) continue;
            auto [place, isNew] = slots_.emplace(variable->storage.get(), slot);
            if (isNew) entries_.push_back({variable->storage, {}});
            if (Entry& entry = entries_[place->second]; !entry.initial)
                entry = {entry.storage, variable->initial, variable->startsAsArray};
            if (variable->startsAsArray) hasArrays_ = true;
            if (isNew && variable->kind == Variable::Kind::ObjectName) nameSlot_ = slot;
            if (variable->initial) hasInitialValues_ = true;
        }
    }
}

std::optional<std::uint32_t> Layout::slotOf(const Name& storage) const {
    auto found = slots_.find(&storage);
    return found == slots_.end() ? std::nullopt : std::optional(found->second);
}

bool Layout::isSameAs(const Layout& other) const {
    auto same = [](const Entry& one, const Entry& two) {
        return one.storage == two.storage && one.initial.get() == two.initial.get() &&
               one.startsAsArray == two.startsAsArray;
    };
    return nameSlot_ == other.nameSlot_ &&
           std::equal(entries_.begin(), entries_.end(), other.entries_.begin(), other.entries_.end(), same);
}

} // namespace cloak
