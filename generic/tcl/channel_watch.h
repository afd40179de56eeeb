// Tells whether one channel has been closed, which its name cannot: Tcl gives that to the next.
#pragma once

#include "tcl/value.h"

#include <atomic>
#include <memory>

namespace cloak::tcl {

class ChannelWatch {
public:
    // CHANNEL is what NAME means in INTERP.
    ChannelWatch(Tcl_Interp* interp, Tcl_Obj* name, Tcl_Channel channel);
    ChannelWatch(const ChannelWatch&) = delete;
    ChannelWatch& operator=(const ChannelWatch&) = delete;
    ~ChannelWatch();

    bool isClosed() const { return *isClosed_; }
    // Whether it is open, and has not moved to another interpreter.
    bool isHere() const;

private:
    using Flag = std::shared_ptr<std::atomic<bool>>;
    static void noticeClosing(void* flag) noexcept;

    Tcl_Interp* const interp_;
    const Value name_;
    Tcl_Channel channel_;
    // The channel has a share in it, since it may be closed in another thread, when this has gone.
    const Flag isClosed_ = std::make_shared<std::atomic<bool>>(false);
    Flag* const channelsShare_ = new Flag(isClosed_);
};

} // namespace cloak::tcl
