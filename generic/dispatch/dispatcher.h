// The state that dispatch keeps for one interpreter. None of it says what the current call is: that belongs
// to the frame.
#pragma once

#include "model/call.h"
#include "tcl/command_lookups.h"

namespace cloak {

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

    // See member_command.h.
    tcl::PassingAnswers passingAnswers;

private:
    struct Spare : Call {
        Spare* next;
    };
    Spare* spares_ = nullptr;
};

// Makes an engine for INTERP, with no classes yet.
Engine& startEngine(Tcl_Interp* interp);

} // namespace cloak
