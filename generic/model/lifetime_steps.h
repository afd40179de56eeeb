// The steps of an object's birth and death, which alone may touch its private state. For birth.cpp and
// death.cpp.
//
// An object's memory is held by its command, by its namespace, and by its own life, which ends when it has
// been destroyed and its last body has returned.
#pragma once

#include "model/lifetime.h"

namespace cloak {

class Lifetime {
public:
    static Ref<Object> create(Class& cls, const Birth& birth);
    static Tcl_Namespace* ensureNamespace(Object& object);
    static Class& startClass(Object& object);

    static void dismantle(Object& object);
    static void bury(Object& object);
    static void commandDeleted(Object& object);
    static void namespaceDoomed(Object& object);
    static void namespaceGone(Object& object);

private:
    static void adopt(Object& object, Tcl_Namespace* ns);
    static void takeApart(Object& object);
    static void releaseSlots(Object& object);
};

} // namespace cloak
