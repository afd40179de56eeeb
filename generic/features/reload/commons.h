// The commons, and the other variables of the namespaces, of the classes that a reload touches. A definition
// gives such a variable its first value, so each variable or element that had a value before gets that back
// at once.
#pragma once

#include "features/reload/instances.h"

namespace cloak::reload {

class Commons {
public:
    // Classes with later IDs are new.
    explicit Commons(std::uint64_t lastOldId) : lastOldId_(lastOldId) {}

    void note(Class& cls);

    // The rest may run traces.

    // Runs DEFINE, a definition of CLS.
    Status protect(Class& cls, const std::function<Status()>& define);

    // The two halves of success, as for instances.
    void move();
    void dropWhatIsLeft();

    // Call the first before the definitions are put back, and the second after.
    void noteNewcomers();
    void rollBack();

private:
    struct Held {
        // Null for a variable that is no common.
        Ref<Variable> common;
        tcl::VariableRef cell;
        tcl::Contents contents;
        // What its file gave it, if it still held that.
        std::optional<Variable::Given> untouched{};
        // The common in other storage that is to take its place, and what that has been lent.
        Ref<Variable> successor{};
        tcl::Contents lent{};
    };
    struct State {
        Ref<Class> cls;
        std::vector<Held> variables;
    };

    static std::vector<Held> variablesOf(Class& cls);
    Variable* successorOf(const State& state, const Variable& common) const;
    void lend(State& state);
    static void followEdits(const State& state);

    const std::uint64_t lastOldId_;
    std::deque<State> states_;
    std::unordered_map<const Class*, State*> byClass_;
    std::set<Tcl_Var> cells_;
    std::vector<Move> moves_;
    std::vector<Held> newcomers_;
};

} // namespace cloak::reload
