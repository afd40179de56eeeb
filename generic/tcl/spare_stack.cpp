#include "tcl/spare_stack.h"

#include "tcl/internals.h"

#include <algorithm>

namespace cloak::tcl {

SpareStack::SpareStack(Tcl_Interp* interp, std::size_t mostWords)
    : segment_(inner(interp)->execEnvPtr->execStackPtr) {
    // A segment without a block holds no operands, and Tcl may free it.
    if (!segment_->markerPtr) return;
    Tcl_Obj** first = segment_->tosPtr + 1;
    operands_.assign(first,
                     first + std::min(mostWords, static_cast<std::size_t>(segment_->endPtr + 1 - first)));
}

SpareStack::~SpareStack() {
    if (!operands_.empty()) std::copy(operands_.begin(), operands_.end(), segment_->tosPtr + 1);
}

} // namespace cloak::tcl
