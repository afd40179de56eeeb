// Lists of method names, for introspection and for the message about an unknown method.
#pragma once

#include "model/call.h"
#include "model/linearise.h"

namespace cloak::oo {

// The names in ORDER that can be called by ROUTE with no class's access, sorted.
std::vector<Ref<Name>> callableNames(const Order& order, Route route);

// The names that the code now running can call on OBJECT by ROUTE, sorted.
std::vector<Ref<Name>> callableNames(Object& object, Route route);

// The methods that SCOPE itself implements, in the order in which Tcl's own object system would list them.
std::vector<Method*> methodsInTableOrder(const Scope& scope);

} // namespace cloak::oo
