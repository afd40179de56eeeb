#include "variables/first_values.h"

#include "tcl/moving.h"
#include "variables/members.h"

#include <algorithm>
#include <map>

namespace cloak {
namespace {

bool bringsFirstValues(const Classes& arriving) {
    auto hasInitial = [](const Ref<Variable>& variable) { return variable->initial.get() != nullptr; };
    for (const Ref<Class>& cls : arriving) {
        for (const Scope* scope : linearise(*cls)) {
            if (std::any_of(scope->variables().begin(), scope->variables().end(), hasInitial)) return true;
        }
    }
    return false;
}

std::vector<Ref<Object>> affectedBy(Scope& scope, const Classes& arriving) {
    const auto* use = scope.engine().attachments.find<FirstValues::InUse>();
    if (!use) return {};
    if (scope.level() == Scope::Level::Own)
        return bringsFirstValues(arriving) ? std::vector{Ref<Object>(scope.owner())}
                                           : std::vector<Ref<Object>>();
    std::vector<Ref<Object>> users = usersOf(scope.family());
    if (!users.empty() && !bringsFirstValues(arriving)) users.clear();
    return users;
}

} // namespace

tcl::Contents firstContentsOf(const Variable& variable, const Order& order) {
    for (const Scope* scope : order) {
        for (const Ref<Variable>& each : scope->variables()) {
            if (each->storage == variable.storage && each->kind == variable.kind && each->initial)
                return each->firstContents();
        }
    }
    return {};
}

std::vector<Ref<Object>> usersOf(Class& cls) {
    std::vector<Ref<Object>> users;
    for (const Class* each : cls.withDependents()) {
        for (Object& instance : each->instances) users.emplace_back(instance);
        for (const Edge& edge : each->objectsMixing) users.emplace_back(edge.from.owner());
    }
    return users;
}

FirstValues::FirstValues(Scope& scope, const Classes& arriving) : FirstValues(affectedBy(scope, arriving)) {}

FirstValues::FirstValues(const std::vector<Ref<Object>>& objects) {
    std::map<const Class*, std::shared_ptr<NameMap<Ref<Name>>>> byClass;
    for (const Ref<Object>& object : objects) {
        std::shared_ptr<NameMap<Ref<Name>>> own;
        auto& storage = object->ownScope() ? own : byClass[&object->cls()];
        if (!storage) {
            storage = std::make_shared<NameMap<Ref<Name>>>();
            for (const Scope* scope : linearise(*object)) {
                for (const Ref<Variable>& variable : scope->variables()) {
                    if (variable->initial) storage->emplace(variable->storage.get(), variable->storage);
                }
            }
        }
        objects_.push_back({object, storage});
    }
}

void FirstValues::give() const {
    for (const auto& [object, had] : objects_) {
        const auto* use = object->isDestroyed() ? nullptr : object->engine().attachments.find<InUse>();
        if (object->isDestroyed() || (use && use->isExempt && use->isExempt(*object))) continue;
        for (const Scope* scope : linearise(*object)) {
            for (const Ref<Variable>& variable : scope->variables()) {
                if (!variable->initial || variable->kind != Variable::Kind::Instance ||
                    had->count(variable->storage.get()) > 0)
                    continue;
                Tcl_Var cell = locate(object.get(), *variable);
                if (!cell || !tcl::isUnset(cell)) continue;
                if (!variable->startsAsArray) {
                    tcl::writeUntraced(cell, variable->initial);
                } else if (!tcl::isTraced(cell)) {
                    tcl::setContents(object->interp(), cell, variable->firstContents());
                }
            }
        }
    }
}

} // namespace cloak
