// Methods, procs and config code, from their declarations.
#pragma once

#include "itcl/language.h"
#include "tcl/procedure.h"

namespace cloak::itcl {

// Gives CLS the function that DECLARATION describes, in place of any other of its name. A function without a
// body auto-loads one when it is called. May run scripts.
Status defineFunction(Class& cls, Declaration declaration, Visibility visibility, Method::Role role);

// Gives CLS's public variable or Itk option NAME the config code SOURCE.
Status defineConfiguration(Class& cls, const Ref<Name>& name, Tcl_Obj* source);
// Each is null if there is none, and valid until the next script runs.
const Configuration* configurationOf(const Class& cls, const Name& name);
Chain* configCodeOf(const Class& cls, const Name& name);
bool isConfiguration(const Method& method);

// PARAMETERS, which are well formed, taken apart, and as a usage message shows them.
using Parameter = tcl::Procedure::Parameter;
std::vector<Parameter> parametersIn(Tcl_Obj* parameters);
std::string usageOf(Tcl_Obj* parameters);

// Null for a method that was not written in this language. Valid until the next script runs.
const Declaration* declarationOf(const Method& method);

// The commands itcl::body, itcl::configbody and chain.
Status bodyCommand(Language& language, Tcl_Interp* interp, Args args);
Status configbodyCommand(Language& language, Tcl_Interp* interp, Args args);
Status chainCommand(Language& language, Tcl_Interp* interp, Args args);

} // namespace cloak::itcl
