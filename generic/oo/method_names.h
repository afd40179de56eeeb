// Lists of method names, for introspection and for the message about an unknown method.
#pragma once

#include "model/call.h"
#include "model/linearise.h"

namespace cloak::oo {

// The names that can be called by ROUTE with no class's access, on an instance of CLS or on OBJECT, sorted.
std::vector<Ref<Name>> namesOffered(Class& cls, Route route);
// Valid for as long as the object's shape is.
const std::vector<Ref<Name>>& namesOffered(Object& object, Route route);
// The same for the hidden class of CLS; see delegate_name.h. It inherits from those of CLS's superclasses,
// and in the end from the root class.
std::vector<Ref<Name>> namesOfferedByDelegate(Class& cls, Route route);

// The names that the code now running can call on OBJECT by ROUTE, sorted.
std::vector<Ref<Name>> callableNames(Object& object, Route route);

// The methods that SCOPE itself implements, in the order in which Tcl's own object system would list them.
std::vector<Method*> methodsInTableOrder(const Scope& scope);

} // namespace cloak::oo
