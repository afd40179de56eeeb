#include "features/save/plan.h"

#include "features/subjects.h"
#include "oo/properties.h"
#include "variables/members.h"
#include "variables/saving_marks.h"

#include <algorithm>

namespace cloak::save {
namespace {

bool isAmong(const std::vector<Ref<Name>>& names, std::string_view text) {
    return std::any_of(names.begin(), names.end(),
                       [&](const Ref<Name>& name) { return name->text() == text; });
}

bool hasReferences(const Class& cls) {
    const auto* marks = cls.attachments.find<SavingMarks>();
    return marks && marks->references;
}

bool isSet(const Origin& value) { return value.kind != tcl::Contents::Kind::Unset; }

bool suits(const Origin& value, const Variable& variable) {
    if (variable.startsAsArray == value.wasArrayField || !variable.initial) return true;
    return value.kind != (variable.startsAsArray ? tcl::Contents::Kind::Scalar : tcl::Contents::Kind::Array);
}

// The variables behind SCOPE's properties, where its code has no others of those names.
std::vector<Ref<Variable>> impliedVariables(Scope& scope) {
    std::vector<Ref<Variable>> variables;
    for (oo::Access access : {oo::Access::Read, oo::Access::Write}) {
        for (const Value& option : oo::declaredProperties(&scope, access)) {
            if (option.text().size() < 2 || isQualified(option.text())) continue;
            Ref<Name> name = scope.engine().names.intern(option.text().substr(1));
            if (!findVariable(scope, *name, Receiver::Present))
                variables.push_back(make<Variable>(name, name, Visibility::Unexported));
        }
    }
    return variables;
}

} // namespace

Plan::Plan(Order scopes) : order(std::move(scopes)), held_(order.begin(), order.end()) {
    std::vector<const Class*> builtins = features::builtinClasses(order.front()->engine());
    bool anyHasReferences = false;
    for (Scope* scope : order) {
        readMarks(*scope);
        bool isBuiltin = std::count(builtins.begin(), builtins.end(), &scope->family()) > 0;
        if (hasReferences(scope->family())) anyHasReferences = true;
        if (!hasReferences(scope->family()) && !isBuiltin) allHaveReferences_ = false;
    }
    if (!anyHasReferences) allHaveReferences_ = false;

    // From the root down, for heirs are less likely to outlive a base than it is to outlive them.
    for (auto scope = order.rbegin(); scope != order.rend(); ++scope) {
        for (const Ref<Variable>& variable : (*scope)->variables()) {
            bool isHidden = (*scope)->variable(*variable->name) != variable.get();
            if (variable->kind == Variable::Kind::Instance && !isHidden) declare(**scope, variable, false);
        }
    }
    for (auto scope = order.rbegin(); scope != order.rend(); ++scope) {
        for (const Ref<Variable>& variable : impliedVariables(**scope)) declare(**scope, variable, true);
    }
}

void Plan::readMarks(Scope& scope) {
    const auto* marks = scope.family().attachments.find<SavingMarks>();
    if (!marks) return;
    auto storageOf = [&](const Ref<Name>& name) {
        const Variable* member = findVariable(scope, *name, Receiver::Present);
        return member ? member->storage : name;
    };
    for (const Ref<Name>& name : marks->transients) transients_.push_back(storageOf(name));
    if (!marks->references) return;
    for (const Ref<Name>& name : *marks->references) references_.push_back(storageOf(name));
}

void Plan::declare(Scope& scope, const Ref<Variable>& variable, bool isImplied) {
    std::string_view storage = variable->storage->text();
    auto [place, isNew] = byStorage_.emplace(storage, entries.size());
    if (isNew) entries.push_back({scope.family(), variable, Search::Never, isTransient(storage), isImplied});
    Entry& entry = entries[place->second];
    if (isAmong(references_, storage)) {
        entry.search = Search::Thorough;
    } else if (!hasReferences(scope.family())) {
        entry.search = Search::Usual;
    }
    byName_.emplace(entry.variable->name->text(), Declaration{&scope.family(), place->second});
}

bool Plan::isTransient(std::string_view storage) const { return isAmong(transients_, storage); }

Search Plan::searchOf(std::string_view storage) const {
    if (isAmong(references_, storage)) return Search::Thorough;
    return allHaveReferences_ ? Search::Never : Search::Usual;
}

const Plan::Entry* Plan::entryFor(std::string_view storage) const {
    auto found = byStorage_.find(storage);
    return found == byStorage_.end() ? nullptr : &entries[found->second];
}

const Plan::Entry* Plan::inSameClass(const Origin& value) const {
    for (auto [each, end] = byName_.equal_range(value.name); each != end; ++each) {
        if (each->second.declarer == value.declarer) return &entries[each->second.entry];
    }
    return nullptr;
}

const Plan::Entry* Plan::onlyOneCalled(std::string_view name, const std::vector<const Entry*>& taken) const {
    std::vector<const Entry*> free;
    for (auto [each, end] = byName_.equal_range(name); each != end; ++each) {
        const Entry* entry = &entries[each->second.entry];
        if (std::count(taken.begin(), taken.end(), entry) > 0) continue;
        // It is every class's that has none of its own.
        if (entry->variable->visibility == Visibility::Unexported) return entry;
        free.push_back(entry);
    }
    return free.size() == 1 ? free.front() : nullptr;
}

std::vector<const Plan::Entry*> Plan::place(const std::vector<Origin>& values) const {
    std::vector<const Entry*> places;
    places.reserve(values.size());
    for (const Origin& value : values) places.push_back(inSameClass(value));
    if (std::count(places.begin(), places.end(), nullptr) > 0) {
        const std::vector<const Entry*> taken = places;
        for (std::size_t index = 0; index < values.size(); ++index) {
            if (!taken[index] && !values[index].isPrivate)
                places[index] = onlyOneCalled(values[index].name, taken);
        }
    }

    for (std::size_t index = 0; index < values.size(); ++index) {
        if (places[index] && !suits(values[index], *places[index]->variable)) places[index] = nullptr;
    }

    // Two variables may have become one. A value counts for more than an unset variable; of two values,
    // neither is chosen.
    std::vector<unsigned> valuesFor(entries.size());
    auto valuesIn = [&](const Entry* entry) -> unsigned& {
        return valuesFor[static_cast<std::size_t>(entry - entries.data())];
    };
    for (std::size_t index = 0; index < values.size(); ++index) {
        if (places[index] && isSet(values[index])) ++valuesIn(places[index]);
    }
    for (std::size_t index = 0; index < values.size(); ++index) {
        if (places[index] && valuesIn(places[index]) > (isSet(values[index]) ? 1 : 0))
            places[index] = nullptr;
    }
    return places;
}

const Plan& Plans::of(Object& object) {
    std::vector<const Class*> key{&object.cls()};
    if (const Scope* own = object.ownScope()) {
        for (const auto& edge : own->mixins()) key.push_back(edge->to.get());
    }
    if (auto found = byClasses_.find(key); found != byClasses_.end()) return found->second;
    Order order = linearise(object);
    auto isNotForInstances = [](const Scope* scope) { return scope->level() != Scope::Level::Instances; };
    order.erase(std::remove_if(order.begin(), order.end(), isNotForInstances), order.end());
    return byClasses_.try_emplace(key, std::move(order)).first->second;
}

} // namespace cloak::save
