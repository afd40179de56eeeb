// Call chains and the calls that run along them. A chain never changes once built: a call in progress
// finishes on the chain that it began with, whatever has been added, removed or inherited meanwhile.
#pragma once

#include "model/class.h"

namespace cloak {

// Where the members that one body uses lie in objects of one layout; see variables/bindings.h. It never
// changes, so a call that holds one can rely on it whatever other calls do meanwhile.
struct SlotMap : Counted<SlotMap> {
    static constexpr std::uint32_t noSlot = ~0U;

    struct Entry {
        Size local;
        std::uint32_t slot;
        Ref<Variable> variable;
    };

    SlotMap(const Layout& of, std::uint64_t version, std::vector<Entry> all)
        : layout(const_cast<Layout&>(of)), stamp(version), entries(std::move(all)) {}

    const Ref<Layout> layout;
    // Tells one state of the body and of the declarations from any other.
    const std::uint64_t stamp;
    const std::vector<Entry> entries;
};

struct Step {
    explicit Step(Method& implementation, Scope* filtering = nullptr)
        : method(implementation), filterOf(filtering) {}

    Ref<Method> method;
    // For a filter, the scope that listed it.
    Ref<Scope> filterOf;
    // The map that the last call used, which will probably suit the next.
    mutable Ref<SlotMap> lastSlots;
};

struct Chain : Counted<Chain> {
    enum class Purpose : std::uint8_t { Method, Unknown, Constructor, Destructor };

    explicit Chain(Purpose aim) : purpose(aim) {}

    // The first step that is not a filter. There is always one.
    const Step* target() const { return steps.data() + filters; }
    const Step* end() const { return steps.data() + steps.size(); }

    const Purpose purpose;
    // How many of the steps, at the front, are filters.
    std::uint32_t filters = 0;
    std::vector<Step> steps;
    // The same chain with its object's filters in front, once that has been asked for.
    Ref<Chain> filtered;
};

// Whether a call comes through the object's command, or from inside it, as through "my".
enum class Route : std::uint8_t { Outside, Inside };

// One step of a chain, running on an object. It is the context of the method's frame, if that has one;
// nothing about the current call is kept anywhere else, so coroutines need no care.
struct Call {
    static constexpr tcl::FrameMark frameMark = tcl::FrameMark::Call;

    Method& method() const { return *step->method; }
    bool isFilter() const { return step < chain->target(); }
    bool hasNext() const { return step + 1 != chain->end(); }
    bool precedesItsOwnClass() const {
        return hasNext() && &step[1].method->declarer() == &method().declarer();
    }
    // A class procedure has none, and its "self" is its class.
    bool hasReceiver() const { return method().role() != Method::Role::ClassProc; }

    Object* self;
    Chain* chain;
    const Step* step;
    // How many of the words are not arguments.
    Size skip;
    Route route = Route::Inside;
};

// The call whose frame is current, if any.
inline const Call* currentCall(Tcl_Interp* interp) { return tcl::Frame::current(interp).context<Call>(); }

// The members of the class OWNER, if its dialect counts all code in its namespace as the class's own.
Scope* scopeOfNamespace(const Object& owner);

// The scope whose access the code now running has; null outside any class.
Scope* currentCaller(Engine& engine);

} // namespace cloak
