#include "model/class.h"

#include <algorithm>

namespace cloak {
namespace {

template <class Visit>
void forEachDependent(Class& cls, Visit visit) {
    for (Edge& edge : cls.subclasses) visit(edge.from.family());
    for (Edge& edge : cls.classesMixing) visit(edge.from.family());
}

bool leadsToMetaclass(const Edges& edges) {
    return std::any_of(edges.begin(), edges.end(), [](const auto& edge) { return edge->to->isMetaclass(); });
}

} // namespace

Class::Class(Engine& owner, Object& self)
    : engine(owner), object(self), dialect(owner.rootClass ? owner.rootClass->dialect : nullptr),
      members(self, Scope::Level::Instances) {
    engine.classes.append(*this);
}

Class::~Class() = default;

void Class::setSuperclasses(const Classes& superclasses) {
    Edges old = std::exchange(superclasses_, {});
    for (const auto& edge : old) edge->unlink();
    for (const Ref<Class>& superclass : superclasses) {
        superclass->subclasses.append(
            *superclasses_.emplace_back(std::make_unique<Edge>(members, *superclass)));
    }
    updateMetaclassFlags();
    members.forgetCommandLookups();
    changed();
}

void Class::updateMetaclassFlags() {
    std::vector<Class*> pending;
    for (Class* cls = this;; cls = pending.back(), pending.pop_back()) {
        bool isMeta = cls == engine.rootMetaclass.get() || leadsToMetaclass(cls->superclasses_) ||
                      leadsToMetaclass(cls->members.mixins());
        if (std::exchange(cls->isMetaclass_, isMeta) != isMeta) {
            forEachDependent(*cls, [&](Class& dependent) { pending.push_back(&dependent); });
        }
        if (pending.empty()) return;
    }
}

Scope& Class::ensureClassLevel() {
    if (!classLevel_) classLevel_ = std::make_unique<Scope>(object, Scope::Level::Class);
    return *classLevel_;
}

Method* Class::special(Method::Role role) const {
    return (role == Method::Role::Constructor ? constructor_ : destructor_).get();
}

void Class::setSpecial(Method::Role role, Ref<Method> method) {
    if (method) method->declareIn(members, nullptr, Visibility::Public, role);
    reinstateSpecial(role, std::move(method));
}

void Class::reinstateSpecial(Method::Role role, Ref<Method> method) {
    std::swap(role == Method::Role::Constructor ? constructor_ : destructor_, method);
    changed();
}

Layout& Class::rebuildLayout() {
    observe();
    // Keeping an equal layout lets old and new instances share what is cached about it.
    Ref<Layout> fresh = make<Layout>(*this);
    if (!layout_ || !layout_->isSameAs(*fresh)) layout_ = fresh;
    layoutIsCurrent_ = true;
    return *layout_;
}

std::vector<Class*> Class::withDependents() {
    std::uint64_t walk = engine.nextStamp();
    std::vector<Class*> all;
    std::vector<Class*> pending{this};
    while (!pending.empty()) {
        Class* cls = pending.back();
        pending.pop_back();
        if (!cls->members.firstVisit(walk, 0)) continue;
        all.push_back(cls);
        forEachDependent(*cls, [&](Class& dependent) { pending.push_back(&dependent); });
    }
    return all;
}

void Class::observe() {
    if (isObserved_) return;
    std::vector<Class*> pending{this};
    while (!pending.empty()) {
        Class* cls = pending.back();
        pending.pop_back();
        if (std::exchange(cls->isObserved_, true)) continue;
        for (const auto& edge : cls->superclasses_) pending.push_back(edge->to.get());
        for (const auto& edge : cls->members.mixins()) pending.push_back(edge->to.get());
    }
}

void Class::changed() {
    if (!isObserved_) return;
    ++engine.epoch;
    // A cache may hold the last reference to a method, so none is destroyed until the walk is over.
    std::vector<std::unique_ptr<Cache>> stale;
    std::vector<Class*> pending{this};
    while (!pending.empty()) {
        Class* cls = pending.back();
        pending.pop_back();
        if (!std::exchange(cls->isObserved_, false)) continue;
        cls->layoutIsCurrent_ = false;
        if (cls->cache) stale.push_back(cls->cache->detach());
        forEachDependent(*cls, [&](Class& dependent) { pending.push_back(&dependent); });
    }
    while (Cache* own = engine.objectCaches.takeLast()) stale.push_back(own->detach());
}

void Class::dissolve() {
    setSpecial(Method::Role::Constructor, nullptr);
    setSpecial(Method::Role::Destructor, nullptr);
    members.clear();
    if (classLevel_) classLevel_->clear();
    attachments.clear();
    setSuperclasses({});
    layout_ = nullptr;
}

} // namespace cloak
