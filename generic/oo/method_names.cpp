#include "oo/method_names.h"

#include "dispatch/shape.h"

#include <algorithm>

namespace cloak::oo {
namespace {

void sortUnique(std::vector<Ref<Name>>& names) {
    std::sort(names.begin(), names.end(),
              [](const Ref<Name>& one, const Ref<Name>& two) { return one->text() < two->text(); });
    names.erase(std::unique(names.begin(), names.end()), names.end());
}

// The first scope to mention a name says whether it is exported; any may implement it.
class Listing {
public:
    explicit Listing(Route route) : route_(route) {}

    void hideUnexported(const Scope& scope) {
        for (const Method* method : scope.methods()) {
            if (method->visibility() != Visibility::Private && !isReachable(*method))
                isListed_.try_emplace(method->name(), false);
        }
    }

    void add(const Scope& scope) {
        for (const Method* method : scope.methods()) {
            if (method->visibility() == Visibility::Private) continue;
            if (isListed_.try_emplace(method->name(), isReachable(*method)).first->second &&
                method->isImplemented()) {
                names_.emplace_back(method->name());
            }
        }
    }

    std::vector<Ref<Name>> finish(const Order& order) {
        for (const Scope* scope : order) add(*scope);
        sortUnique(names_);
        return std::move(names_);
    }

private:
    bool isReachable(const Method& method) const {
        return route_ == Route::Inside || method.visibility() == Visibility::Public;
    }

    Route route_;
    NameMap<bool> isListed_;
    std::vector<Ref<Name>> names_;
};

// TclOO's order of listing does not say whether an override has opened a protected method, or the reverse.
std::vector<Ref<Name>> withProtectedSettled(std::vector<Ref<Name>> names, Shape& shape, Route route) {
    for (const Scope* scope : shape.order()) {
        for (const Method* method : scope->methods()) {
            if (method->visibility() == Visibility::Protected) names.emplace_back(method->name());
        }
    }
    auto isRefused = [&](const Ref<Name>& name) {
        const Chain* inside = shape.chain(*name);
        auto isProtected = [](const Step& step) {
            return step.method->visibility() == Visibility::Protected;
        };
        return inside && std::any_of(inside->steps.begin(), inside->steps.end(), isProtected) &&
               !shape.chain(*name, route);
    };
    names.erase(std::remove_if(names.begin(), names.end(), isRefused), names.end());
    sortUnique(names);
    return names;
}

// What the objects of one shape offer.
struct Offered final : Attachment {
    std::optional<std::vector<Ref<Name>>> inside;
    std::optional<std::vector<Ref<Name>>> outside;
};

} // namespace

std::vector<Ref<Name>> namesOffered(Class& cls, Route route) {
    std::vector<Ref<Name>> names = Listing(route).finish(listingOrder(nullptr, nullptr, cls));
    return withProtectedSettled(std::move(names), Shape::of(cls), route);
}

const std::vector<Ref<Name>>& namesOffered(Object& object, Route route) {
    auto& offered = Shape::of(object).attachments.ensure<Offered>();
    std::optional<std::vector<Ref<Name>>>& known = route == Route::Inside ? offered.inside : offered.outside;
    if (known) return *known;
    Listing listing(route);
    if (object.ownScope()) listing.add(*object.ownScope());
    listing.hideUnexported(object.cls().members);
    std::vector<Ref<Name>> names =
        listing.finish(listingOrder(object.ownScope(), object.asClass(), object.cls()));
    return known.emplace(withProtectedSettled(std::move(names), Shape::of(object), route));
}

std::vector<Ref<Name>> namesOfferedByDelegate(Class& cls, Route route) {
    Listing listing(route);
    for (const Scope* scope : ancestry(cls)) {
        if (const Scope* level = scope->family().classLevel()) listing.add(*level);
    }
    return listing.finish(listingOrder(nullptr, nullptr, *cls.engine.rootClass));
}

std::vector<Ref<Name>> callableNames(Object& object, Route route) {
    std::vector<Ref<Name>> names = namesOffered(object, route);
    const Scope* caller = currentCaller(object.engine());
    if (!caller) return names;
    for (const Scope* scope : linearise(object)) {
        for (const Method* method : scope->methods()) {
            bool isRestricted = method->visibility() >= Visibility::Reserved;
            if (isRestricted && mayReach(caller, method->accessScope(), method->visibility()))
                names.emplace_back(method->name());
        }
    }
    sortUnique(names);
    return names;
}

// Programs print these lists unsorted, so the order is part of what they do.
std::vector<Method*> methodsInTableOrder(const Scope& scope) {
    Tcl_HashTable table;
    Tcl_InitObjHashTable(&table);
    for (Method* method : scope.methods()) {
        int isNew = 0;
        Tcl_SetHashValue(Tcl_CreateHashEntry(&table, method->name()->value(), &isNew), method);
    }
    std::vector<Method*> methods;
    Tcl_HashSearch search;
    for (Tcl_HashEntry* entry = Tcl_FirstHashEntry(&table, &search); entry;
         entry = Tcl_NextHashEntry(&search)) {
        auto* method = static_cast<Method*>(Tcl_GetHashValue(entry));
        if (method->isImplemented()) methods.push_back(method);
    }
    Tcl_DeleteHashTable(&table);
    return methods;
}

} // namespace cloak::oo
