#include "model/scope.h"

#include "model/class.h"

#include <algorithm>

namespace cloak {
namespace {

class VisibilityMarker final : public Method {
public:
    Status invoke(const Call&, Args) override { return TCL_OK; }
    std::string_view typeName() const override { return {}; }
    Ref<Method> clone(Tcl_Interp*) const override { return make<VisibilityMarker>(); }
    bool isImplemented() const override { return false; }
};

} // namespace

Edge::Edge(Scope& user, Class& used) : from(user), to(used) {}

Edge::~Edge() { unlink(); }

Classes targetsOf(const Edges& edges) {
    Classes targets;
    targets.reserve(edges.size());
    for (const auto& edge : edges) targets.push_back(edge->to);
    return targets;
}

Scope::Scope(Object& owner, Level level) : owner_(owner), level_(level) {}

Scope::~Scope() = default;

void Scope::retain() { owner_.retain(); }

void Scope::release() { owner_.release(); }

Engine& Scope::engine() const { return owner_.engine(); }

Class& Scope::family() const { return level_ == Level::Own ? owner_.cls() : *owner_.extras()->cls; }

void Scope::changed() {
    if (level_ == Level::Own) {
        owner_.forgetCache();
    } else {
        family().changed();
    }
}

Method* Scope::method(const Name& name) const {
    auto found = methods_.find(&name);
    return found == methods_.end() ? nullptr : found->second.get();
}

std::vector<Method*> Scope::methods() const {
    std::vector<Method*> all;
    all.reserve(methods_.size());
    for (const auto& entry : methods_) all.push_back(entry.second.get());
    std::sort(all.begin(), all.end(),
              [](Method* one, Method* other) { return one->sequence_ < other->sequence_; });
    return all;
}

Ref<Method> Scope::take(const Name& name) {
    Ref<Method> taken = method(name);
    if (!taken) return taken;
    methods_.erase(&name);
    --taken->name_->methods;
    return taken;
}

void Scope::define(const Ref<Name>& name, const Ref<Method>& method, Visibility visibility,
                   Method::Role role) {
    Ref<Method> replaced = take(*name);
    if (replaced) replaced->isReplaced_ = true;
    method->declareIn(*this, name, visibility, role);
    method->sequence_ = replaced ? replaced->sequence_ : engine().nextStamp();
    methods_.emplace(name.get(), method);
    ++name->methods;
    changed();
}

void Scope::setVisibility(const Ref<Name>& name, Visibility visibility) {
    Method* present = method(*name);
    if (!present) return define(name, make<VisibilityMarker>(), visibility);
    if (std::exchange(present->visibility_, visibility) != visibility) changed();
}

void Scope::reinstate(const Ref<Method>& method, const Ref<Name>& name, Visibility visibility) {
    Ref<Method> displaced = take(*name);
    if (displaced) method->sequence_ = displaced->sequence_;
    method->name_ = name;
    method->visibility_ = visibility;
    method->isReplaced_ = false;
    methods_.emplace(name.get(), method);
    ++name->methods;
    changed();
}

void Scope::remove(const Name& name) {
    Ref<Method> removed = take(name);
    changed();
}

void Scope::rename(const Name& from, const Ref<Name>& to) {
    Ref<Method> renamed = take(from);
    renamed->name_ = to;
    renamed->sequence_ = engine().nextStamp();
    methods_.emplace(to.get(), renamed);
    ++to->methods;
    changed();
}

Variable* Scope::variable(const Name& name) const {
    auto found = variableIndex_.find(&name);
    return found == variableIndex_.end() ? nullptr : found->second;
}

void Scope::index(Variable& variable) {
    Variable*& winner = variableIndex_[variable.name.get()];
    if (!winner || winner->visibility <= variable.visibility) winner = &variable;
    if (variable.isInherited()) ++variable.name->inheritedVariables;
}

void Scope::declare(Ref<Variable> variable) {
    index(*variable);
    variables_.push_back(std::move(variable));
    touchVariables();
    if (level_ != Level::Own) changed();
}

void Scope::setVariables(std::vector<Ref<Variable>> variables) {
    if (variables.empty() && variables_.empty()) return;
    variables.swap(variables_);
    for (const Ref<Variable>& old : variables) {
        if (old->isInherited()) --old->name->inheritedVariables;
    }
    variableIndex_.clear();
    for (const Ref<Variable>& variable : variables_) index(*variable);
    touchVariables();
    if (level_ != Level::Own) changed();
}

void Scope::setFilters(std::vector<Ref<Name>> filters) {
    filters_ = std::move(filters);
    changed();
}

void Scope::setMixins(const Classes& mixins) {
    Edges old = std::exchange(mixins_, {});
    for (const auto& edge : old) edge->unlink();
    for (const Ref<Class>& mixin : mixins) {
        auto& users = level_ == Level::Own ? mixin->objectsMixing : mixin->classesMixing;
        users.append(*mixins_.emplace_back(std::make_unique<Edge>(*this, *mixin)));
    }
    if (level_ == Level::Instances) family().updateMetaclassFlags();
    forgetCommandLookups();
    changed();
}

Tcl_Command Scope::command(const Name& name) const {
    auto found = commands_.find(&name);
    return found == commands_.end() ? nullptr : found->second;
}

void Scope::setCommand(Name& name, Tcl_Command command) {
    auto erased = static_cast<std::uint32_t>(commands_.erase(&name));
    name.commands -= erased;
    engine().memberCommands -= erased;
    if (!command) return;
    commands_.emplace(&name, command);
    ++name.commands;
    ++engine().memberCommands;
    forgetCommandLookups();
}

std::vector<Ref<Name>> Scope::commandNames() const {
    std::vector<Ref<Name>> names;
    for (const auto& entry : commands_) names.emplace_back(const_cast<Name*>(entry.first));
    return names;
}

void Scope::forgetCommandLookups() {
    if (engine().memberCommands == 0) return;
    auto forget = [](const Object& object) {
        if (object.ns()) tcl::invalidateCommandLookups(object.ns());
    };
    if (level_ == Level::Own) return forget(owner_);
    for (const Class* cls : family().withDependents()) {
        forget(cls->object);
        for (const Object& instance : cls->instances) forget(instance);
        for (const Edge& edge : cls->objectsMixing) forget(edge.from.owner());
    }
}

void Scope::clear() {
    // Each command takes itself out of the table as it goes.
    for (const Ref<Name>& name : commandNames()) {
        if (Tcl_Command doomed = command(*name)) Tcl_DeleteCommandFromToken(engine().interp, doomed);
    }

    NameMap<Ref<Method>> methods = std::exchange(methods_, {});
    for (const auto& entry : methods) --entry.second->name_->methods;
    filters_.clear();
    setVariables({});
    setMixins({});
}

bool Scope::firstVisit(std::uint64_t walk, unsigned bit) {
    if (std::exchange(walk_, walk) != walk) visits_ = 0;
    auto mask = static_cast<std::uint16_t>(1U << bit);
    return !(std::exchange(visits_, visits_ | mask) & mask);
}

} // namespace cloak
