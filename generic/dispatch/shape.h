// The call chains of one class, or of one object that has members of its own, built as they are first needed.
// A shape is never updated: the model drops it whole when anything that it was built from changes. Only names
// that some method has get an entry, so calls to unknown names leave nothing behind.
#pragma once

#include "model/call.h"
#include "model/linearise.h"

namespace cloak {

class Shape final : public Cache {
public:
    // The chains here have no filters. Each is null if the name means nothing by that route.
    struct Entry {
        Chain* chain(Route route) const { return (route == Route::Outside ? outside : inside).get(); }

        Ref<Chain> outside;
        Ref<Chain> inside;
        // Whether a private or protected method has this name, so that the chains above may not be the
        // answer.
        bool dependsOnCaller = false;
        Ref<Name> name;

        struct Private {
            Ref<Method> method;
            Ref<Chain> outside;
            Ref<Chain> inside;
        };
        std::vector<Private> privates;
    };

    // A shape is valid until the next script runs or the next definition changes.
    static Shape& of(Class& cls) { return cls.cache ? static_cast<Shape&>(*cls.cache) : build(cls); }
    static Shape& of(Object& object) {
        return object.isCustomised() ? ofCustomised(object) : of(object.cls());
    }

    Shape(std::unique_ptr<Cache>& holder, Object* object, Class& cls);

    const Order& order() const { return order_; }
    bool contains(const Scope& scope) const;

    const Entry* cached(const Name& name) const {
        auto found = entries_.find(&name);
        return found == entries_.end() ? nullptr : &found->second;
    }

    // The chain for NAME as CALLER sees it. With no caller, as code outside any class does.
    Chain* chain(Name& name, Route route, const Scope* caller = nullptr);

    // The whole chain for NAME, whoever may start it.
    Chain* chain(Name& name) { return chain(name, Route::Inside); }

    // Each is null if it would be empty.
    Chain* unknown();
    Chain* special(Method::Role role);

    // A chain of METHOD alone, which is a method of this shape's class.
    Chain& alone(Method& method);

    bool hasFilters() const { return !filters_.empty(); }
    // CHAIN, which is this shape's, behind the filters.
    Chain& filtered(Chain& chain) const;
    Ref<Chain> filteredFrom(const Chain& chain, const Step* first) const;

    // What a front end works out from the same classes, and wants dropped at the same time.
    Attachments attachments;

private:
    static Shape& build(Class& cls);
    static Shape& ofCustomised(Object& object);

    Entry& entry(Name& name);
    Gate nearestGate(const Name& name) const;
    void fill(Entry& entry, const Name& name);
    void extend(Chain& chain, const Scope& scope, const Name& name) const;
    Ref<Chain> collect(const Order& order, const Name& name) const;
    void collectFilters();
    bool admitsProtected(const Entry& entry, const Scope& caller) const;

    NameMap<Entry> entries_;
    std::vector<Step> filters_;
    Object* const object_;
    Class& cls_;
    const Dialect::Rules& rules_;
    Order order_;
    // Keeps the scopes of other objects in memory; holding our own holder would keep it for ever.
    std::vector<Ref<Scope>> held_;
    NameMap<Ref<Chain>> alone_;
    std::optional<Ref<Chain>> unknown_;
    std::optional<Ref<Chain>> constructors_;
    std::optional<Ref<Chain>> destructors_;
};

// Declares METHOD, which is new, in SCOPE without listing it there, so that it has that scope's access and no
// call by name finds it. The chain is of it alone. NAME may be null. Runs no script.
Ref<Chain> declareAlone(Method& method, Scope& scope, Ref<Name> name, Visibility visibility,
                        Method::Role role);

} // namespace cloak
