#include "tcl/spare_stack.h"

#include "tcl/fast/evaluation_stack.h"
#include "tcl/fast/mode.h"

#include <algorithm>

namespace cloak::tcl {

SpareStack::SpareStack(Tcl_Interp* interp, std::size_t mostWords)
    : current_(inner(interp)->execEnvPtr->execStackPtr), segment_(current_) {
    if (fast::isOn()) {
        fast::beginSpareStack(current_);
    } else if (segment_->markerPtr) {
        // A segment without a block holds no operands, and Tcl may free it.
        Tcl_Obj** first = segment_->tosPtr + 1;
        operands_.assign(first,
                         first + std::min(mostWords, static_cast<std::size_t>(segment_->endPtr + 1 - first)));
    }
}

SpareStack::~SpareStack() {
    if (fast::isOn()) {
        fast::endSpareStack(current_, segment_);
    } else if (!operands_.empty()) {
        std::copy(operands_.begin(), operands_.end(), segment_->tosPtr + 1);
    }
}

} // namespace cloak::tcl
