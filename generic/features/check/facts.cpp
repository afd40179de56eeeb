#include "features/check/facts.h"

#include <algorithm>

namespace cloak::check {

bool NameGuesses::mayHave(std::string_view name) const {
    return names.count(name) > 0 ||
           std::any_of(patterns.begin(), patterns.end(),
                       [&](const Pattern& pattern) { return pattern.matches(name); });
}

bool NameGuesses::shows(std::string_view name) const {
    return names.count(name) > 0 ||
           std::any_of(patterns.begin(), patterns.end(),
                       [&](const Pattern& pattern) { return pattern.matches(name) && !pattern.matches(""); });
}

void NameGuesses::add(const Word& word) {
    if (std::optional<std::string_view> name = word.literal()) {
        names.insert(*name);
    } else if (Pattern pattern = word.pattern(); pattern.matches("")) {
        addAny();
    } else if (patterns.empty() || !patterns.front().matches("")) {
        patterns.push_back(pattern);
    }
}

void NameGuesses::addAllIn(const Word& word) {
    for (std::string_view text : word.texts()) {
        names.insert(text);
        forEachName(text, [&](std::string_view name) {
            if (name.data() == text.data() || name.data()[-1] != '$') names.insert(name);
        });
    }
}

void NameGuesses::add(const NameGuesses& others) {
    names.insert(others.names.begin(), others.names.end());
    for (const Pattern& pattern : others.patterns) {
        auto isIt = [&](const Pattern& each) {
            return each.prefix == pattern.prefix && each.suffix == pattern.suffix;
        };
        if (std::none_of(patterns.begin(), patterns.end(), isIt)) patterns.push_back(pattern);
    }
}

} // namespace cloak::check
