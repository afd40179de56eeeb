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

    // Adds the values of the options that OBJECT has lost. Returns whether there are any.
    bool addLost(Object& object, save::Leftovers& leftovers);

    // Applies the new options, hands over those that are now delegated, and forgets those that have gone.
    Status settle();

    void rollBack();

private:
    using Values = std::map<std::string, Value, std::less<>>;
    struct State {
        Ref<Object> object;
        // What "configure" said.
        Values before;
        // The rest is for a widget of ours.
        Value given{};
        std::shared_ptr<const widget::OptionTable> table{};
        // The options that have come to be stored, until they have been applied.
        std::vector<Value> added{};
    };

    static Values valuesOf(Object& object);
    static void lend(State& state, widget::OptionState& kept);
    static Status settle(State& state, widget::OptionState& kept);

    std::deque<State> states_;
    std::map<const Object*, State*> byObject_;
};

} // namespace cloak::reload
