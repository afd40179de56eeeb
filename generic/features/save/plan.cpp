#include "features/save/plan.h"

#include "variables/members.h"
#include "variables/transients.h"

#include <algorithm>

namespace cloak::save {

Plan::Plan(Order scopes) : order(std::move(scopes)), held_(order.begin(), order.end()) {
    for (Scope* scope : order) {
        const auto* listed = scope->family().attachments.find<Transients>();
        for (const Ref<Name>& name : listed ? listed->names : std::vector<Ref<Name>>()) {
            const Variable* member = findVariable(*scope, *name, Receiver::Present);
            transients_.push_back(member ? member->storage : name);
        }
    }
    // A variable that several classes share goes under the one nearest the root, which heirs are less likely
    // to outlive.
    NameMap<bool> seen;
    for (auto scope = order.rbegin(); scope != order.rend(); ++scope) {
        for (const Ref<Variable>& variable : (*scope)->variables()) {
            if (variable->kind != Variable::Kind::Instance ||
                (*scope)->variable(*variable->name) != variable.get())
                continue;
            if (!isTransient(variable->storage->text()) && seen.emplace(variable->storage.get(), true).second)
                entries.push_back({(*scope)->family(), variable});
        }
    }
}

bool Plan::isTransient(std::string_view storage) const {
    return std::any_of(transients_.begin(), transients_.end(),
                       [&](const Ref<Name>& name) { return name->text() == storage; });
}

const Variable* Plan::find(const Class* declarer, std::string_view name, bool wasShared) const {
    const Name* known = order.front()->engine().names.find(name);
    if (!known) return nullptr;
    const Variable* shared = nullptr;
    for (const Scope* scope : order) {
        const Variable* variable = scope->variable(*known);
        if (!variable || variable->kind != Variable::Kind::Instance) continue;
        if (&scope->family() == declarer) return variable;
        if (wasShared && variable->visibility == Visibility::Unexported) shared = variable;
    }
    return shared;
}

const Plan& Plans::of(Object& object) {
    std::vector<const Class*> key{&object.cls()};
    if (const Scope* own = object.ownScope()) {
        for (const auto& edge : own->mixins()) key.push_back(edge->to.get());
    }
    if (auto found = byClasses_.find(key); found != byClasses_.end()) return found->second;
    Order order = linearise(object);
    order.erase(std::remove(order.begin(), order.end(), object.ownScope()), order.end());
    return byClasses_.try_emplace(key, std::move(order)).first->second;
}

} // namespace cloak::save
