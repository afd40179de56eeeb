#include "tcl/nre.h"

#include "tcl/fast/continuations.h"
#include "tcl/fast/evaluation_stack.h"
#include "tcl/fast/mode.h"

namespace cloak::tcl {
namespace {

constexpr Size spareLevels = 100;
thread_local bool isBorrowing = false;

Status releaseKeptValue(Tcl_Interp*, Status status, Tcl_Obj* value) {
    releaseValue(value);
    return status;
}

Status releaseSpliced(Tcl_Interp* interp, Status status, Tcl_Obj** words) {
    for (Tcl_Obj** word = words; *word; ++word) releaseValue(*word);
    if (fast::isOn()) {
        fast::popBlock(interp, words);
    } else {
        TclStackFree(interp, words);
    }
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
    std::size_t bytes = (count + 1) * sizeof(Tcl_Obj*);
    auto* words = static_cast<Tcl_Obj**>(fast::isOn() ? fast::pushBlock(interp, bytes)
                                                      : TclStackAlloc(interp, static_cast<Size>(bytes)));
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
    if (fast::isOn()) return fast::addContinuation(interp, resume, data);
    Tcl_NRAddCallback(interp, resume, data[0], data[1], data[2], data[3]);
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

// Starts a command of no words, and runs all of it but its end. What that refuses, the next command will.
void addTailcallPoint(Tcl_Interp* interp) {
    if (fast::isOn()) return fast::addTailcallPoint(interp);
    NRE_callback* below = TOP_CB(interp);
    int cancellation = inner(interp)->flags & CANCELED;
    Status status = TclNREvalObjv(interp, 0, nullptr, TCL_EVAL_NOERR, nullptr);
    if (TclNRRunCallbacks(interp, status, oldestAbove(interp, below)) == TCL_OK) return;
    Tcl_ResetResult(interp);
    inner(interp)->flags |= cancellation;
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

// The levels are lent only where few are left, and never twice over, so runaway recursion still ends.
LastChance::LastChance(Tcl_Interp* interp)
    : interp_(interp), wasAbandoned_(std::exchange(inner(interp)->execEnvPtr->rewind, 0) != 0),
      borrowedLevels_(0) {
    Interp& state = *inner(interp);
    if (state.numLevels <= state.maxNestingDepth - spareLevels || isBorrowing) return;
    isBorrowing = true;
    borrowedLevels_ = spareLevels;
    state.maxNestingDepth += borrowedLevels_;
}

bool LastChance::isNeeded(Tcl_Interp* interp) {
    const Interp& state = *inner(interp);
    return isAbandoned(interp) || (!isBorrowing && state.numLevels > state.maxNestingDepth - spareLevels);
}

LastChance::~LastChance() {
    Interp& state = *inner(interp_);
    if (wasAbandoned_) state.execEnvPtr->rewind = 1;
    if (borrowedLevels_ == 0) return;
    isBorrowing = false;
    if (state.maxNestingDepth > borrowedLevels_) state.maxNestingDepth -= borrowedLevels_;
}

Fiber* resumerOf(Fiber* fiber) {
    CoroutineData* coroutine = reinterpret_cast<ExecEnv*>(fiber)->corPtr;
    return coroutine ? reinterpret_cast<Fiber*>(coroutine->callerEEPtr) : nullptr;
}

} // namespace cloak::tcl
