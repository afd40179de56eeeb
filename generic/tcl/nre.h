// Tcl's non-recursive engine. A function "schedules" work when it may return before that work has run: its
// caller must hand the status straight back to Tcl, and put whatever comes afterwards in a continuation.
// Continuations run in the reverse of the order in which they were added, and always run, even when a
// coroutine is deleted, so they are where things are released.
#pragma once

#include "tcl/error.h"

#include <array>
#include <memory>
#include <tuple>
#include <utility>

namespace cloak::tcl {

namespace detail {

template <auto Continuation, class... Data, std::size_t... Index>
Status resume(void* data[], Tcl_Interp* interp, Status status, std::index_sequence<Index...>) {
    return guarded(interp, [&] { return Continuation(interp, status, static_cast<Data*>(data[Index])...); });
}

template <auto Continuation, class... Data>
Status resumeWith(void* data[], Tcl_Interp* interp, Status status) noexcept {
    return resume<Continuation, Data...>(data, interp, status, std::index_sequence_for<Data...>());
}

template <class Closure>
Status resumeClosure(Tcl_Interp*, Status status, Closure* closure) {
    return (*std::unique_ptr<Closure>(closure))(status);
}

struct Marker;
void addContinuation(Tcl_Interp* interp, Tcl_NRPostProc* resume, const std::array<void*, 4>& data);
Marker* topContinuation(Tcl_Interp* interp);
Status runContinuations(Tcl_Interp* interp, Status status, Marker* until);

} // namespace detail

// Adds Continuation(interp, status, data...), which takes up to four pointers and allocates nothing of ours.
template <auto Continuation, class... Data>
void then(Tcl_Interp* interp, Data*... data) {
    static_assert(sizeof...(Data) <= 4);
    detail::addContinuation(interp, detail::resumeWith<Continuation, Data...>, {data...});
}

// Adds CLOSURE(status), which keeps its captures until it has run.
template <class Closure>
void thenRun(Tcl_Interp* interp, Closure closure) {
    then<detail::resumeClosure<Closure>>(interp, new Closure(std::move(closure)));
}

// Keeps VALUE until what is scheduled next has finished.
void keepUntilDone(Tcl_Interp* interp, Tcl_Obj* value);

// The words of FIRST and then of REST, which last until what is scheduled next has finished.
Args spliceUntilDone(Tcl_Interp* interp, Args first, Args rest);

// Fails, as the next command would, if commands are nested too deeply or the interpreter has been deleted.
Status checkNesting(Tcl_Interp* interp);

// Counts as one level of command nesting. A tailcall from what is scheduled next runs here, before the
// continuations that were added earlier. The result may be lost.
void addTailcallPoint(Tcl_Interp* interp);

// Finishes whatever SCHEDULE starts, on the C stack. Nothing inside can yield.
template <class Schedule>
Status runNow(Tcl_Interp* interp, Schedule schedule) {
    detail::Marker* marker = detail::topContinuation(interp);
    addTailcallPoint(interp);
    return detail::runContinuations(interp, guarded(interp, schedule), marker);
}

// Runs the command WORDS in the current frame, to its end.
inline Status evalNow(Tcl_Interp* interp, const List& words) {
    Args items = words.items();
    return Tcl_EvalObjv(interp, items.size(), items.begin(), 0);
}

inline Status evalGlobally(Tcl_Interp* interp, std::string_view script) {
    return Tcl_EvalEx(interp, script.data(), static_cast<Size>(script.size()), TCL_EVAL_GLOBAL);
}

// Schedules the command WORDS, which the caller keeps alive, in place of the command now running: it adds no
// line to errorInfo. Its name is looked up in LOOKUP, if given.
Status scheduleInPlace(Tcl_Interp* interp, Args words, Tcl_Namespace* lookup = nullptr);

// The same, with the command given, whatever the first word says.
Status scheduleInPlace(Tcl_Interp* interp, Tcl_Command command, Args words);

// Schedules PREFIX and then the words of ORIGINAL from position SKIP on, looked up in LOOKUP, in place of
// ORIGINAL. It is spliceUntilDone, rewriteUsage and scheduleInPlace in one, for a third of the continuations.
Status scheduleForwarded(Tcl_Interp* interp, Args prefix, Args original, Size skip, Tcl_Namespace* lookup);

// Schedules WORDS in place, ignoring whatever their first word remembers about its command.
Status scheduleAfresh(Tcl_Interp* interp, Args words);

// Makes "wrong # args" from what is scheduled next show the first REMOVED words of ORIGINAL in place of its
// own first INSERTED.
void rewriteUsage(Tcl_Interp* interp, Args original, Size removed, Size inserted);

// Makes "wrong # args" from what runs next show its own words.
void forgetRewrittenUsage(Tcl_Interp* interp);

// Identifies the main line of an interpreter, or one coroutine.
struct Fiber;
Fiber* currentFiber(Tcl_Interp* interp);

// Whether the current fiber is a coroutine that has been deleted, and is only running its continuations.
bool isAbandoned(Tcl_Interp* interp);

// During its life, scripts can run in an abandoned fiber, and a little beyond the limit on nesting.
class LastChance {
public:
    explicit LastChance(Tcl_Interp* interp);
    LastChance(const LastChance&) = delete;
    LastChance& operator=(const LastChance&) = delete;
    ~LastChance();

    // Whether one would make any difference now.
    static bool isNeeded(Tcl_Interp* interp);

private:
    Tcl_Interp* interp_;
    bool wasAbandoned_;
    Size borrowedLevels_;
};

// The fiber that last resumed FIBER, which is running; null for the main line.
Fiber* resumerOf(Fiber* fiber);

// Finishes whatever SCHEDULE starts, on the C stack. Methods that call each other this way may run no command
// in between, so the limit on nesting is checked here.
template <class Schedule>
Status runNested(Tcl_Interp* interp, Schedule schedule) {
    return runNow(interp, [&] { return checkNesting(interp) == TCL_OK ? schedule() : TCL_ERROR; });
}

} // namespace cloak::tcl
