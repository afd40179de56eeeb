#include "tcl/namespace.h"

#include "tcl/dead_variables.h"
#include "tcl/error.h"
#include "tcl/fast/commands.h"
#include "tcl/fast/mode.h"
#include "tcl/fast/namespaces.h"
#include "tcl/internals.h"

#include <array>
#include <vector>

namespace cloak::tcl {
namespace {

// A table that shows what Tcl's own lookup functions are.
const Tcl_HashTable& plainTable() {
    static const Tcl_HashTable table = [] {
        Tcl_HashTable fresh;
        Tcl_InitHashTable(&fresh, TCL_STRING_KEYS);
        return fresh;
    }();
    return table;
}

Tcl_Command commandOf(Tcl_HashEntry* entry) {
    return entry ? static_cast<Tcl_Command>(Tcl_GetHashValue(entry)) : nullptr;
}

template <class Entry>
std::vector<Entry> valuesIn(Tcl_HashTable* table) {
    std::vector<Entry> values;
    Tcl_HashSearch search;
    for (auto* entry = Tcl_FirstHashEntry(table, &search); entry; entry = Tcl_NextHashEntry(&search)) {
        values.push_back(static_cast<Entry>(Tcl_GetHashValue(entry)));
    }
    return values;
}

// Asks again at each call, because a compiled procedure outlives the variables that it is given.
struct CompiledName : Tcl_ResolvedVarInfo {
    std::string name;
};

Tcl_Var askResolver(Tcl_Interp* interp, Namespace* ns, const char* name) {
    Tcl_Var found = nullptr;
    bool known =
        ns->varResProc && ns->varResProc(interp, name, outer(ns), TCL_NAMESPACE_ONLY, &found) == TCL_OK;
    return known ? found : nullptr;
}

int resolveCompiled(Tcl_Interp* interp, const char* name, Size length, Tcl_Namespace* ns,
                    Tcl_ResolvedVarInfo** out) noexcept {
    std::string whole(name, static_cast<std::size_t>(length));
    if (!askResolver(interp, inner(ns), whole.c_str())) return TCL_CONTINUE;
    auto fetch = [](Tcl_Interp* caller, Tcl_ResolvedVarInfo* info) {
        return askResolver(caller, inner(caller)->varFramePtr->nsPtr,
                           static_cast<CompiledName*>(info)->name.c_str());
    };
    auto discard = [](Tcl_ResolvedVarInfo* info) { delete static_cast<CompiledName*>(info); };
    *out = new (std::nothrow) CompiledName{{fetch, discard}, std::move(whole)};
    return *out ? TCL_OK : TCL_CONTINUE;
}

} // namespace

Tcl_Namespace* detail::namespaceOfCommandTable(Tcl_HashTable* table) {
    return reinterpret_cast<Tcl_Namespace*>(reinterpret_cast<char*>(table) - offsetof(Namespace, cmdTable));
}

Tcl_HashEntry* detail::findPlainEntry(Tcl_HashTable* table, const char* name) {
    return plainTable().findProc(table, name);
}

Tcl_HashEntry* detail::createPlainEntry(Tcl_HashTable* table, const char* name, int* isNew) {
    return plainTable().createProc(table, name, isNew);
}

void detail::adopt(Tcl_Namespace* ns, const NamespaceHooks<void>& hooks, void* owner) {
    Namespace& adopted = *inner(ns);
    adopted.clientData = owner;
    adopted.earlyDeleteProc = hooks.doomed;
    adopted.deleteProc = hooks.gone;
    adopted.cmdResProc = hooks.findCommand;
    adopted.varResProc = hooks.findVariable;
    adopted.cmdTable.findProc = hooks.findEntry;
    adopted.cmdTable.createProc = hooks.createEntry;
    adopted.flags |= NS_SUPPRESS_COMPILATION;
    letLinksOutlive(ns);
}

void detail::resolveGlobalCommands(Tcl_Interp* interp, Tcl_ResolveCmdProc* resolver) {
    Namespace* global = inner(interp)->globalNsPtr;
    if (!global->cmdResProc) global->cmdResProc = resolver;
}

void resolveCompiledVariables(Tcl_Namespace* ns) {
    inner(ns)->compiledVarResProc = resolveCompiled;
    invalidateResolution(ns);
}

Tcl_Namespace* namespaceNamed(Tcl_Interp* interp, Tcl_Obj* name) {
    Tcl_Namespace* ns = nullptr;
    return TclGetNamespaceFromObj(interp, name, &ns) == TCL_OK ? ns : nullptr;
}

Tcl_Namespace* findNamespace(Tcl_Interp* interp, Tcl_Obj* name) {
    // A failure leaves a message, and the caller's result is not ours to lose.
    Value result = Tcl_GetObjResult(interp);
    if (Tcl_Namespace* ns = namespaceNamed(interp, name)) return ns;
    Tcl_ResetResult(interp);
    Tcl_SetObjResult(interp, result);
    return nullptr;
}

Tcl_Namespace* ensureNamespace(Tcl_Interp* interp, Tcl_Obj* name) {
    if (Tcl_Namespace* ns = findNamespace(interp, name)) return ns;
    if (Tcl_InterpDeleted(interp)) return nullptr;
    // One that is being torn down still holds its name.
    if (Tcl_FindNamespace(interp, textOf(name).data(), nullptr, 0)) return nullptr;
    return Tcl_CreateNamespace(interp, textOf(name).data(), nullptr, nullptr);
}

Tcl_Namespace* addNamespace(Tcl_Namespace* parent, const char* name) {
    if (fast::isOn()) return fast::addNamespace(parent, name);
    if (hasChild(parent, name)) return nullptr;
    return Tcl_CreateNamespace(inner(parent)->interp, join({parent->fullName, "::", name}).chars(), nullptr,
                               nullptr);
}

bool hasChild(Tcl_Namespace* parent, const char* name) {
    Tcl_HashTable* children = &inner(parent)->childTable;
    return children->numEntries > 0 && Tcl_FindHashEntry(children, name);
}

bool isDying(Tcl_Namespace* ns) { return inner(ns)->flags & NS_DYING; }

std::size_t serialOf(Tcl_Namespace* ns) { return static_cast<std::size_t>(inner(ns)->nsId); }

CommandPlace placeFor(Tcl_Interp* interp, const char* name) {
    Namespace* ns = nullptr;
    Namespace* unused = nullptr;
    const char* tail = nullptr;
    TclGetNamespaceForQualName(interp, name, nullptr, TCL_CREATE_NS_IF_UNKNOWN, &ns, &unused, &unused, &tail);
    return {outer(ns), tail};
}

Tcl_Namespace* namespaceOfName(Tcl_Interp* interp, const char* name) {
    Namespace* ns = nullptr;
    Namespace* unused = nullptr;
    const char* tail = nullptr;
    TclGetNamespaceForQualName(interp, name, nullptr, 0, &ns, &unused, &unused, &tail);
    return outer(ns);
}

Tcl_Command commandIn(Tcl_Namespace* ns, const char* name) {
    return commandOf(Tcl_FindHashEntry(&inner(ns)->cmdTable, name));
}

std::optional<Tcl_Command> findUnqualifiedCommand(Tcl_Namespace* ns, const char* name) {
    return fast::isOn() ? fast::findUnqualifiedCommand(ns, name) : std::nullopt;
}

Tcl_Command findOrdinaryCommand(Tcl_Namespace* ns, const char* name) {
    Tcl_ResolveCmdProc* resolver = std::exchange(inner(ns)->cmdResProc, nullptr);
    Tcl_Command found = Tcl_FindCommand(inner(ns)->interp, name, ns, 0);
    inner(ns)->cmdResProc = resolver;
    return found;
}

std::vector<Tcl_Namespace*> searchOrderOf(Tcl_Namespace* ns) {
    std::vector<Tcl_Namespace*> order{ns};
    for (Size i = 0; i < inner(ns)->commandPathLength; ++i) {
        if (Namespace* step = inner(ns)->commandPathArray[i].nsPtr) order.push_back(outer(step));
    }
    order.push_back(Tcl_GetGlobalNamespace(inner(ns)->interp));
    return order;
}

List commandNamesIn(Tcl_Namespace* ns) {
    List names;
    Tcl_HashSearch search;
    for (auto* entry = Tcl_FirstHashEntry(&inner(ns)->cmdTable, &search); entry;
         entry = Tcl_NextHashEntry(&search)) {
        names.add(static_cast<const char*>(entry->key.string));
    }
    return names;
}

bool hasProcs(Tcl_Namespace* ns) {
    Tcl_HashSearch search;
    Tcl_HashEntry* entry = Tcl_FirstHashEntry(&inner(ns)->cmdTable, &search);
    while (entry && !TclIsProc(static_cast<Command*>(Tcl_GetHashValue(entry))))
        entry = Tcl_NextHashEntry(&search);
    return entry != nullptr;
}

std::vector<Tcl_Command> commandsIn(Tcl_Namespace* ns) { return valuesIn<Tcl_Command>(&inner(ns)->cmdTable); }

std::vector<Tcl_Namespace*> childrenOf(Tcl_Namespace* ns) {
    return valuesIn<Tcl_Namespace*>(&inner(ns)->childTable);
}

void setPath(Tcl_Namespace* ns, std::initializer_list<Tcl_Namespace*> path) {
    std::array<Tcl_Namespace*, 4> present{};
    std::size_t count = 0;
    for (Tcl_Namespace* step : path) {
        if (step) present.at(count++) = step;
    }
    TclSetNsPath(inner(ns), static_cast<Size>(count), present.data());
}

void replaceOnPaths(Tcl_Namespace* from, Tcl_Namespace* to) {
    while (NamespacePathEntry* use = inner(from)->commandPathSourceList) {
        Namespace* user = use->creatorNsPtr;
        std::vector<Tcl_Namespace*> path;
        for (Size i = 0; i < user->commandPathLength; ++i) {
            Tcl_Namespace* step = outer(user->commandPathArray[i].nsPtr);
            if (step) path.push_back(step == from ? to : step);
        }
        // Bodies are shared between namespaces with equal epochs, so this one keeps its own.
        auto epoch = user->resolverEpoch;
        TclSetNsPath(user, static_cast<Size>(path.size()), path.data());
        user->resolverEpoch = epoch;
    }
}

void invalidateResolution(Tcl_Namespace* ns) {
    inner(ns)->resolverEpoch++;
    invalidateCommandLookups(ns);
}

void invalidateCommandLookups(Tcl_Namespace* ns) { inner(ns)->cmdRefEpoch++; }

void pin(Tcl_Namespace* ns) { inner(ns)->activationCount++; }

void unpin(Tcl_Namespace* ns) {
    if (--inner(ns)->activationCount == 0 && isDying(ns)) Tcl_DeleteNamespace(ns);
}

Tcl_Namespace* pinParent(Tcl_Namespace* ns) {
    Tcl_Namespace* parent = ns->parentPtr;
    if (!parent || isDying(parent) || inner(parent) == inner(inner(ns)->interp)->globalNsPtr) return nullptr;
    pin(parent);
    return parent;
}

bool isInUse(Tcl_Namespace* doomed) { return inner(doomed)->activationCount > 1; }

void deleteQuietly(Tcl_Namespace* ns) {
    inner(ns)->earlyDeleteProc = nullptr;
    if (isDying(ns)) return;
    // A parent that is being torn down is about to come to this child. Tcl 9 would leak one that had gone
    // first.
    if (ns->parentPtr && (inner(ns->parentPtr)->flags & NS_TEARDOWN) && inner(ns)->refCount > 0) return;
    if (fast::isOn()) fast::dropUnwatchedVariables(ns);
    Tcl_Namespace* parent = pinParent(ns);
    Tcl_DeleteNamespace(ns);
    if (parent) unpin(parent);
}

} // namespace cloak::tcl
