#include "features/reload/commons.h"

#include "tcl/moving.h"

#include <algorithm>

namespace cloak::reload {
namespace {

Variable* commonIn(const Class& cls, const Name& name) {
    Variable* variable = cls.isUsable() ? cls.members.variable(name) : nullptr;
    return variable && variable->kind == Variable::Kind::Common ? variable : nullptr;
}

using Kind = tcl::Contents::Kind;

bool holds(const tcl::Contents& contents, Tcl_Obj* value) {
    if (contents.kind != Kind::Scalar) return false;
    Tcl_Obj* held = contents.values.front();
    return held == value || (held->bytes && value->bytes && textOf(held) == textOf(value));
}

// Whether VALUE names a command, such as an object or an image, or a channel.
bool isLiveHandle(Tcl_Interp* interp, Tcl_Obj* value) {
    if (!value->bytes) return false;
    SavedResult saved(interp);
    return Tcl_FindCommand(interp, value->bytes, nullptr, 0) || Tcl_GetChannel(interp, value->bytes, nullptr);
}

// A variable as it was before a definition.
class Kept {
public:
    Kept(Tcl_Interp* interp, Tcl_Var cell)
        : interp_(interp), cell_(cell), contents_(tcl::Contents::of(cell)),
          wasHandle_(contents_.kind == Kind::Scalar && isLiveHandle(interp, contents_.values.front())) {}

    // A handle that the definition has closed is not put back over the one that it opened in its place.
    void putBack() const {
        if (contents_.kind == Kind::Unset || (wasHandle_ && !isLiveHandle(interp_, contents_.values.front())))
            return;
        tcl::setContents(interp_, cell_.get(), withNewElements());
    }

private:
    tcl::Contents withNewElements() const {
        tcl::Contents now = tcl::Contents::of(cell_.get());
        if (contents_.kind != Kind::Array || now.kind != Kind::Array) return contents_;
        std::set<std::string_view> old;
        for (std::size_t i = 0; i < contents_.values.size(); i += 2) old.insert(contents_.values[i].text());
        tcl::Contents all = contents_;
        for (std::size_t i = 0; i < now.values.size(); i += 2) {
            if (old.count(now.values[i].text()) == 0)
                all.values.insert(all.values.end(), {now.values[i], now.values[i + 1]});
        }
        return all;
    }

    Tcl_Interp* interp_;
    tcl::VariableRef cell_;
    tcl::Contents contents_;
    bool wasHandle_;
};

} // namespace

// Links are left out: they are the names that earlier moves have left.
std::vector<Commons::Held> Commons::variablesOf(Class& cls) {
    std::vector<Held> all;
    std::set<Tcl_Var> seen;
    auto add = [&](Variable* common, Tcl_Var cell) {
        if (!cell || tcl::isLink(cell) || !seen.insert(cell).second) return;
        Held& held = all.emplace_back(Held{common, tcl::VariableRef(cell), tcl::Contents::of(cell)});
        if (common && common->given && holds(held.contents, common->given->value))
            held.untouched = *common->given;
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

// A common that the program has left alone is a constant, and follows an edit. The same words may give
// another value each time, such as a new object, so it is they that are compared.
void Commons::followEdits(const State& state) {
    for (const Held& held : state.variables) {
        Ref<Variable> now = held.successor;
        if (held.untouched && !now) now = commonIn(*state.cls, *held.common->name);
        if (!held.untouched || !now || !now->given ||
            !holds(tcl::Contents::of(now->cell.get()), held.untouched->value))
            continue;
        if (now->given->spelling.text() == held.untouched->spelling.text()) {
            now->given->value = held.untouched->value;
        } else {
            tcl::setContents(state.cls->engine.interp, now->cell.get(), {Kind::Scalar, {now->given->value}});
        }
    }
}

Status Commons::protect(Class& cls, const std::function<Status()>& define) {
    Tcl_Interp* interp = cls.engine.interp;
    State& state = *byClass_.at(&cls);
    std::vector<Kept> present;
    for (const Held& held : state.variables) {
        present.emplace_back(interp, held.cell.get());
        if (held.successor) present.emplace_back(interp, held.successor->cell.get());
    }
    Status status = define();
    SavedResult outcome(interp, status);
    for (const Kept& kept : present) kept.putBack();
    lend(state);
    followEdits(state);
    return status;
}

void Commons::move() {
    for (State& state : states_) {
        lend(state);
        followEdits(state);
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
