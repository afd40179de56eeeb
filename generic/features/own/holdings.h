// What an object or a frame owns. A thing has one owner, and leaves that before it is released, so nothing is
// released twice. Nothing tells an owner that a thing has gone by other means: watching for that would slow
// the commands that programs use for it. Each thing can tell when it is asked, and an owner asks whenever its
// things have doubled.
#pragma once

#include "model/object.h"

#include <map>

namespace cloak::own {

class Holdings;
class Thing;

// Where one of several activities that can nest stands among those of its own coroutine.
class Nesting {
public:
    // NEWEST is kept up to date from now on.
    Nesting(Tcl_Interp* interp, Nesting*& newest)
        : newest_(newest), fiber_(tcl::currentFiber(interp)),
          outer_(newest && newest->fiber_ == fiber_ ? newest : nullptr),
          outermost_(outer_ ? outer_->outermost_ : this), depth_(outer_ ? outer_->depth_ + 1 : 0) {
        newest = this;
    }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { newest_ = outer_; }

    // Call when it goes on, for a coroutine may have run meanwhile.
    void resume() { newest_ = this; }
    Nesting& outermost() const { return *outermost_; }
    unsigned depth() const { return depth_; }

private:
    Nesting*& newest_;
    tcl::Fiber* const fiber_;
    Nesting* const outer_;
    Nesting* const outermost_;
    const unsigned depth_;
};

// What an interpreter keeps about all of its owners.
struct Ledger : Counted<Ledger> {
    explicit Ledger(Engine& owner) : engine(owner) {}
    static Ledger& of(Engine& engine);

    Engine& engine;
    // Objects by their commands, and other things by the words that were returned for them, oldest first.
    tsl::robin_map<Tcl_Command, Thing*> byCommand;
    using ByHandle = std::multimap<std::string, Thing*, std::less<>>;
    ByHandle byHandle;
    tsl::robin_map<const Tcl_CallFrame*, Holdings*> byFrame;
    Nesting* newestRelease = nullptr;
    Nesting* newestEmission = nullptr;

    const Value after{"::after"};
    const Value cancel{"cancel"};
    const Value destroy{"destroy"};
};

class Thing : public Link, public Counted<Thing> {
public:
    enum class Kind : std::uint8_t { After, Bind, Channel, Cleanup, Listen, Object, Trace, Window };

    explicit Thing(Kind sort) : kind(sort) {}
    virtual ~Thing() = default;

    // May run scripts.
    virtual bool isGone() const = 0;
    // The same, for things that can be alike. NEWER counts, by any text, those that have been asked before.
    using Tally = std::map<std::string, std::size_t>;
    virtual bool isGoneBeside(Tally& /*newer*/) const { return isGone(); }
    // Schedules its release, unless it has gone. The caller keeps it in memory, and has made the global frame
    // current.
    virtual Status scheduleRelease(Ledger& ledger) = 0;

    // For an object.
    virtual Tcl_Command command() const { return nullptr; }

    // Whether no other thing can have its handle.
    bool isUnique() const { return kind != Kind::Bind && kind != Kind::Cleanup && kind != Kind::Trace; }
    // The very value that was returned for it; null for an object.
    Tcl_Obj* handle() const { return handle_; }
    Holdings* owner() const { return owner_; }
    // Takes it from its owner, if it has one, and so may free it. Runs no script.
    void forget();

    const Kind kind;

protected:
    virtual void forgotten() {}

private:
    friend class Holdings;

    Holdings* owner_ = nullptr;
    Value handle_;
    Ledger::ByHandle::iterator entry_;
};

class Holdings : public Counted<Holdings> {
public:
    explicit Holdings(Ledger& all) : ledger(all) {}
    virtual ~Holdings();

    // Null if it has none.
    static Holdings* of(const Object& owner);
    // Those of the current frame, which has locals.
    static Holdings& ofFrame(Ledger& ledger);

    // Takes THING from any other owner. HANDLE is null for an object. May run scripts.
    void add(const Ref<Thing>& thing, Tcl_Obj* handle);
    // The same for the holdings of OWNER. If that has ended, the thing is released at once.
    static void addTo(Object& owner, const Ref<Thing>& thing, Tcl_Obj* handle);

    const IntrusiveList<Thing>& things() const { return things_; }

    // Releases all, newest first. A failure is a background error. The first schedules that, and ends with
    // STATUS and the present result.
    Status scheduleRelease(Status status);
    void releaseNow();

    const Ref<Ledger> ledger;

private:
    friend class Thing;
    friend class Release;

    void keep(Thing& thing, Tcl_Obj* handle);
    void forgetWhatIsGone();
    // Null if there is none.
    Ref<Thing> takeNewest();

    static constexpr std::size_t fewestChecked = 4;

    IntrusiveList<Thing> things_;
    std::size_t count_ = 0;
    std::size_t nextCheck_ = fewestChecked;
};

} // namespace cloak::own
