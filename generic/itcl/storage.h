// Where variables get the names by which outside code can reach them.
//
// A public common lives in its class's namespace, and any other under ::itcl::internal::variables. An
// instance variable has no name until one is asked for, and then moves to such a namespace for its object and
// class. These are the names that Itcl gives, since programs take them apart and recognise them in traces.
#pragma once

#include "itcl/language.h"

namespace cloak::itcl {

constexpr std::string_view storageRoot = "::itcl::internal::variables";

// A common of CLS, not yet declared. Null, with a message, on failure.
Ref<Variable> createCommon(Class& cls, const Ref<Name>& name, Visibility visibility);

// The absolute name of DECLARER's VARIABLE in OBJECT, which may be null for a common. Null, with a message,
// on failure.
Value scopedNameOf(Object* object, const Class& declarer, const Variable& variable);

// The value of VARIABLE in OBJECT, or null if it is unset or an array. Runs traces.
Value valueOf(Tcl_Interp* interp, Object* object, const Variable& variable);

} // namespace cloak::itcl
