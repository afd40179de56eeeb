// The first chance to act after a lookup: a resolver can do nothing once it has answered.
#pragma once

#include "tcl/value.h"

#include <functional>

namespace cloak::tcl {

class NextCommandWatch {
public:
    using Action = std::function<void(Args words)>;

    NextCommandWatch() = default;
    NextCommandWatch(const NextCommandWatch&) = delete;
    NextCommandWatch& operator=(const NextCommandWatch&) = delete;
    ~NextCommandWatch() { stop(); }

    // Runs ACTION once, when the next command has been looked up and is about to start. It may add
    // continuations, and must run no script. Does nothing if the watch is on already.
    void start(Tcl_Interp* interp, Action action);
    void stop();
    bool isOn() const { return trace_ != nullptr; }

private:
    Tcl_Trace trace_ = nullptr;
    Tcl_Interp* interp_ = nullptr;
    Action action_;
};

} // namespace cloak::tcl
