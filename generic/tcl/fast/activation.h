// One body under trial. It has a real frame, on the C stack, so that lookups and questions about the current
// call get their usual answers. No script can come to see that frame, since none runs.
#pragma once

#include "tcl/fast/trial.h"

namespace cloak::tcl::fast {

class Activation {
public:
    Activation(Trial& trial, const LeafCall& call);
    Activation(const Activation&) = delete;
    Activation& operator=(const Activation&) = delete;
    ~Activation();

    // Null if the trial must give up, as it must wherever one of the others gives null or false.
    Value run();

    bool link(Var* variable, Tcl_Obj* name);
    // The variable that NAME, a scalar's, means here, if that exists.
    Var* named(Tcl_Obj* name);
    Tcl_Obj* appendTo(Var& variable, Args items);

private:
    Var& local(int index) { return endOfLinks(&locals_[index]); }
    bool linkLocal(Size index, Var* variable);
    bool isLocal(const Var& variable) const {
        return &variable >= locals_ && &variable < locals_ + LeafCall::mostLocals;
    }
    Tcl_Obj* store(Var& variable, Tcl_Obj* value);
    Tcl_Obj* increment(Var& variable, std::optional<Tcl_WideInt> amount);
    bool unset(Var& variable, bool complains);
    Tcl_Obj* onElement(const LeafInstruction& instruction);
    Tcl_Obj* onVariable(const LeafInstruction& instruction);
    bool declare(const LeafInstruction& instruction);
    bool expand();

    void push(Tcl_Obj* value) { retainValue(*top_++ = value); }
    void pop() { releaseValue(*--top_); }
    Args topmost(Size count) const { return {top_ - count, count}; }
    // Puts RESULT, if it is not null, in the place of COUNT values.
    [[gnu::always_inline]] bool replaceTop(Size count, Tcl_Obj* result) {
        if (!result) return false;
        retainValue(result);
        while (count-- > 0) pop();
        *top_++ = result;
        return true;
    }

    Trial& trial_;
    LeafCode& code_;
    Activation* const outer_;
    const Size localCount_;
    CallFrame frame_;
    // Whether a lookup by name could miss a local: a link that is no compiled local, or any if Tcl has yet to
    // cache their names.
    bool hasUnseenLocals_;
    Tcl_Obj** top_ = stack_;
    Var locals_[LeafCall::mostLocals];
    Tcl_Obj* stack_[LeafCode::deepestStack];
};

Value evaluate(Trial& trial, const LeafCall& call);

// Calls the command WORDS from the instruction SITE, if a trial may.
Value invoke(Trial& trial, LeafInstruction& site, Args words);

} // namespace cloak::tcl::fast
