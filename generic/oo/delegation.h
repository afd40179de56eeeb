// Delegation: passing something on to the command that a member variable names at that moment.
#pragma once

#include "oo/definition.h"

namespace cloak::oo {

inline constexpr Arity delegationArity{4, 8, "kind names to variable ?as words? ?except names?"};

// The words "KIND NAMES to VARIABLE ?as WORDS? ?except NAMES?".
struct Delegation {
    // Nullopt, with a message, on failure. ARGS start with the command's own name.
    static std::optional<Delegation> parse(Engine& engine, Args args);

    bool excepts(std::string_view name) const;

    // Without the exceptions, and empty for "*".
    std::vector<Value> names;
    bool isForAll = false;
    Ref<Name> variable;
    // Null if not given.
    Value target;
    std::vector<Value> exceptions;
};

// What VARIABLE, as the code of DECLARER means it, holds in OBJECT. Null, with a message that names WHAT is
// being delegated, if that is nothing. May run a trace.
Value delegateOf(Object& object, Scope& declarer, const Name& variable, Tcl_Obj* what);

// The same without a trace or a message.
bool hasDelegate(Object& object, Scope& declarer, const Name& variable);

// Where the name of a delegate of OBJECT is looked up.
Tcl_Namespace* namespaceForDelegates(const Object& object);

// The word "delegate method ...".
Status delegateMethods(Definition& definition, Scope& scope, Tcl_Interp* interp, Args args);

} // namespace cloak::oo
