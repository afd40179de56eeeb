// Which declaration a variable name means in the code of a scope, and where that variable is in an object.
#pragma once

#include "model/call.h"
#include "model/qualified_name.h"
#include "tcl/contents.h"

namespace cloak {

// Code without a receiver sees only commons.
enum class Receiver { None, Present };

inline Receiver receiverOf(const Method& method) {
    bool has = method.role() != Method::Role::ClassProc && method.declarer().level() != Scope::Level::Class;
    return has ? Receiver::Present : Receiver::None;
}

// What the code of FROM means by a bare NAME: its own declaration, or else the nearest one that it inherits.
Variable* findVariable(Scope& from, const Name& name, Receiver receiver);

// What it means by Class::name, if it may reach that.
Variable* findVariable(Scope& from, const QualifiedName& name, Receiver receiver);

// The variable in slot INDEX. Null if the object has lost its variables.
Tcl_Var variableInSlot(Object& object, std::uint32_t index);

// The Tcl variable that VARIABLE is in OBJECT, which may be null for a common. It may have no name, and then
// nothing may keep it longer than a frame that runs on OBJECT. Null if the object has lost its variables.
Tcl_Var locate(Object* object, const Variable& variable);

// What it holds in OBJECT. Runs no trace, and gives the object nothing that it lacked.
tcl::Contents peek(Object& object, const Variable& variable);

// A name by which any code can reach it, which gives the object a namespace. Null, with a message, on
// failure.
Value fullNameOf(Object* object, const Variable& variable);

// "<creation id> : <name>", the storage name of a variable that DECLARER keeps from other classes.
Ref<Name> privateStorageName(const Scope& declarer, const Name& name);
bool isPrivateStorage(std::string_view name);

// A common that is stored as STORAGE in HOME. It is not yet declared in any scope.
Ref<Variable> makeCommon(Tcl_Namespace* home, const Ref<Name>& name, const Ref<Name>& storage,
                         Visibility visibility);

// Gives COMMON the first value VALUE, which is the last word of the running command. May run traces.
Status startCommon(Tcl_Interp* interp, Variable& common, Tcl_Obj* value);

} // namespace cloak
