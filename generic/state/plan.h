// Which variables make up the lasting state of an object with given classes, and under which class each is
// kept.
#pragma once

#include "model/linearise.h"

#include <map>

namespace cloak::state {

class Plan {
public:
    struct Entry {
        Ref<Class> declarer;
        Ref<Variable> variable;
    };

    explicit Plan(Order order);

    bool isTransient(std::string_view storage) const;
    // What DECLARER's variable NAME has become, transient or not. Null if it is no longer declared. One that
    // WASSHARED may have moved to another class, but no other can be mistaken for a namesake.
    const Variable* find(const Class* declarer, std::string_view name, bool wasShared) const;

    const Order order;
    std::vector<Entry> entries;

private:
    std::vector<Ref<Scope>> held_;
    std::vector<Ref<Name>> transients_;
};

// The plans that one call of save or restore has worked out. They keep their classes in memory.
class Plans {
public:
    const Plan& of(Object& object);

private:
    std::map<std::vector<const Class*>, Plan> byClasses_;
};

} // namespace cloak::state
