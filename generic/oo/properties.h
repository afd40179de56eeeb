// Properties: names that "configure" reads and writes through methods called <ReadProp-name> and
// <WriteProp-name>.
#pragma once

#include "oo/definition.h"

namespace cloak::oo {

enum class Access { Read, Write };

// The properties that SCOPE, which may be null, declares, sorted.
std::vector<Value> declaredProperties(const Scope* scope, Access access);

// Those of all the scopes in ORDER, sorted.
std::vector<Value> allProperties(const std::vector<Scope*>& order, Access access);

// Marks a class whose own "configure" and "cget" serve its instances' properties, among other options.
struct ServesOptions final : Attachment {
    // Null if no class in ORDER has the mark.
    static const ServesOptions* among(const std::vector<Scope*>& order);

    // Whether an instance only passes every option on.
    bool (*passesAllOn)(Object&) = nullptr;
};

// Which of those two methods NAME is short for, if OBJECT has such a class; or else null.
const char* optionMethodFor(Object& object, std::string_view name);

// The "configure" method.
Status configure(const Call& call, Tcl_Interp* interp, Args args);

// Whether NAME is "cget", and OBJECT is configurable and has no method of that name. It is no method of the
// built-in class, for TclOO's has none to list, and a program's own "unknown" comes first.
bool standsInForCget(Object& object, std::string_view name);
// ARGS are those of the call of the method for unknown names.
Status cget(const Call& call, Tcl_Interp* interp, Args args);

Value accessorName(Access access, std::string_view property);

// Puts the namespaces of the "property" word under ROOT in front of those of the other definition words.
void usePropertyNamespaces(Language& language, std::string_view root);

} // namespace cloak::oo
