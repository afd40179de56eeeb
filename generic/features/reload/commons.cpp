#include "features/reload/commons.h"

#include "tcl/moving.h"

#include <algorithm>

namespace cloak::reload {
namespace {

Variable* commonIn(const Class& cls, const Name& name) {
    Variable* variable = cls.isUsable() ? cls.members.variable(name) : nullptr;
    return variable && variable->kind == Variable::Kind::Common ? variable : nullptr;
}

} // namespace

// Links are left out: they are the names that earlier moves have left.
std::vector<Commons::Held> Commons::variablesOf(Class& cls) {
    std::vector<Held> all;
    std::set<Tcl_Var> seen;
    auto add = [&](Variable* common, Tcl_Var cell) {
        if (cell && !tcl::isLink(cell) && seen.insert(cell).second)
            all.push_back({common, tcl::VariableRef(cell), tcl::Contents::of(cell)});
    };
    for (const Ref<Variable>& variable : cls.members.variables()) {
        if (variable->kind == Variable::Kind::Common) add(variable.get(), variable->cell.get());
    }
    List names = cls.object.ns() ? tcl::variableNamesIn(cls.object.ns()) : List();
    for (Tcl_Obj* name : names.items()) add(nullptr, tcl::variableIn(cls.object.ns(), name));
    return all;
}

void Commons::note(Class& cls) {
    if (byClass_.count(&cls) > 0) return;
    State& state = states_.emplace_back(State{cls, variablesOf(cls)});
    byClass_.emplace(&cls, &state);
    for (const Held& held : state.variables) cells_.insert(held.cell.get());
}

// As for an instance's variable: that of the same class, or else the one new common of a base or an heir.
Variable* Commons::successorOf(const State& state, const Variable& common) const {
    if (Variable* same = commonIn(*state.cls, *common.name)) return same;
    if (common.visibility == Visibility::Private || !state.cls->isUsable()) return nullptr;
    std::vector<Class*> kin = state.cls->withDependents();
    for (const Scope* scope : ancestry(*state.cls)) kin.push_back(&scope->family());
    Variable* only = nullptr;
    for (const Class* cls : kin) {
        Variable* candidate = commonIn(*cls, *common.name);
        bool isNew = byClass_.count(cls) > 0 || cls->object.id() > lastOldId_;
        if (!candidate || !isNew || cells_.count(candidate->cell.get()) > 0) continue;
        if (only) return nullptr;
        only = candidate;
    }
    return only;
}

void Commons::lend(State& state) {
    for (Held& held : state.variables) {
        Ref<Variable> successor = held.common ? successorOf(state, *held.common) : nullptr;
        if (successor && successor->cell.get() == held.cell.get()) successor = nullptr;
        bool isKnown = successor && held.successor && successor->cell.get() == held.successor->cell.get();
        held.successor = successor;
        if (!successor || isKnown) continue;
        tcl::setContents(state.cls->engine.interp, successor->cell.get(), tcl::Contents::of(held.cell.get()));
        held.lent = tcl::Contents::of(successor->cell.get());
    }
}

Status Commons::protect(Class& cls, const std::function<Status()>& define) {
    Tcl_Interp* interp = cls.engine.interp;
    State& state = *byClass_.at(&cls);
    std::vector<Held> present;
    auto keep = [&](Tcl_Var cell) {
        present.push_back({nullptr, tcl::VariableRef(cell), tcl::Contents::of(cell)});
    };
    for (const Held& held : state.variables) {
        keep(held.cell.get());
        if (held.successor) keep(held.successor->cell.get());
    }
    Status status = define();
    SavedResult outcome(interp, status);
    for (const Held& held : present) {
        if (held.contents.kind != tcl::Contents::Kind::Unset)
            tcl::setContents(interp, held.cell.get(), held.contents);
    }
    lend(state);
    return status;
}

void Commons::move() {
    for (State& state : states_) {
        lend(state);
        for (const Held& held : state.variables) {
            if (held.successor)
                moves_.emplace_back(state.cls->engine, nullptr, *held.common, *held.successor, &held.lent,
                                    true);
        }
    }
}

void Commons::dropWhatIsLeft() {
    for (const State& state : states_) {
        for (const Held& held : state.variables) {
            if (held.common && !held.successor && state.cls->isUsable() &&
                !commonIn(*state.cls, *held.common->name))
                tcl::setContents(state.cls->engine.interp, held.cell.get(), {});
        }
    }
}

void Commons::noteNewcomers() {
    for (const State& state : states_) {
        for (Held& held : state.cls->isUsable() ? variablesOf(*state.cls) : std::vector<Held>()) {
            if (cells_.count(held.cell.get()) == 0) newcomers_.push_back(std::move(held));
        }
    }
}

void Commons::rollBack() {
    if (states_.empty()) return;
    Tcl_Interp* interp = states_.front().cls->engine.interp;
    for (auto move = moves_.rbegin(); move != moves_.rend(); ++move) move->undo();
    for (const Held& held : newcomers_) tcl::setContents(interp, held.cell.get(), {});
    for (const State& state : states_) {
        for (const Held& held : state.variables) {
            if (state.cls->isUsable()) tcl::setContents(interp, held.cell.get(), held.contents);
        }
    }
}

} // namespace cloak::reload
