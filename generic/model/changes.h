// Repeating on one state the change that led from a second to a third. This is how what one file did to a
// class is done again to a new version of that class.
#pragma once

#include "model/name.h"

#include <algorithm>
#include <vector>

namespace cloak {

// Values that were copied from one another are the same, and others are not, whatever their text.
inline void applyChange(Value& now, const Value& before, const Value& after) {
    if (before.get() != after.get()) now = after;
}

// For a list of items that MATCH tells apart. One that ISSAME as its match before has not been changed.
template <class Item, class Match, class IsSame>
void applyChange(std::vector<Item>& now, const std::vector<Item>& before, const std::vector<Item>& after,
                 Match match, IsSame isSame) {
    auto find = [&](auto& items, const Item& wanted) {
        return std::find_if(items.begin(), items.end(),
                            [&](const Item& each) { return match(each, wanted); });
    };
    for (const Item& old : before) {
        auto present = find(after, old) == after.end() ? find(now, old) : now.end();
        if (present != now.end()) now.erase(present);
    }
    for (const Item& item : after) {
        auto old = find(before, item);
        if (old != before.end() && isSame(*old, item)) continue;
        auto present = find(now, item);
        if (present == now.end()) {
            now.push_back(item);
        } else {
            *present = item;
        }
    }
}

template <class T>
void applyChange(std::vector<Ref<T>>& now, const std::vector<Ref<T>>& before,
                 const std::vector<Ref<T>>& after) {
    applyChange(now, before, after, std::equal_to<>(), std::equal_to<>());
}

} // namespace cloak
