#include "tcl/fast/evaluation_stack.h"

namespace cloak::tcl::fast {

ExecStack* beginSpareStack(ExecStack*& current) {
    constexpr std::size_t words = 200;
    auto* spare = allocateForTcl<ExecStack>(words * sizeof(Tcl_Obj*));
    spare->prevPtr = spare->nextPtr = nullptr;
    spare->markerPtr = nullptr;
    Tcl_Obj** first = spare->stackWords;
    spare->tosPtr = first - 1;
    spare->endPtr = first + words - 1;
    return std::exchange(current, spare);
}

// Tcl may have added segments, and freed the first.
void endSpareStack(ExecStack*& current, ExecStack* old) {
    ExecStack* segment = std::exchange(current, old);
    while (segment->prevPtr) segment = segment->prevPtr;
    while (segment) Tcl_Free(reinterpret_cast<char*>(std::exchange(segment, segment->nextPtr)));
}

bool probeEvaluationStack(Tcl_Interp* interp) {
    constexpr std::size_t bytes = 3 * sizeof(Tcl_Obj*);
    ExecStack*& current = inner(interp)->execEnvPtr->execStackPtr;
    ExecStack* old = beginSpareStack(current);
    void* outer = TclStackAlloc(interp, bytes);
    Tcl_Obj** before = current->markerPtr;
    void* block = TclStackAlloc(interp, bytes);
    Tcl_Obj** mark = current->markerPtr;
    bool agrees = block == blockAfter(mark) && reinterpret_cast<Tcl_Obj**>(*mark) == before &&
                  static_cast<void*>(mark) == static_cast<char*>(outer) + bytes &&
                  static_cast<void*>(current->tosPtr + 1) == static_cast<char*>(block) + bytes;
    TclStackFree(interp, block);
    agrees = agrees && current->markerPtr == before && current->tosPtr == mark - 1;
    TclStackFree(interp, outer);
    endSpareStack(current, old);
    return agrees;
}

} // namespace cloak::tcl::fast
