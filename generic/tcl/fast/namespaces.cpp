#include "tcl/fast/namespaces.h"

#include "tcl/internals.h"

#include <atomic>
#include <limits>

namespace cloak::tcl::fast {
namespace {

// Tcl counts a thread's namespaces upwards from one, in a counter that it keeps to itself. Ours go downwards.
decltype(Namespace::nsId) nextSerial() {
    using Serial = decltype(Namespace::nsId);
    static std::atomic<Serial> last{std::numeric_limits<Serial>::max()};
    return last.fetch_sub(1, std::memory_order_relaxed);
}

} // namespace

// Tcl's own function spends most of its time taking apart the name that it is given.
Tcl_Namespace* addNamespace(Tcl_Namespace* parent, const char* name) {
    Namespace& above = *inner(parent);
    int isNew = 0;
    Tcl_HashEntry* entry = above.childTable.createProc(&above.childTable, name, &isNew);
    if (!isNew) return nullptr;
    auto* ns = new (allocateForTcl<Namespace>()) Namespace();
    Tcl_SetHashValue(entry, ns);
    ns->name = const_cast<char*>(textForTcl({name}).data());
    ns->fullName = const_cast<char*>(
        textForTcl({&above == inner(above.interp)->globalNsPtr ? "" : above.fullName, "::", name}).data());
    ns->parentPtr = &above;
    ns->interp = above.interp;
    ns->nsId = nextSerial();
    ns->flags = above.flags & NS_SUPPRESS_COMPILATION;
    Tcl_InitHashTable(&ns->childTable, TCL_STRING_KEYS);
    Tcl_InitHashTable(&ns->cmdTable, TCL_STRING_KEYS);
    TclInitVarHashTable(&ns->varTable, ns);
    return outer(ns);
}

void dropUnwatchedVariables(Tcl_Namespace* ns) {
    // Coroutines and children may be deleted before the variables, and run scripts that use them.
    const Namespace& doomed = *inner(ns);
    if (doomed.activationCount != 0 || doomed.cmdTable.numEntries != 0 || doomed.childTable.numEntries != 0 ||
        doomed.ensembles)
        return;
    Tcl_HashTable& table = inner(ns)->varTable.table;
    Tcl_HashEntry** first = table.buckets;
    Tcl_HashEntry** end = first + table.numBuckets;
    for (Tcl_HashEntry** bucket = first; bucket != end; ++bucket) {
        for (Tcl_HashEntry* entry = *bucket; entry; entry = entry->nextPtr) {
            Var* variable = variableOf(entry);
            int holders = TclIsVarNamespaceVar(variable) ? 2 : 1;
            if ((variable->flags & ~VAR_NAMESPACE_VAR) != VAR_IN_HASHTABLE ||
                VarHashRefCount(variable) != holders)
                return;
        }
    }
    for (Tcl_HashEntry** bucket = first; bucket != end; ++bucket) {
        while (Tcl_HashEntry* entry = *bucket) {
            Var* variable = variableOf(entry);
            *bucket = entry->nextPtr;
            table.numEntries--;
            if (variable->value.objPtr) releaseValue(variable->value.objPtr);
            releaseValue(entry->key.objPtr);
            Tcl_Free(reinterpret_cast<char*>(variable));
        }
    }
}

bool probeNamespaces(Tcl_Namespace* scratch) {
    Tcl_Namespace* made = Tcl_CreateNamespace(inner(scratch)->interp,
                                              join({scratch->fullName, "::a"}).chars(), nullptr, nullptr);
    if (!made) return false;
    const Namespace& theirs = *inner(made);
    const Namespace& ours = *inner(addNamespace(scratch, "b"));
    auto alike = [&](auto... fields) { return ((ours.*fields == theirs.*fields) && ...); };
    return alike(&Namespace::parentPtr, &Namespace::interp, &Namespace::flags, &Namespace::activationCount,
                 &Namespace::refCount, &Namespace::cmdRefEpoch, &Namespace::resolverEpoch,
                 &Namespace::exportLookupEpoch, &Namespace::ensembles, &Namespace::unknownHandlerPtr,
                 &Namespace::commandPathLength, &Namespace::earlyDeleteProc) &&
           ours.cmdTable.keyType == theirs.cmdTable.keyType &&
           ours.childTable.keyType == theirs.childTable.keyType;
}

} // namespace cloak::tcl::fast
