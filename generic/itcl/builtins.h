// The methods that every object has. Those that take (object, args, skip) serve as a method and as a command:
// the first SKIP words are not arguments.
#pragma once

#include "itcl/language.h"

namespace cloak::itcl {

// Completes CLS. One without bases gets configure, cget and isa as its own, unless it has defined them.
Status addBuiltins(Language& language, Class& cls);

// The built-in method that a body such as "@itcl-builtin-cget" names, or null.
Ref<Method> builtinCalled(std::string_view body);

// Reports that OBJECT has no method NAME for the caller, or that NAME is missing, if null.
Status refuseMethod(Object& object, Tcl_Obj* name);

// How a method is told that the function NAME is out of its reach.
Status refuseAsUnknown(Tcl_Interp* interp, Tcl_Obj* name);

Status configure(Object& object, Args args, Size skip);
Status cget(Object& object, Args args, Size skip);

// "info" for the code of CLS, on OBJECT unless that is null. Outside any class, CLS is null too.
Status info(Language& language, Class* cls, Object* object, Args args);

} // namespace cloak::itcl
