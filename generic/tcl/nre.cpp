#include "tcl/nre.h"

#include "tcl/evaluation_stack.h"
#include "tcl/recycling.h"

#include <atomic>

namespace cloak::tcl {
namespace {

// The continuation that ends every command. Tcl recognises it by address, and does not export it.
std::atomic<Tcl_NRPostProc*> endOfCommand;

Status releaseKeptValue(Tcl_Interp*, Status status, Tcl_Obj* value) {
    releaseValue(value);
    return status;
}

Status releaseSpliced(Tcl_Interp* interp, Status status, Tcl_Obj** words) {
    for (Tcl_Obj** word = words; *word; ++word) releaseValue(*word);
    popBlock(interp, words);
    return status;
}

Status endRewrite(Tcl_Interp* interp, Status status) {
    forgetRewrittenUsage(interp);
    return status;
}

// Tcl clears this only if it gets as far as looking the command up.
Status forgetLookup(Tcl_Interp* interp, Status status) {
    inner(interp)->lookupNsPtr = nullptr;
    return status;
}

// On the evaluation stack, with a null at the end.
Tcl_Obj** splice(Tcl_Interp* interp, Args first, Args rest) {
    auto count = static_cast<std::size_t>(first.size()) + static_cast<std::size_t>(rest.size());
    auto* words = static_cast<Tcl_Obj**>(pushBlock(interp, (count + 1) * sizeof(Tcl_Obj*)));
    Tcl_Obj** next = words;
    for (Args part : {first, rest}) {
        for (Tcl_Obj* word : part) retainValue(*next++ = word);
    }
    *next = nullptr;
    return words;
}

template <bool EndsRewrite>
Status endForwarded(Tcl_Interp* interp, Status status, Tcl_Obj** words) {
    if (EndsRewrite) forgetRewrittenUsage(interp);
    return releaseSpliced(interp, forgetLookup(interp, status), words);
}

} // namespace

void detail::addContinuation(Tcl_Interp* interp, Tcl_NRPostProc* resume, const std::array<void*, 4>& data) {
    static_assert(sizeof(NRE_callback) <= sizeof(Tcl_Obj));
    AllocCache* list = freeListOf(interp);
    if (!list) return Tcl_NRAddCallback(interp, resume, data[0], data[1], data[2], data[3]);
    TOP_CB(interp) =
        new (takeCell(*list)) NRE_callback{resume, {data[0], data[1], data[2], data[3]}, TOP_CB(interp)};
}

detail::Marker* detail::topContinuation(Tcl_Interp* interp) {
    return reinterpret_cast<Marker*>(TOP_CB(interp));
}

Status detail::runContinuations(Tcl_Interp* interp, Status status, Marker* until) {
    return TclNRRunCallbacks(interp, status, reinterpret_cast<NRE_callback*>(until));
}

void keepUntilDone(Tcl_Interp* interp, Tcl_Obj* value) {
    retainValue(value);
    then<releaseKeptValue>(interp, value);
}

Args spliceUntilDone(Tcl_Interp* interp, Args first, Args rest) {
    Tcl_Obj** words = splice(interp, first, rest);
    then<releaseSpliced>(interp, words);
    return {words, first.size() + rest.size()};
}

Status checkNesting(Tcl_Interp* interp) {
    if (Tcl_InterpDeleted(interp)) {
        const char* message = "attempt to call eval in deleted interpreter";
        return fail(interp, {"TCL", "IDELETE", message}, {message});
    }
    if (inner(interp)->numLevels <= inner(interp)->maxNestingDepth) return TCL_OK;
    return fail(interp, {"TCL", "LIMIT", "STACK"}, {"too many nested evaluations (infinite loop?)"});
}

void prepareTailcallPoints(Tcl_Interp* interp) {
    NRE_callback* root = TOP_CB(interp);
    Status status = TclNREvalObjv(interp, 0, nullptr, TCL_EVAL_NOERR, nullptr);
    NRE_callback* first = TOP_CB(interp);
    while (first->nextPtr != root) first = first->nextPtr;
    endOfCommand.store(first->procPtr, std::memory_order_relaxed);
    TclNRRunCallbacks(interp, status, root);
}

void addTailcallPoint(Tcl_Interp* interp) {
    detail::addContinuation(interp, endOfCommand.load(std::memory_order_relaxed), {});
    inner(interp)->numLevels++;
}

Status scheduleInPlace(Tcl_Interp* interp, Args words, Tcl_Namespace* lookup) {
    inner(interp)->lookupNsPtr = lookup ? inner(lookup) : inner(interp)->varFramePtr->nsPtr;
    then<forgetLookup>(interp);
    return TclNREvalObjv(interp, words.size(), words.begin(), TCL_EVAL_NOERR, nullptr);
}

Status scheduleInPlace(Tcl_Interp* interp, Tcl_Command command, Args words) {
    return TclNREvalObjv(interp, words.size(), words.begin(), TCL_EVAL_NOERR | TCL_EVAL_INVOKE,
                         inner(command));
}

Status scheduleForwarded(Tcl_Interp* interp, Args prefix, Args original, Size skip, Tcl_Namespace* lookup) {
    Tcl_Obj** words = splice(interp, prefix, original.from(skip));
    if (TclInitRewriteEnsemble(interp, skip, prefix.size(), original.begin())) {
        then<endForwarded<true>>(interp, words);
    } else {
        then<endForwarded<false>>(interp, words);
    }
    inner(interp)->lookupNsPtr = inner(lookup);
    return TclNREvalObjv(interp, prefix.size() + original.size() - skip, words, TCL_EVAL_NOERR, nullptr);
}

Status scheduleAfresh(Tcl_Interp* interp, Args words) {
    Value fresh(textOf(words[0]));
    Tcl_Obj* first = fresh;
    return scheduleInPlace(interp, spliceUntilDone(interp, {&first, 1}, words.from(1)));
}

void rewriteUsage(Tcl_Interp* interp, Args original, Size removed, Size inserted) {
    if (TclInitRewriteEnsemble(interp, removed, inserted, original.begin())) then<endRewrite>(interp);
}

void forgetRewrittenUsage(Tcl_Interp* interp) { TclResetRewriteEnsemble(interp, 1); }

Fiber* currentFiber(Tcl_Interp* interp) { return reinterpret_cast<Fiber*>(inner(interp)->execEnvPtr); }

bool isAbandoned(Tcl_Interp* interp) { return inner(interp)->execEnvPtr->rewind != 0; }

Fiber* resumerOf(Fiber* fiber) {
    CoroutineData* coroutine = reinterpret_cast<ExecEnv*>(fiber)->corPtr;
    return coroutine ? reinterpret_cast<Fiber*>(coroutine->callerEEPtr) : nullptr;
}

} // namespace cloak::tcl
