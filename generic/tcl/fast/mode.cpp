#include "tcl/fast/mode.h"

#include "tcl/fast/bytecode.h"
#include "tcl/fast/command_lookups.h"
#include "tcl/fast/commands.h"
#include "tcl/fast/continuations.h"
#include "tcl/fast/evaluation_stack.h"
#include "tcl/fast/frames.h"
#include "tcl/fast/namespaces.h"

namespace cloak::tcl::fast {

bool probesAgree(Tcl_Interp* interp) {
    Tcl_Namespace* scratch = Tcl_CreateNamespace(interp, "::cloak probe", nullptr, nullptr);
    if (!scratch) return false;
    bool agree = probeFreeList(interp) && probeEvaluationStack(interp) && probeContinuations(interp) &&
                 probeInstructions() && probeFrames(interp) && probeNamespaces(scratch) &&
                 probeCommands(scratch) && probeLookups(scratch);
    Tcl_DeleteNamespace(scratch);
    return agree;
}

} // namespace cloak::tcl::fast
