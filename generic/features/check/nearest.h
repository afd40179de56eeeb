// The name that a mistyped one was meant to be.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace cloak::check {

class Nearest {
public:
    explicit Nearest(std::string_view name) : name_(name), distance_(name.size() / 3 + 2) {}

    void consider(std::string_view candidate);
    // How many slips of typing it is away.
    std::optional<std::size_t> distance() const {
        return best_.empty() ? std::nullopt : std::optional(distance_);
    }
    // Whether it is, and the name is long enough for that to be no chance.
    bool isOneSlipAway() const { return distance() == 1U && name_.size() >= 4; }
    std::string_view best() const { return best_; }
    // The end of a message that offers it, or nothing if none is near.
    std::string suggestion() const;

private:
    std::string_view name_;
    std::string_view best_;
    std::size_t distance_;
};

} // namespace cloak::check
