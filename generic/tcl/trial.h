// Running a short body at once, in place of calling it. Most of a call's cost is Tcl's protocol, so the gain
// is in not making it: no trampoline, no bytecode engine, and none of that either for the calls that the body
// makes.
//
// A trial runs no script, and notes each change that it makes. At anything that it does not know, that could
// fail, or that a trace could see, it gives up and takes its changes back, and the ordinary call then runs
// from the start. So no one can tell. Where imitations are off, no body has leaf code and no trial begins.
#pragma once

#include "tcl/command.h"
#include "tcl/procedure.h"

#include <unordered_map>

namespace cloak::tcl {

namespace fast {
struct LeafCode;
class Trial;
} // namespace fast
using Trial = fast::Trial;
using LeafCode = std::shared_ptr<fast::LeafCode>;

// Null if no way through PROCEDURE, which has run, could be tried. It holds for as long as the bytecode does.
LeafCode leafCodeOf(const Procedure& procedure);

// What the trials of one interpreter share.
class Trials {
public:
    using Attempt = Value(void* owner, Trial&, Args);
    struct Callee {
        CommandProc* proc;
        Attempt* attempt;
    };
    struct KnownProc {
        Value body;
        std::size_t stamp;
        LeafCode code;
    };

    // Lets trials call each command whose handler is Handler, through Try(owner, trial, args). That runs no
    // script, changes nothing that the ordinary call would not change in the same way, and returns null to
    // give up.
    template <auto Handler, auto Try>
    void allow() {
        callees.push_back({procsOf<Handler>().scheduling, [](void* owner, Trial& trial, Args args) {
                               return Try(*static_cast<detail::OwnerOf<Handler>*>(owner), trial, args);
                           }});
    }

    std::vector<Callee> callees;
    // The ordinary procedures that trials have called, by their bodies.
    std::unordered_map<const Tcl_Obj*, KnownProc> procs;
    std::size_t procsAfterSweep = 0;
};

// One body, about to be tried on arguments that it accepts.
struct LeafCall {
    static constexpr std::size_t mostLocals = 32;

    template <class Context>
    LeafCall(const LeafCode& leaf, const Procedure& body, Tcl_Namespace* home, const Context& owner,
             Args words, Size skipped)
        : LeafCall(*leaf, *body.proc(), *body.code(), home, words, skipped) {
        mark = Context::frameMark;
        context = const_cast<Context*>(&owner);
    }
    LeafCall(fast::LeafCode& leaf, ::Proc& body, ::ByteCode& compiled, Tcl_Namespace* home, Args words,
             Size skipped)
        : code(leaf), proc(body), bytecode(compiled), ns(home), args(words), skip(skipped) {}

    // At most once for each local.
    void link(Size local, Tcl_Var variable) { links[linkCount++] = {local, variable}; }

    struct Link {
        Size local;
        Tcl_Var variable;
    };

    fast::LeafCode& code;
    ::Proc& proc;
    ::ByteCode& bytecode;
    Tcl_Namespace* ns;
    Args args;
    Size skip;
    FrameMark mark{};
    void* context = nullptr;
    std::size_t linkCount = 0;
    Link links[mostLocals];
};

// How the body ended, with the interpreter's result set; nullopt if the trial gave up.
std::optional<Status> tryCall(Tcl_Interp* interp, Trials& trials, const LeafCall& call);

// The rest is for use inside a trial, where the current frame is that of the body being tried.

// The result, or null.
Value tryCall(Trial& trial, const LeafCall& call);

// The interpreter's result after a call that ended in STATUS, or null if that is not success.
Value takeResult(Trial& trial, Status status);

// As linkVariable. False means that the trial must give up.
bool tryLinking(Trial& trial, Tcl_Var variable, Tcl_Obj* name);

Value emptyResult(Trial& trial);

} // namespace cloak::tcl
