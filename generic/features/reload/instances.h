// The state of the objects whose classes a reload touches. Each is noted before the first change. While the
// file runs nothing is taken away: a new variable is only lent its first value, or a copy of the value that
// seems to be on its way there, so that the file can use its objects. What goes where is decided once, at the
// end.
#pragma once

#include "features/reload/widgets.h"
#include "features/save/plan.h"
#include "tcl/variable.h"

#include <deque>
#include <unordered_map>

namespace cloak::reload {

// A variable on its way to new storage. The old name is kept as a link if something may be using it.
class Move {
public:
    // OBJECT is null for commons. LENT is what TO was given; if the file has changed that, the change stands.
    // Runs traces.
    Move(Engine& engine, Object* object, const Variable& from, const Variable& to, const tcl::Contents* lent,
         bool mayKeepName);

    void undo() const;

private:
    Tcl_Interp* interp_;
    tcl::VariableRef from_;
    tcl::VariableRef to_;
};

class Instances {
public:
    // Each of these may run traces, and widgets' methods.

    void note(const std::vector<Ref<Object>>& objects);
    bool has(const Object& object) const { return byObject_.count(&object) > 0; }

    // Call when OBJECTS may have come by other variables.
    void lend(const std::vector<Ref<Object>>& objects);

    // The two halves of success. The first calls <reloaded> and may fail, and can still be taken back.
    Status move();
    void dropWhatIsLeft();

    // Call once the definitions are back.
    void rollBack();

    Widgets widgets;

private:
    struct Held {
        // Null if no class declared it.
        Ref<Class> declarer;
        Ref<Variable> variable;
        tcl::Contents contents;
    };
    struct State {
        const Held* heldIn(const Name& storage) const;
        Held* lentIn(const Name& storage);

        Ref<Object> object;
        std::vector<Held> before{};
        std::vector<Held> lent{};
        // The variables that have lost their declarations, and their values.
        std::vector<Ref<Variable>> lost{};
        save::Leftovers leftovers{};
        bool hasChanged = false;
    };

    static std::vector<const save::Plan::Entry*> placesOf(const State& state, const save::Plan& plan);
    static void lend(State& state, const save::Plan& plan);
    void move(State& state, const save::Plan& plan);
    static void putValuesBack(State& state, const save::Plan& plan);

    std::deque<State> states_;
    std::unordered_map<const Object*, State*> byObject_;
    std::vector<std::pair<Ref<Object>, Move>> moves_;
};

} // namespace cloak::reload
