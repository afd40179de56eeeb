#include "features/check/nearest.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace cloak::check {
namespace {

// Insertions, deletions, substitutions and swaps of neighbours. The answer is exact only below LIMIT.
std::size_t slipsBetween(std::string_view one, std::string_view other, std::size_t limit) {
    std::vector<std::size_t> older(other.size() + 1);
    std::vector<std::size_t> old(other.size() + 1);
    std::vector<std::size_t> row(other.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= one.size(); ++i) {
        older.swap(old);
        old.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= other.size(); ++j) {
            row[j] =
                std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (one[i - 1] == other[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1])
                row[j] = std::min(row[j], older[j - 2] + 1);
        }
        if (*std::min_element(row.begin(), row.end()) >= limit) return limit;
    }
    return row.back();
}

} // namespace

void Nearest::consider(std::string_view candidate) {
    constexpr std::size_t longest = 200;
    std::size_t gap = std::max(candidate.size(), name_.size()) - std::min(candidate.size(), name_.size());
    if (gap >= distance_ || name_.size() > longest || candidate == name_ || candidate.substr(0, 1) == "<")
        return;
    std::size_t slips = slipsBetween(name_, candidate, distance_);
    if (slips >= distance_ || slips >= std::max(candidate.size(), name_.size())) return;
    best_ = candidate;
    distance_ = slips;
}

std::string Nearest::suggestion() const {
    return best_.empty() ? "" : "; did you mean \"" + std::string(best_) + "\"?";
}

} // namespace cloak::check
