// Which variables make up the lasting state of an object with given classes, and under which class each is
// kept.
#pragma once

#include "model/linearise.h"

#include <map>

namespace cloak::save {

class Plan {
public:
    struct Entry {
        Ref<Class> declarer;
        Ref<Variable> variable;
    };

    explicit Plan(Order order);

    bool isTransient(std::string_view storage) const;
    // The variable, transient or not, that now stands for DECLARER's variable NAME; null if there is none. A
    // variable that the classes shared, as "variable" declares them, is found in whichever class declares it
    // now. Any other must still be DECLARER's, since another class's variable of that name is a different
    // one.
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

} // namespace cloak::save
