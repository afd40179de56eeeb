// The objects and classes that a feature is asked about, as a program thinks of them.
#pragma once

#include "model/linearise.h"

namespace cloak::features {

// The classes that come with either language, whose members are no program's.
std::vector<const Class*> builtinClasses(Engine& engine);

// Null, with a message, if WORD names no object of ours, or no class.
Object* requireObject(Engine& engine, Tcl_Obj* word);
Class* requireClass(Engine& engine, Tcl_Obj* word);

// The storage names that an object's variables had before a reload, and that were left as links to them.
struct FormerNames final : Attachment {
    void add(const Ref<Name>& name) { names.emplace(name.get(), name); }

    NameMap<Ref<Name>> names;
};

bool isFormerName(Object& object, std::string_view storage);

// The variables of OBJECT's namespace that are set, are declared by none of ORDER, and are not left over from
// a class that kept them from others. Sorted.
std::vector<Value> undeclaredVariables(Object& object, const Order& order);

} // namespace cloak::features
