#include "features/check/mentions.h"

#include "features/check/words.h"

namespace cloak::check {
namespace {

std::size_t countIn(std::string_view text, std::string_view name) {
    std::size_t count = 0;
    if (isPlainName(name)) {
        forEachName(text, [&](std::string_view each) { count += each == name ? 1 : 0; });
        return count;
    }
    for (std::size_t at = text.find(name); at != std::string_view::npos; at = text.find(name, at + 1))
        ++count;
    return count;
}

} // namespace

void Mentions::add(std::string_view text) {
    texts_.push_back(text);
    forEachName(text, [&](std::string_view name) { ++counts_[name]; });
}

std::size_t Mentions::count(std::string_view name) const {
    if (isPlainName(name)) {
        auto found = counts_.find(name);
        return found == counts_.end() ? 0 : found->second;
    }
    std::size_t all = 0;
    for (std::string_view text : texts_) all += countIn(text, name);
    return all;
}

bool Mentions::has(std::string_view name, std::string_view own) const {
    return count(name) > (own.empty() ? 0 : countIn(own, name));
}

bool Mentions::hasTwice(std::string_view name) const { return count(name) > 1; }

} // namespace cloak::check
