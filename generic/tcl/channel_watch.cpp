#include "tcl/channel_watch.h"

#include "tcl/error.h"

namespace cloak::tcl {

ChannelWatch::ChannelWatch(Tcl_Interp* interp, Tcl_Obj* name, Tcl_Channel channel)
    : interp_(interp), name_(name), channel_(channel) {
    Tcl_CreateCloseHandler(channel, noticeClosing, channelsShare_);
}

ChannelWatch::~ChannelWatch() {
    if (!isHere()) return;
    Tcl_DeleteCloseHandler(channel_, noticeClosing, channelsShare_);
    delete channelsShare_;
}

bool ChannelWatch::isHere() const {
    if (isClosed() || Tcl_InterpDeleted(interp_)) return false;
    SavedResult saved(interp_);
    return Tcl_GetChannel(interp_, name_.chars(), nullptr) == channel_;
}

void ChannelWatch::noticeClosing(void* flag) noexcept {
    **std::unique_ptr<Flag>(static_cast<Flag*>(flag)) = true;
}

} // namespace cloak::tcl
