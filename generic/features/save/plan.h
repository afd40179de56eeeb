// Which variables make up the lasting state of an object with given classes, and the rule by which a value
// from another version of those classes finds its variable. Restoring and reloading both go by it.
#pragma once

#include "model/linearise.h"

#include <map>

namespace cloak::save {

// How a variable's value is searched for objects.
enum class Search : std::uint8_t {
    // Its class has not said: for generated names, and for elements that are full names.
    Usual,
    // It is among its class's references: for every name of an object.
    Thorough,
    // It is not among them.
    Never,
};

// Where a value comes from.
struct Origin {
    // Null if that class has gone, or if no class declared the variable.
    const Class* declarer;
    std::string_view name;
    bool isPrivate;
    tcl::Contents::Kind kind;
    // Whether "field -array" declared it, where that is known.
    bool wasArrayField = false;
};

class Plan {
public:
    struct Entry {
        Ref<Class> declarer;
        Ref<Variable> variable;
        Search search;
        bool isTransient;
        // Whether only a property declares it.
        bool isImplied;
    };

    explicit Plan(Order order);

    // For a variable that no class declares.
    bool isTransient(std::string_view storage) const;
    Search searchOf(std::string_view storage) const;
    const Entry* entryFor(std::string_view storage) const;

    // For each of one object's values, the entry that now takes it, or null. That is the variable of the same
    // name in the same class, whatever its level. Failing that, a value that was not private moves to the one
    // variable of its name that has no value of its own coming. A scalar has no place in what has become an
    // array field, nor an array in what has ceased to be one.
    std::vector<const Entry*> place(const std::vector<Origin>& values) const;

    const Order order;
    // A variable that several classes share is here once, under the class nearest the root.
    std::vector<Entry> entries;

private:
    struct Declaration {
        const Class* declarer;
        std::size_t entry;
    };

    void readMarks(Scope& scope);
    void declare(Scope& scope, const Ref<Variable>& variable, bool isImplied);
    const Entry* inSameClass(const Origin& value) const;
    const Entry* onlyOneCalled(std::string_view name, const std::vector<const Entry*>& taken) const;

    std::vector<Ref<Scope>> held_;
    std::vector<Ref<Name>> transients_;
    std::vector<Ref<Name>> references_;
    bool allHaveReferences_ = true;
    // The keys are the texts of the entries' names.
    std::multimap<std::string_view, Declaration> byName_;
    std::map<std::string_view, std::size_t> byStorage_;
};

// The plans that one command has worked out. They keep their classes in memory.
class Plans {
public:
    const Plan& of(Object& object);

private:
    std::map<std::vector<const Class*>, Plan> byClasses_;
};

} // namespace cloak::save
