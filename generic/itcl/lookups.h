// From the names that a program uses to classes, objects and members. A class is known by its namespace.
#pragma once

#include "itcl/language.h"
#include "model/linearise.h"

namespace cloak::itcl {

// The class of this language that NS belongs to, or null.
Class* classOf(Engine& engine, Tcl_Namespace* ns);

// The class that NAME means in CONTEXT, or null. Sets no message.
Class* findClass(Engine& engine, Tcl_Obj* name, Tcl_Namespace* context);

// The same, auto-loaded if need be, which runs scripts. Null, with a message, if there is none.
Class* requireClass(Engine& engine, Tcl_Obj* name, Tcl_Namespace* context);
Class* requireClass(Engine& engine, Tcl_Obj* name);

// Runs Tcl's auto-loader for NAME, as seen from the current namespace.
Status autoLoad(Tcl_Interp* interp, Tcl_Obj* name);

// A name and the namespace in which to look it up.
struct ScopedName {
    Tcl_Namespace* ns;
    Value name;
};

// Takes apart a result of itcl::code; any other WORD stands for itself. Nullopt, with a message, on failure.
std::optional<ScopedName> decodeScoped(Tcl_Interp* interp, Tcl_Obj* word);

inline bool isInstance(const Object& object) {
    return ClassRecord::of(object.cls()) && !object.isDestroyed();
}

// Leaves in FOUND the instance that WORD, perhaps a result of itcl::code, names, or null.
Status findInstance(Engine& engine, Tcl_Obj* word, Object*& found);

// The object on which the code now running works, if any.
Object* currentReceiver(Tcl_Interp* interp);
Status refuseWithoutReceiver(Tcl_Interp* interp);

// CLS and its bases, in the order in which members are looked up.
std::vector<Class*> heritageOf(Class& cls);

// The most specific member that NAME, bare or qualified, means in CLS, whatever its protection.
template <class Member>
struct Found {
    explicit operator bool() const { return member != nullptr; }

    Class* declarer;
    Member* member;
};
Found<Variable> findAnyVariable(Class& cls, std::string_view name);
Found<Method> findAnyFunction(Class& cls, std::string_view name);

// The name of the class's namespace, which stays the same if its command is renamed.
std::string_view nameOf(const Class& cls);
std::string_view simpleNameOf(const Class& cls);
Value qualifiedNameOf(const Class& declarer, const Name& member);

// NAMES as a Tcl hash table lists them, which is the order that Itcl's programs see members in.
std::vector<const Name*> inTableOrder(const std::vector<const Name*>& names);

// The variables that CLS itself declares, with "this", in that order.
std::vector<Variable*> listedVariablesOf(Class& cls);

} // namespace cloak::itcl
