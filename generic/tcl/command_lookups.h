// What a value remembers of the command that it names. Tcl ties each such lookup to one namespace, and so is
// wrong in two directions for methods: it looks all the commands of a body up again whenever the receiver
// changes, and it keeps an answer that was given to one class when another asks in the same namespace.
#pragma once

#include "tcl/command.h"
#include "tcl/command_watch.h"
#include "tcl/procedure.h"

#include <list>
#include <vector>

namespace cloak::tcl {

// May spare the first use of FULLNAME, the name that COMMAND has just been given, its lookup.
void rememberCommand(Tcl_Obj* fullName, Tcl_Command command);

// Where two namespaces must give a body the same answers, its lookups may be carried from one to the other.
//
// They must if both are like a "model" namespace: no commands, no children, and the same path. The model
// itself is never used for anything, so its epoch moves only when something on that path may have changed an
// answer.
struct CommandLookups {
    // Finds the command words of PROCEDURE, which has just been compiled.
    void reset(const Procedure& procedure);

    // Before the body runs in NS. MODEL may be null.
    void carryTo(Tcl_Namespace* ns, Tcl_Namespace* model);

    // A namespace as a cached lookup knows it. It may have been freed, and is only ever compared.
    struct Identity {
        Tcl_Namespace* ns;
        std::size_t serial;
        Size epoch;
    };

    // Borrowed from the bytecode.
    std::vector<Tcl_Obj*> words;
    Identity holder{};
    // Zero unless the holder was like the model.
    Identity likeness{};
};

// A command word that need never be looked up, since it means one command in every namespace.
class BoundWord {
public:
    BoundWord() = default;
    // It reads as TEXT, and runs the command now called FULLNAME.
    BoundWord(Tcl_Interp* interp, const char* fullName, std::string_view text);

    // Where this is false, a body that is compiled now has to look the word up like any other.
    bool canBind(Tcl_Interp* interp) const;

    // Has PROCEDURE, just compiled, use it for each literal of that text which it shares with no other code.
    void bindIn(Tcl_Interp* interp, const Procedure& procedure) const;

    // Takes it out of the words of the command now running, where "info level" could hand it to other code.
    void hideIn(Args args) const {
        if (args[0] == bound_.get()) replaceFirstOf(args);
    }

private:
    void replaceFirstOf(Args args) const;

    Value bound_;
    Value unbound_;
};

// Answers that hold only for the code that asked. Tcl caches an answer after the resolver has returned, so
// they are withdrawn at the next chance: as any command starts, which is then looked up afresh if need be.
class PassingAnswers {
public:
    // A resolver is about to answer with COMMAND.
    void add(Tcl_Interp* interp, Tcl_Command command);

    // For the other ways in which the asker changes, such as a return.
    void withdraw() {
        if (watch_.isOn()) withdrawAll();
    }

private:
    [[gnu::noinline]] void withdrawAll();

    std::list<HeldCommand> commands_;
    NextCommandWatch watch_;
};

// For a resolver: whether the current frame's code is calling a command that it spells out as NAME, so that
// the value that will cache the answer is that code's own.
bool isCallingByLiteral(Tcl_Interp* interp, std::string_view name);

} // namespace cloak::tcl
