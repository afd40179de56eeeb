#include "model/linearise.h"

#include "model/class.h"

#include <algorithm>

namespace cloak {
namespace {

// Which part of a class's graph a step of a walk covers.
enum class Part : unsigned { Everything, Superclasses, Mixins, ClassLevel, Itself };

struct Task {
    Scope* scope;
    Part part;
    bool isOpen;
};

// Expands tasks into scopes. Going forwards keeps the first place in which each scope comes. Going backwards
// and reversing the result keeps the last, and is what lets a part of the graph be visited only once.
class Walk {
public:
    enum class Keep { First, Last };

    Walk(Engine& engine, Keep keep, const Gatekeeper& gatekeeper)
        : id_(engine.nextStamp()), keep_(keep), gatekeeper_(gatekeeper) {}

    // Tasks are added in their forward order.
    void add(Scope& scope, Part part, bool isOpen) { pending_.push_back({&scope, part, isOpen}); }
    void add(const Edges& edges, Part part, bool isOpen) {
        for (const auto& edge : edges) add(edge->to->members, part, isOpen);
    }

    Gate gate(const Scope* scope, bool isOpen) const {
        if (isOpen || !gatekeeper_) return Gate::Open;
        return scope ? gatekeeper_(*scope) : Gate::Undecided;
    }

    Order finish() {
        Order order;
        arrange(0);
        while (!pending_.empty()) {
            Task task = pending_.back();
            pending_.pop_back();
            bool counts = task.isOpen && task.part != Part::Itself;
            if (!task.scope->firstVisit(id_, static_cast<unsigned>(task.part) * 2 + (counts ? 1 : 0)))
                continue;
            if (task.part == Part::Itself) {
                order.push_back(task.scope);
            } else {
                std::size_t first = pending_.size();
                expand(task);
                arrange(first);
            }
        }
        if (keep_ == Keep::Last) std::reverse(order.begin(), order.end());
        return order;
    }

private:
    void arrange(std::size_t first) {
        if (keep_ == Keep::First)
            std::reverse(pending_.begin() + static_cast<std::ptrdiff_t>(first), pending_.end());
    }

    void expand(Task task) {
        Class& cls = task.scope->family();
        if (task.part == Part::Everything || task.part == Part::Mixins) {
            add(cls.members.mixins(), Part::Everything, task.isOpen);
        }
        Scope* scope = task.part == Part::ClassLevel ? cls.classLevel() : task.scope;
        Gate verdict = gate(scope, task.isOpen);
        if (verdict == Gate::Closed) return;
        if (scope && task.part != Part::Mixins) add(*scope, Part::Itself, true);
        add(cls.superclasses(), task.part, verdict == Gate::Open);
    }

    const std::uint64_t id_;
    const Keep keep_;
    const Gatekeeper& gatekeeper_;
    std::vector<Task> pending_;
};

Order linearise(Scope* own, Class* asClass, Class& cls, const Gatekeeper& gatekeeper) {
    Walk walk(cls.engine, Walk::Keep::Last, gatekeeper);
    Gate verdict = walk.gate(own, false);
    bool isOpen = verdict == Gate::Open;
    if (own) walk.add(own->mixins(), Part::Everything, isOpen);
    if (asClass) walk.add(asClass->members, Part::ClassLevel, isOpen);
    if (verdict != Gate::Closed) {
        walk.add(cls.members, Part::Mixins, isOpen);
        if (own) walk.add(*own, Part::Itself, true);
        walk.add(cls.members, Part::Superclasses, isOpen);
    }
    return walk.finish();
}

bool leadsTo(Class& cls, const Class& ancestor, Part part) {
    // Single inheritance needs no record of where the walk has been.
    Class* at = &cls;
    while (at != &ancestor && at->superclasses().size() <= 1) {
        if (part == Part::Everything && !at->members.mixins().empty()) break;
        if (at->superclasses().empty()) return false;
        at = at->superclasses().front()->to.get();
    }
    if (at == &ancestor) return true;
    const Gatekeeper none;
    Walk walk(cls.engine, Walk::Keep::Last, none);
    walk.add(at->members, part, true);
    Order order = walk.finish();
    return std::find(order.begin(), order.end(), &ancestor.members) != order.end();
}

} // namespace

Order linearise(Object& object, const Gatekeeper& gatekeeper) {
    return linearise(object.ownScope(), object.asClass(), object.cls(), gatekeeper);
}

Order linearise(Class& cls, const Gatekeeper& gatekeeper) {
    return linearise(nullptr, nullptr, cls, gatekeeper);
}

Order ancestry(Class& cls) {
    const Gatekeeper none;
    Walk walk(cls.engine, Walk::Keep::Last, none);
    walk.add(cls.members, Part::Superclasses, true);
    return walk.finish();
}

Order filterSources(Scope* own, Class& cls) {
    const Gatekeeper none;
    Walk walk(cls.engine, Walk::Keep::First, none);
    if (own) {
        walk.add(own->mixins(), Part::Everything, true);
        walk.add(*own, Part::Itself, true);
    }
    walk.add(cls.members, Part::Mixins, true);
    walk.add(cls.members, Part::Superclasses, true);
    return walk.finish();
}

Order listingOrder(Scope* own, Class* asClass, Class& cls) {
    const Gatekeeper none;
    Walk walk(cls.engine, Walk::Keep::First, none);
    if (own) walk.add(*own, Part::Itself, true);
    walk.add(cls.members, Part::Everything, true);
    if (own) walk.add(own->mixins(), Part::Everything, true);
    if (asClass) walk.add(asClass->members, Part::ClassLevel, true);
    return walk.finish();
}

bool derivesFrom(Class& cls, const Class& ancestor) { return leadsTo(cls, ancestor, Part::Superclasses); }

bool reaches(Class& cls, const Class& ancestor) {
    if (ancestor.subclasses.empty() && ancestor.classesMixing.empty()) return &cls == &ancestor;
    return leadsTo(cls, ancestor, Part::Everything);
}

} // namespace cloak
