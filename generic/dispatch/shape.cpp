#include "dispatch/shape.h"

#include <algorithm>

namespace cloak {
namespace {

Ref<Chain> unlessEmpty(const Ref<Chain>& chain) { return chain->steps.empty() ? nullptr : chain; }

Ref<Chain> behind(Method& first, const Chain* rest) {
    Ref<Chain> chain = make<Chain>(Chain::Purpose::Method);
    chain->steps.emplace_back(first);
    if (rest) chain->steps.insert(chain->steps.end(), rest->steps.begin(), rest->steps.end());
    return chain;
}

Gate gateOf(const Method* method) {
    if (!method || method->visibility() == Visibility::Private) return Gate::Undecided;
    return method->visibility() == Visibility::Public ? Gate::Open : Gate::Closed;
}

} // namespace

Shape::Shape(std::unique_ptr<Cache>& holder, Object* object, Class& cls)
    : Cache(holder), object_(object), cls_(cls), rules_(cls.dialect->rules),
      order_(object ? linearise(*object) : linearise(cls)) {
    cls.observe();
    if (object && object->asClass()) object->asClass()->observe();
    held_.reserve(order_.size());
    bool anyFilters = false;
    for (Scope* scope : order_) {
        if (&scope->owner() != (object ? object : &cls.object)) held_.emplace_back(scope);
        scope->family().observe();
        anyFilters = anyFilters || !scope->filters().empty();
    }
    if (anyFilters) collectFilters();
}

Shape& Shape::build(Class& cls) {
    cls.cache = std::make_unique<Shape>(cls.cache, nullptr, cls);
    return static_cast<Shape&>(*cls.cache);
}

Shape& Shape::ofCustomised(Object& object) {
    std::unique_ptr<Cache>& cache = object.extras()->cache;
    if (!cache) {
        cache = std::make_unique<Shape>(cache, &object, object.cls());
        object.engine().objectCaches.append(*cache);
    }
    return static_cast<Shape&>(*cache);
}

bool Shape::contains(const Scope& scope) const {
    return std::find(order_.begin(), order_.end(), &scope) != order_.end();
}

void Shape::extend(Chain& chain, const Scope& scope, const Name& name) const {
    Method* method = scope.method(name);
    if (!method || !method->isImplemented()) return;
    if (method->visibility() != Visibility::Private || rules_.mostSpecificDecides)
        chain.steps.emplace_back(*method);
}

Ref<Chain> Shape::collect(const Order& order, const Name& name) const {
    Ref<Chain> chain = make<Chain>(Chain::Purpose::Method);
    for (const Scope* scope : order) extend(*chain, *scope, name);
    return unlessEmpty(chain);
}

// A class adds a filter only if no class before it has. An object's own list always adds, and a filter that
// is added again moves to the end, still credited to the scope that listed it first.
void Shape::collectFilters() {
    NameMap<bool> listedByClass;
    NameMap<Scope*> firstLister;
    std::vector<const Name*> names;
    for (Scope* source : filterSources(object_ ? object_->ownScope() : nullptr, cls_)) {
        for (const Ref<Name>& name : source->filters()) {
            if (source->level() != Scope::Level::Own && !listedByClass.emplace(name.get(), true).second)
                continue;
            if (!firstLister.emplace(name.get(), source).second)
                names.erase(std::find(names.begin(), names.end(), name.get()));
            names.push_back(name.get());
        }
    }
    for (const Name* name : names) {
        Ref<Chain> methods = collect(order_, *name);
        if (!methods) continue;
        for (const Step& step : methods->steps) filters_.emplace_back(*step.method, firstLister[name]);
    }
}

// An object that exports or unexports a name does so for its mixins too.
Gate Shape::nearestGate(const Name& name) const {
    const Scope* own = object_ ? object_->ownScope() : nullptr;
    const Method* marker = own ? own->method(name) : nullptr;
    if (marker && !marker->isImplemented()) return gateOf(marker);
    for (const Scope* scope : order_) {
        if (Gate gate = gateOf(scope->method(name)); gate != Gate::Undecided) return gate;
    }
    return Gate::Closed;
}

void Shape::fill(Entry& entry, const Name& name) {
    entry.inside = collect(order_, name);
    bool allPublic = true;
    bool anyProtected = false;
    for (const Scope* scope : order_) {
        Method* method = scope->method(name);
        if (!method) continue;
        Visibility visibility = method->visibility();
        allPublic = allPublic && gateOf(method) != Gate::Closed;
        entry.dependsOnCaller = entry.dependsOnCaller || visibility >= Visibility::Reserved;
        anyProtected = anyProtected || visibility == Visibility::Protected;
        if (visibility == Visibility::Private && !rules_.mostSpecificDecides)
            entry.privates.push_back({method, {}, {}});
    }

    if (rules_.mostSpecificDecides) {
        bool isOpen = entry.inside && entry.inside->steps.front().method->visibility() == Visibility::Public;
        entry.outside = isOpen ? entry.inside : nullptr;
        entry.dependsOnCaller = !isOpen;
    } else if (allPublic) {
        entry.outside = entry.inside;
    } else if (anyProtected) {
        entry.outside = nearestGate(name) == Gate::Open ? entry.inside : nullptr;
    } else {
        Gatekeeper exported = [&](const Scope& scope) { return gateOf(scope.method(name)); };
        Order open = object_ ? linearise(*object_, exported) : linearise(cls_, exported);
        entry.outside = collect(open, name);
    }
}

Shape::Entry& Shape::entry(Name& name) {
    auto [place, isNew] = entries_.try_emplace(&name);
    Entry& entry = place.value();
    if (isNew) {
        entry.name = name;
        fill(entry, name);
    }
    return entry;
}

// A protected method is open to its class and subclasses. So is whatever overrides it.
bool Shape::admitsProtected(const Entry& entry, const Scope& caller) const {
    if (!entry.inside) return false;
    const Method& first = *entry.inside->steps.front().method;
    if (first.visibility() == Visibility::Private)
        return mayReach(&caller, first.accessScope(), Visibility::Private);
    return std::any_of(entry.inside->steps.begin(), entry.inside->steps.end(), [&](const Step& step) {
        Visibility visibility = step.method->visibility();
        if (visibility == Visibility::Reserved)
            return mayReach(&caller, step.method->accessScope(), visibility);
        bool counts = visibility == Visibility::Protected ||
                      (visibility == Visibility::Public && rules_.mostSpecificDecides && contains(caller));
        return counts && mayReach(&caller, step.method->accessScope(), Visibility::Protected);
    });
}

Chain* Shape::chain(Name& name, Route route, const Scope* caller) {
    if (name.methods == 0) return nullptr;
    Entry& found = entry(name);
    if (!found.dependsOnCaller || !caller) return found.chain(route);
    if (route == Route::Outside && !(found.outside == found.inside) && admitsProtected(found, *caller)) {
        route = Route::Inside;
    }
    for (Entry::Private& own : found.privates) {
        if (!mayReach(caller, own.method->accessScope(), Visibility::Private)) continue;
        Ref<Chain>& chain = route == Route::Outside ? own.outside : own.inside;
        if (!chain) chain = behind(*own.method, found.chain(route));
        return chain.get();
    }
    return found.chain(route);
}

Chain* Shape::unknown() {
    if (unknown_) return unknown_->get();
    Ref<Name> names[] = {cls_.engine.names.intern(rules_.unknownMethod),
                         cls_.engine.names.intern(rules_.fallbackMethod)};
    Ref<Chain> chain = make<Chain>(Chain::Purpose::Unknown);
    for (const Scope* scope : order_) {
        for (const Ref<Name>& name : names) extend(*chain, *scope, *name);
    }
    return unknown_.emplace(unlessEmpty(chain)).get();
}

Chain* Shape::special(Method::Role role) {
    bool constructs = role == Method::Role::Constructor;
    std::optional<Ref<Chain>>& cached = constructs ? constructors_ : destructors_;
    if (!cached) {
        Ref<Chain> chain = make<Chain>(constructs ? Chain::Purpose::Constructor : Chain::Purpose::Destructor);
        for (const Scope* scope : order_) {
            Method* method =
                scope->level() == Scope::Level::Instances ? scope->family().special(role) : nullptr;
            if (method) chain->steps.emplace_back(*method);
        }
        cached = unlessEmpty(chain);
    }
    return cached->get();
}

Chain& Shape::alone(Method& method) {
    Ref<Chain>& chain = alone_[method.name()];
    if (!chain || chain->target()->method.get() != &method) chain = behind(method, nullptr);
    return *chain;
}

Ref<Chain> Shape::filteredFrom(const Chain& chain, const Step* first) const {
    Ref<Chain> whole = make<Chain>(chain.purpose);
    whole->filters = static_cast<std::uint32_t>(filters_.size());
    whole->steps = filters_;
    whole->steps.insert(whole->steps.end(), first, chain.end());
    return whole;
}

Chain& Shape::filtered(Chain& chain) const {
    if (filters_.empty()) return chain;
    if (!chain.filtered) chain.filtered = filteredFrom(chain, chain.target());
    return *chain.filtered;
}

Ref<Chain> declareAlone(Method& method, Scope& scope, Ref<Name> name, Visibility visibility,
                        Method::Role role) {
    method.declareIn(scope, std::move(name), visibility, role);
    return behind(method, nullptr);
}

} // namespace cloak
