// The state that dispatch keeps for one interpreter. None of it says what the current call is: that belongs
// to the frame.
#pragma once

#include "dispatch/former_access.h"
#include "dispatch/lost_callbacks.h"
#include "model/call.h"
#include "tcl/command_lookups.h"

namespace cloak {

class Reloading;
class ScriptMethod;

class Dispatcher final : public Attachment {
public:
    Dispatcher() = default;
    Dispatcher(const Dispatcher&) = delete;
    Dispatcher& operator=(const Dispatcher&) = delete;
    ~Dispatcher() override;

    static Dispatcher& of(const Engine& engine) { return static_cast<Dispatcher&>(*engine.dispatcher); }

    // A copy of CALL that lasts until it is given back. Spare ones are kept, so that a call allocates
    // nothing.
    Call* lend(const Call& call) {
        Spare* spare = spares_ ? std::exchange(spares_, spares_->next) : new Spare;
        return &(static_cast<Call&>(*spare) = call);
    }
    void takeBack(Call* call);

    // For each object on which a fiber is running a filtered call: whether that call is still in its filters.
    using FilterKey = std::pair<const Object*, const tcl::Fiber*>;
    struct FilterKeyHash {
        std::size_t operator()(const FilterKey& key) const;
    };
    tsl::robin_map<FilterKey, bool, FilterKeyHash> inFilter;

    // The method whose body is being compiled, which is when Tcl first asks about its commands.
    const ScriptMethod* compiling = nullptr;

    // What an object's namespace starts out like, until that is deleted; see tcl/command_lookups.h.
    Tcl_Namespace* model = nullptr;

    // See my.h.
    Tcl_Command sharedMy = nullptr;
    tcl::BoundWord sharedMyWord;
    // Whether a program's own "myclass" comes before an object's.
    bool myClassYields = false;

    // If set, gives the command, or null, that comes before the one of that name among the class helpers.
    Tcl_Command (*beforeClassHelpers)(Tcl_Interp*, const char* name) = nullptr;

    LostCallbacks lostCallbacks;
    FormerAccess formerAccess;
    // See redefinition.h.
    Reloading* reloading = nullptr;
    const Value clonedWord{"<cloned>"};

    // See member_command.h.
    tcl::PassingAnswers passingAnswers;
    Tcl_Command tailcall = nullptr;
    // The first word of the last tail call of a class procedure, whose access has been checked.
    Value admittedWord;

private:
    struct Spare : Call {
        Spare* next;
    };
    Spare* spares_ = nullptr;
};

// Tcl asks only the global namespace about absolute names, so that is left alone until a class procedure or a
// lost callback needs it.
void watchAbsoluteNames(Engine& engine);

// Makes an engine for INTERP, with no classes yet.
Engine& startEngine(Tcl_Interp* interp);

} // namespace cloak
