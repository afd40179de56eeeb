// Whether a method is worth trying. A trial that gives up has cost its work for nothing, so a body that often
// does is left alone, for twice as long each time.
#pragma once

#include <algorithm>
#include <cstdint>

namespace cloak {

class Prospects {
public:
    // The first call is never tried, for most bodies that run once are not worth reading.
    bool isDue() { return --wait_ < 0; }

    void succeeded() {
        wait_ = 0;
        credit_ = std::min(credit_ + 1, mostCredit);
        if (credit_ == mostCredit) pause_ = shortestPause;
    }
    void gaveUp() {
        credit_ -= costOfFailure;
        wait_ = credit_ < 0 ? pause_ : 0;
        if (credit_ >= 0) return;
        credit_ = costOfFailure;
        pause_ = std::min(pause_ * 2, longestPause);
    }
    void hopeless() { wait_ = INT32_MAX; }

private:
    static constexpr std::int32_t mostCredit = 16;
    static constexpr std::int32_t costOfFailure = 2;
    static constexpr std::int32_t shortestPause = 8;
    static constexpr std::int32_t longestPause = 1 << 14;

    std::int32_t wait_ = 1;
    std::int32_t credit_ = 2 * costOfFailure;
    std::int32_t pause_ = shortestPause;
};

} // namespace cloak
