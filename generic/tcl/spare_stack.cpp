#include "tcl/spare_stack.h"

#include "tcl/internals.h"

#include <utility>

namespace cloak::tcl {

SpareStack::SpareStack(Tcl_Interp* interp)
    : current_(inner(interp)->execEnvPtr->execStackPtr), saved_(current_) {
    constexpr std::size_t words = 200;
    void* memory = Tcl_Alloc(sizeof(ExecStack) + words * sizeof(Tcl_Obj*));
    current_ = static_cast<ExecStack*>(memory);
    current_->prevPtr = current_->nextPtr = nullptr;
    current_->markerPtr = nullptr;
    Tcl_Obj** first = current_->stackWords;
    current_->tosPtr = first - 1;
    current_->endPtr = first + words - 1;
}

// Tcl may have added segments, and freed the first.
SpareStack::~SpareStack() {
    ExecStack* segment = std::exchange(current_, saved_);
    while (segment->prevPtr) segment = segment->prevPtr;
    while (segment) Tcl_Free(reinterpret_cast<char*>(std::exchange(segment, segment->nextPtr)));
}

} // namespace cloak::tcl
