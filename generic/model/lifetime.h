// The birth and death of objects. An object, its command and its namespace die together, whichever goes
// first. Constructors are dispatch's business; destructors are reached through the class's dialect.
#pragma once

#include "model/class.h"

namespace cloak {

struct Birth {
    // Each is chosen by the engine if null.
    const char* name = nullptr;
    const char* namespaceName = nullptr;
    // An existing namespace without an owner, to take over in place of a new one.
    Tcl_Namespace* adopted = nullptr;
};

// Makes the root class and the class of classes, under these absolute names.
Status createRoots(Engine& engine, const Dialect& dialect, const char* className, const char* metaclassName);

// Runs no script. Null, with a message, on failure. An instance of a metaclass is a class.
Ref<Object> createObject(Class& cls, const Birth& birth = {});

// OBJECT's namespace, made now if it has never had one. Null, with a message, if it has lost it.
Tcl_Namespace* ensureNamespace(Object& object);

// Destroys whatever depends on OBJECT, runs its destructors unless they have been started, and takes it
// apart. It cannot fail, and keeps the interpreter's result: a destructor's error is a background error.
void destroy(Object& object);

// Schedules the same for an object whose destructors have ended with STATUS, which it ends with too.
Status scheduleDestruction(Object& object, Status status);

// Reports a call of METHOD on an object that has no methods, or has none left.
Status refuseWithoutMethods(Tcl_Interp* interp, Tcl_Obj* method);

// CLS is usable. An object that stops being a class loses its instances and subclasses, which runs scripts.
void changeClass(Object& object, Class& cls);

// Brackets the frame of a body that runs on OBJECT. The object stays in memory, with its variables, in
// between.
inline void frameBegan(Object& object) { ++object.frames; }
void frameEnded(Object& object);

// Keeps the variable of kind ObjectName current, and safe from writes, from now on.
void followRenames(Object& object);

// A variable without a name that holds OBJECT's name, now and after any renaming, for its frames to read.
Tcl_Var currentName(Object& object);

// For the hooks of an object's command and namespace.
void commandDeleted(Object& object);
void namespaceDoomed(Object& object);
void namespaceGone(Object& object);

} // namespace cloak
