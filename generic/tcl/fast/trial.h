// The changes of one trial. Each is made at once, where later steps see it, and noted so that it can be
// undone. A list or a dictionary that Tcl would change in place is changed in place here too, or a program
// that counts on that would take quadratic time.
#pragma once

#include "tcl/fast/leaf_code.h"

namespace cloak::tcl::fast {

class Activation;

class Trial {
public:
    static constexpr Size deepest = 8;

    // Not while anything watches commands or claims names, nor where the real calls might be refused.
    static bool mayBegin(const Interp& state) {
        return !state.tracePtr && !state.resolverPtr && !state.limit.active &&
               !(state.flags & (DELETED | CANCELED)) && state.numLevels + 2 * deepest < state.maxNestingDepth;
    }

    Trial(Tcl_Interp* owner, Trials& shared) : interp(owner), state(*inner(owner)), trials(shared) {}
    Trial(const Trial&) = delete;
    Trial& operator=(const Trial&) = delete;
    ~Trial() {
        if (count_ > 0) rollBack();
    }

    void commit();

    // Each returns false, or null, if the trial must give up. The variables outlast the trial, and allow the
    // change.
    bool write(Var& variable, Tcl_Obj* value);
    bool unset(Var& variable);
    Var* addElement(Var& array, Tcl_Obj* key);

    // LIST with COUNT elements from FIRST on replaced by ADDED. The caller has one of its references, or a
    // variable has.
    Tcl_Obj* replace(Tcl_Obj* list, Size length, Size first, Size count, Args added);
    Tcl_Obj* put(Tcl_Obj* dict, Tcl_Obj* key, Tcl_Obj* value);

    // Whether VALUE would be unshared but for the notes.
    bool isSharedOnlyHere(const Tcl_Obj* value) const { return value->refCount > 1 && isSole(value); }

    bool hasUnset(const Var& variable) const;
    // For a variable that may have just been made with NAME as its key, and stays if the trial gives up.
    void protectKey(Var& variable, Tcl_Obj* name) const;

    Value takeResult(Status status);
    Tcl_Obj* truth(bool isTrue) const { return state.execEnvPtr->constants[isTrue ? 1 : 0]; }

    Tcl_Interp* const interp;
    Interp& state;
    Trials& trials;
    Activation* current = nullptr;
    Size depth = 0;
    // With no loops, this alone bounds the work.
    Size callsLeft = 128;
    // Whether the body that has just ended has told its caller to return too.
    bool isReturning = false;

private:
    struct Change {
        enum class Kind : std::uint8_t { Written, Unset, Added, Spliced, Put };

        Kind kind;
        Var* variable;
        // A reference to the old value of a variable, which may be null, or to the list or dictionary.
        Tcl_Obj* held;
        // References to what was taken out of that, or null; and to a dictionary's key.
        Tcl_Obj* removed;
        Tcl_Obj* key;
        Size first;
        Size count;
    };
    static constexpr std::size_t mostChanges = 32;

    bool isSole(const Tcl_Obj* value) const;
    static void forget(const Change& change);
    void rollBack();

    std::size_t count_ = 0;
    Change changes_[mostChanges];
};

} // namespace cloak::tcl::fast
