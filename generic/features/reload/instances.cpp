#include "features/reload/instances.h"

#include "features/hooks.h"
#include "features/subjects.h"
#include "model/visit.h"
#include "tcl/moving.h"
#include "variables/first_values.h"
#include "variables/members.h"

#include <algorithm>

namespace cloak::reload {
namespace {

using Entry = save::Plan::Entry;
using Kind = tcl::Contents::Kind;
constexpr const char* hookName = "<reloaded>";

void setVariable(Object& object, const Variable& variable, const tcl::Contents& contents) {
    if (object.isDestroyed() || peek(object, variable).isSameAs(contents)) return;
    Visit visit(&object);
    if (Tcl_Var cell = locate(&object, variable)) tcl::setContents(object.interp(), cell, contents);
}

Ref<Variable> undeclaredVariable(Engine& engine, Tcl_Obj* name) {
    Ref<Name> interned = engine.names.intern(name);
    // Nothing has kept track of that.
    interned->isGivenOut = true;
    return make<Variable>(interned, interned, Visibility::Unexported);
}

} // namespace

Move::Move(Engine& engine, Object* object, const Variable& from, const Variable& to,
           const tcl::Contents* lent, bool mayKeepName)
    : interp_(engine.interp) {
    bool isRunning = object && object->frames > 0;
    Visit visit(object);
    if (object && !ensureNamespace(*object)) return;
    Tcl_Var source = locate(object, from);
    Tcl_Var target = locate(object, to);
    if (!source || !target) return;
    from_ = tcl::VariableRef(source);
    to_ = tcl::VariableRef(target);

    // A link is what an earlier move has left.
    tcl::Contents present = tcl::isLink(target) ? tcl::Contents() : tcl::Contents::of(target);
    if (lent && !tcl::isLink(target) && !present.isSameAs(*lent)) tcl::setContents(interp_, source, present);
    if (present.kind == Kind::Array) tcl::setContents(interp_, target, {});
    bool keepsName = mayKeepName && (isRunning || from.storage->isGivenOut || tcl::isTraced(source));
    if (!tcl::moveVariable(interp_, source, target, keepsName ? tcl::Trail::Link : tcl::Trail::Nothing)) {
        tcl::setContents(interp_, target, tcl::Contents::of(source));
        return;
    }
    if (!keepsName) return;
    // The link leads there now, and must go on doing so after another move.
    to.storage->isGivenOut = true;
    if (object) object->ensureExtras().attachments.ensure<features::FormerNames>().add(from.storage);
}

void Move::undo() const {
    if (to_.get()) tcl::moveVariable(interp_, to_.get(), from_.get(), tcl::Trail::Nothing);
}

const Instances::Held* Instances::State::heldIn(const Name& storage) const {
    auto isIt = [&](const Held& each) { return each.variable->storage.get() == &storage; };
    auto found = std::find_if(before.begin(), before.end(), isIt);
    return found == before.end() ? nullptr : &*found;
}

Instances::Held* Instances::State::lentIn(const Name& storage) {
    auto isIt = [&](const Held& each) { return each.variable->storage.get() == &storage; };
    auto found = std::find_if(lent.begin(), lent.end(), isIt);
    return found == lent.end() ? nullptr : &*found;
}

void Instances::note(const std::vector<Ref<Object>>& objects) {
    save::Plans plans;
    std::size_t first = states_.size();
    for (const Ref<Object>& object : objects) {
        // Destructors that are under way go on as they were written, and need the variables that they had.
        if (!object->isAlive() || object->isDestructed || has(*object)) continue;
        State& state = states_.emplace_back(State{object});
        byObject_.emplace(object.get(), &state);
        const save::Plan& plan = plans.of(*object);
        state.before.reserve(plan.entries.size());
        for (const Entry& entry : plan.entries)
            state.before.push_back({entry.declarer, entry.variable, peek(*object, *entry.variable)});
        // The variables of a class's namespace go with its commons.
        for (const Value& name :
             object->asClass() ? std::vector<Value>() : features::undeclaredVariables(*object, plan.order)) {
            if (plan.entryFor(name.text())) continue;
            Ref<Variable> variable = undeclaredVariable(object->engine(), name);
            state.before.push_back({nullptr, variable, peek(*object, *variable)});
        }
    }
    for (std::size_t index = first, end = states_.size(); index < end; ++index)
        widgets.note(*states_[index].object);
}

std::vector<const Entry*> Instances::placesOf(const State& state, const save::Plan& plan) {
    std::vector<save::Origin> origins;
    origins.reserve(state.before.size());
    for (const Held& held : state.before) {
        const Variable& variable = *held.variable;
        origins.push_back({held.declarer.get(), variable.name->text(),
                           variable.visibility == Visibility::Private, held.contents.kind,
                           variable.startsAsArray});
    }
    return plan.place(origins);
}

void Instances::lend(State& state, const save::Plan& plan) {
    Object& object = *state.object;
    auto isNew = [&](const Entry& entry) { return !state.heldIn(*entry.variable->storage); };
    if (std::none_of(plan.entries.begin(), plan.entries.end(), isNew)) return;
    std::vector<const Entry*> places = placesOf(state, plan);
    for (const Entry& entry : plan.entries) {
        if (!isNew(entry) || object.isDestroyed()) continue;
        const Variable& variable = *entry.variable;
        auto source =
            static_cast<std::size_t>(std::find(places.begin(), places.end(), &entry) - places.begin());
        bool isMoving = source < places.size();
        // The name may have been left behind by an earlier move. That suits a variable that is moving back.
        if (features::isFormerName(object, variable.storage->text())) {
            if (isMoving) continue;
            tcl::unlinkVariable(locate(&object, variable));
        }
        tcl::Contents contents =
            isMoving ? peek(object, *state.before[source].variable) : firstContentsOf(variable, plan.order);
        Held* lent = state.lentIn(*variable.storage);
        if (!lent) lent = &state.lent.emplace_back(Held{entry.declarer, entry.variable, {}});
        if (!peek(object, variable).isSameAs(lent->contents)) continue;
        setVariable(object, variable, contents);
        // An array has its own order.
        state.lentIn(*variable.storage)->contents = peek(object, variable);
    }
}

void Instances::lend(const std::vector<Ref<Object>>& objects) {
    save::Plans plans;
    for (const Ref<Object>& object : objects) {
        auto found = byObject_.find(object.get());
        if (found != byObject_.end() && object->isAlive()) lend(*found->second, plans.of(*object));
    }
}

void Instances::move(State& state, const save::Plan& plan) {
    Object& object = *state.object;
    lend(state, plan);
    std::vector<const Entry*> places = placesOf(state, plan);
    auto isDeclared = [&](const Variable& variable) { return plan.entryFor(variable.storage->text()); };
    std::vector<std::size_t> moving;
    for (std::size_t index = 0; index < places.size(); ++index) {
        const Held& held = state.before[index];
        if (places[index] && !(places[index]->variable->storage == held.variable->storage))
            moving.push_back(index);
        if (places[index] || (!held.declarer && !isDeclared(*held.variable))) continue;
        state.lost.push_back(held.variable);
        tcl::Contents contents = peek(object, *held.variable);
        if (contents.kind == Kind::Unset) continue;
        state.leftovers.add(held.declarer ? std::string(textOf(held.declarer->object.name())) : "",
                            std::string(held.variable->name->text()), contents);
    }
    state.hasChanged =
        !moving.empty() || !state.lost.empty() ||
        plan.entries.size() >
            places.size() - static_cast<std::size_t>(std::count(places.begin(), places.end(), nullptr));

    // The one that leaves a shared name goes first, for another may be about to take that.
    std::stable_partition(moving.begin(), moving.end(), [&](std::size_t index) {
        return state.before[index].variable->visibility == Visibility::Unexported;
    });
    for (std::size_t index : moving) {
        if (object.isDestroyed()) return;
        const Variable& from = *state.before[index].variable;
        const Variable& to = *places[index]->variable;
        std::optional<tcl::Contents> lent;
        if (const Held* held = state.lentIn(*to.storage)) lent = held->contents;
        moves_.emplace_back(
            object, Move(object.engine(), &object, from, to, lent ? &*lent : nullptr, !isDeclared(from)));
    }
    // Storage that a value has left, or has no right to, may be a new variable's.
    for (const Entry& entry : plan.entries) {
        if (state.heldIn(*entry.variable->storage) && std::count(places.begin(), places.end(), &entry) == 0)
            setVariable(object, *entry.variable, firstContentsOf(*entry.variable, plan.order));
    }
}

Status Instances::move() {
    save::Plans plans;
    for (State& state : states_) {
        if (state.object->isAlive()) move(state, plans.of(*state.object));
    }
    for (State& state : states_) {
        if (widgets.addLost(*state.object, state.leftovers)) state.hasChanged = true;
        if (state.hasChanged &&
            features::callHooks(*state.object, hookName, state.leftovers.dictionary()) != TCL_OK)
            return TCL_ERROR;
    }
    return widgets.settle();
}

void Instances::dropWhatIsLeft() {
    save::Plans plans;
    for (State& state : states_) {
        Object& object = *state.object;
        for (const Held& held : state.lent) state.lost.push_back(held.variable);
        for (const Ref<Variable>& variable : state.lost) {
            std::string_view storage = variable->storage->text();
            if (object.isAlive() && !plans.of(object).entryFor(storage) &&
                !features::isFormerName(object, storage))
                setVariable(object, *variable, {});
        }
    }
}

void Instances::putValuesBack(State& state, const save::Plan& plan) {
    Object& object = *state.object;
    for (const Held& held : state.lent) setVariable(object, *held.variable, {});
    for (const Value& name :
         object.asClass() ? std::vector<Value>() : features::undeclaredVariables(object, plan.order)) {
        Ref<Variable> variable = undeclaredVariable(object.engine(), name);
        if (!state.heldIn(*variable->storage)) setVariable(object, *variable, {});
    }
    for (const Held& held : state.before) setVariable(object, *held.variable, held.contents);
}

void Instances::rollBack() {
    for (auto each = moves_.rbegin(); each != moves_.rend(); ++each) {
        if (each->first->isAlive()) each->second.undo();
    }
    widgets.rollBack();
    save::Plans plans;
    for (State& state : states_) {
        if (state.object->isAlive()) putValuesBack(state, plans.of(*state.object));
    }
}

} // namespace cloak::reload
