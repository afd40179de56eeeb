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
    const ExecStack* segment = current;
    Tcl_Obj** before = current->markerPtr;
    Tcl_Obj** top = current->tosPtr;
    void* block = TclStackAlloc(interp, bytes);
    Tcl_Obj** mark = current->markerPtr;
    // A Tcl that is built for memory checkers gives each block a segment.
    auto* link = reinterpret_cast<Tcl_Obj**>(*mark);
    bool follows = current == segment ? mark == top + 1 && link == before : !link;
    bool agrees = follows && block == blockAfter(mark) &&
                  static_cast<void*>(current->tosPtr + 1) == static_cast<char*>(block) + bytes;
    TclStackFree(interp, block);
    agrees = agrees && current == segment && current->markerPtr == before && current->tosPtr == top;
    TclStackFree(interp, outer);
    endSpareStack(current, old);
    return agrees;
}

} // namespace cloak::tcl::fast
