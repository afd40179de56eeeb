#include "tcl/fast/evaluation_stack.h"

namespace cloak::tcl::fast {

bool probeEvaluationStack(Tcl_Interp* interp) {
    constexpr std::size_t bytes = 3 * sizeof(Tcl_Obj*);
    ExecStack*& current = inner(interp)->execEnvPtr->execStackPtr;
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
    return agrees;
}

} // namespace cloak::tcl::fast
