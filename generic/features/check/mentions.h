// How often each name stands in some texts, comments included.
#pragma once

#include <string_view>
#include <unordered_map>
#include <vector>

namespace cloak::check {

class Mentions {
public:
    void add(std::string_view text);

    // OWN is a text that has been added, and does not count.
    bool has(std::string_view name, std::string_view own = {}) const;
    bool hasTwice(std::string_view name) const;

private:
    std::size_t count(std::string_view name) const;

    std::vector<std::string_view> texts_;
    std::unordered_map<std::string_view, std::size_t> counts_;
};

} // namespace cloak::check
