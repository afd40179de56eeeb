// Walks of the class graph. Each takes time in proportion to the classes that it reaches, however many paths
// lead to them, and none recurses on the C stack.
#pragma once

#include "model/class.h"

#include <functional>
#include <vector>

namespace cloak {

using Order = std::vector<Scope*>;

// What a scope says about a name, for itself and for the ancestors behind it.
enum class Gate { Undecided, Open, Closed };
using Gatekeeper = std::function<Gate(const Scope&)>;

// The scopes that supply an object's methods, most specific first: mixins, then the object's own, then its
// class and superclasses, depth first. A scope that could come twice comes as late as it can. Along each line
// of inheritance, the first scope for which GATEKEEPER is decided admits or cuts off the rest of that line.
Order linearise(Object& object, const Gatekeeper& gatekeeper = {});
// The same, for an instance of CLS with nothing of its own.
Order linearise(Class& cls, const Gatekeeper& gatekeeper = {});

// CLS and its superclasses, without mixins, in the same order.
Order ancestry(Class& cls);

// The first non-null answer of FIND(class) along the ancestry of CLS. Allocates nothing for single
// inheritance.
template <class Find>
auto firstInAncestry(Class& cls, Find find) -> decltype(find(cls)) {
    Class* at = &cls;
    for (; at->superclasses().size() == 1; at = at->superclasses().front()->to.get()) {
        if (auto found = find(*at)) return found;
    }
    if (at->superclasses().empty()) return find(*at);
    for (Scope* scope : ancestry(*at)) {
        if (auto found = find(scope->family())) return found;
    }
    return {};
}

// The scopes whose lists of filters apply, in the order in which they do. OWN may be null.
Order filterSources(Scope* own, Class& cls);

// The scopes in the order in which they decide whether a method's name is listed. The first two may be null.
Order listingOrder(Scope* own, Class* asClass, Class& cls);

// Whether ANCESTOR is CLS or one of its superclasses.
bool derivesFrom(Class& cls, const Class& ancestor);

// The same, through mixins too.
bool reaches(Class& cls, const Class& ancestor);

} // namespace cloak
