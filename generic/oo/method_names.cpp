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

} // namespace

std::vector<Ref<Name>> callableNames(const Order& order, Route route) {
    // The first scope to mention a name says whether it is exported; any may implement it.
    NameMap<bool> isListed;
    std::vector<Ref<Name>> names;
    for (const Scope* scope : order) {
        for (const Method* method : scope->methods()) {
            if (method->visibility() == Visibility::Private) continue;
            bool isReachable = route == Route::Inside || method->visibility() == Visibility::Public;
            if (isListed.try_emplace(method->name(), isReachable).first->second && method->isImplemented()) {
                names.emplace_back(method->name());
            }
        }
    }
    sortUnique(names);
    return names;
}

std::vector<Ref<Name>> callableNames(Object& object, Route route) {
    Order order = listingOrder(object.ownScope(), object.asClass(), object.cls());
    std::vector<Ref<Name>> names = callableNames(order, route);
    const Scope* caller = currentCaller(object.engine());
    if (!caller) return names;
    for (const Scope* scope : order) {
        for (const Method* method : scope->methods()) {
            bool isRestricted = method->visibility() >= Visibility::Protected;
            if (isRestricted && mayReach(caller, method->insider(), method->visibility()))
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
