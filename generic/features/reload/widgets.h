// The options of the widgets whose classes a reload touches. An option keeps its value wherever that has
// moved to.
#pragma once

#include "features/save/leftovers.h"
#include "features/widget/options.h"

#include <deque>

namespace cloak::reload {

// Each function may run widgets' methods.
class Widgets {
public:
    // Does nothing unless OBJECT is a widget.
    void note(Object& object);

    // Call when any widget may have other options. Gives the array "options" those that are new.
    void lend();

    // See Reloading::giveAgain.
    Status giveAgain(Object& widget, Args words);

    // Adds the values that OBJECT has no option for any more. Returns whether it has lost or gained any.
    bool addLost(Object& object, save::Leftovers& leftovers);

    // Applies the new options, hands over those that have a new delegate, and forgets those that have gone.
    Status settle();

    void rollBack();

private:
    using Values = std::map<std::string, Value, std::less<>>;
    struct State {
        Ref<Object> object;
        // What "configure" said.
        Values before;
        // The options and values that it was created with.
        Value given{};
        // What the file has edited there and is still to be set.
        List edited{};
        // The options that it has deleted there, which go back to their defaults.
        List deleted{};
        // The rest is for a cloak::widget.
        std::shared_ptr<const widget::OptionTable> table{};
        // The stored options that are new, or have lost their values, until they have been applied.
        std::vector<Value> added{};
    };

    static Values valuesOf(Object& object);
    static void lend(State& state, widget::OptionState& kept);
    static Status giveAgain(State& state, widget::OptionState& kept, Args pair);
    static bool addRefused(State& state, widget::Options& options, save::Leftovers& leftovers);
    static Status handOver(State& state, widget::OptionState& kept);
    static Status settle(State& state);

    std::deque<State> states_;
    std::map<const Object*, State*> byObject_;
};

} // namespace cloak::reload
