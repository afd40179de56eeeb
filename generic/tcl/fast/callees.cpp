// The commands that a trial can call: those that have said how, ordinary procedures that can be tried in
// turn, Tcl's own that are functions of their words, and aliases and ensembles that lead to either of those
// last two.
#include "tcl/fast/activation.h"
#include "tcl/fast/redirection.h"

#include <algorithm>
#include <array>

namespace cloak::tcl::fast {
namespace {

constexpr std::string_view pureGlobals[] = {"concat",  "format", "join",     "lindex",   "linsert", "list",
                                            "llength", "lrange", "lreplace", "lreverse", "lsort",   "split"};
constexpr std::string_view pureMath[] = {"abs",   "acos", "asin",   "atan",   "atan2", "bool",  "ceil",
                                         "cos",   "cosh", "double", "entier", "exp",   "floor", "fmod",
                                         "hypot", "int",  "log",    "log10",  "max",   "min",   "pow",
                                         "round", "sin",  "sinh",   "sqrt",   "tan",   "tanh",  "wide"};

// Whether COMMAND is still the one that Tcl made under that name.
bool isBuiltin(const Command& command) {
    return command.cmdEpoch == 0 && command.hPtr && !command.deleteProc && !(command.*schedulingProc);
}

std::string_view nameOf(const Command& command) { return static_cast<const char*>(command.hPtr->key.string); }

template <std::size_t Count>
bool isAmong(const Command& command, const std::string_view (&names)[Count]) {
    return std::count(std::begin(names), std::end(names), nameOf(command)) > 0;
}

bool isPure(const Command& command) {
    if (!isBuiltin(command)) return false;
    std::string_view home = command.nsPtr->fullName;
    return home == "::" ? isAmong(command, pureGlobals)
                        : home == "::tcl::mathfunc" && isAmong(command, pureMath);
}

Value callPure(Trial& trial, const Command& command, Args words) {
    // It would copy what the ordinary call lets it change in place.
    if (std::any_of(words.begin() + 1, words.end(),
                    [&](const Tcl_Obj* word) { return trial.isSharedOnlyHere(word); }))
        return {};
    auto mayNameComparer = [](const Tcl_Obj* option) {
        return !option->bytes || std::string_view(option->bytes).substr(0, 2) == "-c";
    };
    if (words.size() > 2 && nameOf(command) == "lsort" &&
        std::any_of(words.begin() + 1, words.end() - 1, mayNameComparer))
        return {};
    // Some leave the result alone to mean an empty one, and an earlier constructor's may still be there.
    Tcl_ResetResult(trial.interp);
    return trial.takeResult((command.*directProc)(command.*procData, trial.interp,
                                                  static_cast<ArgCount>(words.size()), words.begin()));
}

// Drops the bodies that their procedures have let go of, whenever there are twice as many as there were.
void sweep(Trials& trials) {
    if (trials.procs.size() < 2 * trials.procsAfterSweep + 16) return;
    for (auto each = trials.procs.begin(); each != trials.procs.end();)
        each = Tcl_IsShared(each->second.body.get()) ? std::next(each) : trials.procs.erase(each);
    trials.procsAfterSweep = trials.procs.size();
}

Value callProc(Trial& trial, Proc& proc, Args words) {
    ByteCode* code = codeOf(proc.bodyPtr);
    Namespace* ns = proc.cmdPtr->nsPtr;
    if (!code || code->compileEpoch != trial.state.compileEpoch || code->nsPtr != ns ||
        code->nsEpoch != ns->resolverEpoch || code->procPtr != &proc ||
        (code->flags & TCL_BYTECODE_PRECOMPILED) || ns->compiledVarResProc)
        return {};
    // Both only rise, and the code cannot have changed unless one has, or the procedure has moved.
    std::size_t stamp = static_cast<std::size_t>(code->compileEpoch) +
                        static_cast<std::size_t>(ns->resolverEpoch) +
                        (static_cast<std::size_t>(ns->nsId) << 24U);
    auto known = trial.trials.procs.find(proc.bodyPtr);
    if (known == trial.trials.procs.end() || known->second.stamp != stamp) {
        sweep(trial.trials);
        known = trial.trials.procs
                    .insert_or_assign(proc.bodyPtr,
                                      Trials::KnownProc{proc.bodyPtr, stamp, translate(proc, *code)})
                    .first;
    }
    LeafCode* leaf = known->second.code.get();
    auto given = static_cast<std::size_t>(words.size() - 1);
    if (!leaf || (given > leaf->defaults.size() && !leaf->isVariadic)) return {};
    for (std::size_t i = given; i < leaf->defaults.size(); ++i) {
        if (!leaf->defaults[i]) return {};
    }
    return evaluate(trial, {*leaf, proc, *code, outer(ns), words, 1});
}

// Null if there is none, or if its call would be seen.
Command* commandFor(Trial& trial, Tcl_Obj* word) {
    Command* command = inner(Tcl_GetCommandFromObj(trial.interp, word));
    if (command && !(command->flags & CMD_HAS_EXEC_TRACES) && command->deleteProc) {
        if (Tcl_Command original = TclGetOriginalCommand(outer(command))) command = inner(original);
    }
    // A resolver may have begun to watch for the next command.
    bool isSeen = !command || (command->flags & (CMD_HAS_EXEC_TRACES | CMD_DYING)) || trial.state.tracePtr;
    return isSeen || trial.callsLeft-- <= 0 ? nullptr : command;
}

Value callOrdinary(Trial& trial, LeafInstruction& site, Command& command, Args words);

Value callThrough(Trial& trial, LeafInstruction& site, const Redirection& redirection, Args words) {
    constexpr Size longestPrefix = 4;
    if (redirection.prefix.size() > longestPrefix) return {};
    std::array<Value, longestPrefix> held;
    std::copy(redirection.prefix.begin(), redirection.prefix.end(), held.begin());
    Tcl_Obj* spliced[longestPrefix + LeafCode::deepestStack];
    Args rest = words.from(redirection.wordsReplaced);
    if (rest.size() > static_cast<Size>(LeafCode::deepestStack)) return {};
    std::copy(rest.begin(), rest.end(),
              std::copy(redirection.prefix.begin(), redirection.prefix.end(), spliced));

    Namespace* own = std::exchange(trial.state.varFramePtr->nsPtr, redirection.home);
    Command* target = commandFor(trial, spliced[0]);
    trial.state.varFramePtr->nsPtr = own;
    return target ? callOrdinary(trial, site, *target, {spliced, redirection.prefix.size() + rest.size()})
                  : Value();
}

// For a command that does not care by what word it was called.
Value callOrdinary(Trial& trial, LeafInstruction& site, Command& command, Args words) {
    if (!(command.*schedulingProc)) {
        if (!(command.*directProc == site.pure && command.cmdEpoch == 0) && !isPure(command)) return {};
        site.pure = command.*directProc;
        return callPure(trial, command, words);
    }
    if (std::optional<Redirection> redirection = redirectionOf(command, words))
        return callThrough(trial, site, *redirection, words);
    Proc* proc = TclIsProc(&command);
    return proc ? callProc(trial, *proc, words) : Value();
}

} // namespace

Value invoke(Trial& trial, LeafInstruction& site, Args words) {
    Command* command = commandFor(trial, words[0]);
    if (!command) return {};
    for (const Trials::Callee& callee : trial.trials.callees) {
        if (callee.proc == command->*schedulingProc) return callee.attempt(command->*procData, trial, words);
    }
    // Before Tcl 9.1, {*} keeps it from being compiled.
    bool appends = words.size() > 2 && isBuiltin(*command) && command->compileProc &&
                   !command->nsPtr->parentPtr && nameOf(*command) == "lappend";
    if (!appends) return callOrdinary(trial, site, *command, words);
    Var* variable = trial.current->named(words[1]);
    return variable ? trial.current->appendTo(*variable, words.from(2)) : nullptr;
}

} // namespace cloak::tcl::fast
