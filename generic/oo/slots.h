// Slots: definition words that are objects, each of which edits one list through its Get, Set and Resolve
// methods.
#pragma once

#include "oo/definition.h"

#include <functional>

namespace cloak::oo {

// One built-in list.
struct SlotKind {
    const char* path;
    Subject subject;
    // What "wrong # args" calls the argument of Set.
    const char* usage;
    Value (*get)(const Definition&, Scope&);
    Status (*set)(const Definition&, Scope&, Args);
    // If not null, does what appending through Get and Set would, without going over the whole list.
    Status (*append)(const Definition&, Scope&, Args);
    // A list of classes resolves their names, and is replaced rather than added to by default.
    bool holdsClasses;
};

// Makes the slot for KIND, which is static.
void addSlot(Language& language, const SlotKind& kind);

// Makes the slots for filters, mixins, superclasses and variables, and the words that say more of a variable.
void addMemberSlots(Language& language);

Status checkDeclaredName(Tcl_Interp* interp, Tcl_Obj* name);
void undeclare(Scope& scope, const std::function<bool(const Variable&)>& isDoomed);

// The instance variables that SCOPE declares with VISIBILITY.
Value variableNames(const Scope& scope, Visibility visibility);

} // namespace cloak::oo
