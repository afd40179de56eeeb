// Namespaces that belong to something of ours, and the hooks through which Tcl consults their owner.
#pragma once

#include "tcl/value.h"

#include <optional>
#include <vector>

namespace cloak::tcl {

// Whether a lookup comes from "variable" and its like, which want the namespace's variable and never a local.
enum class VariableLookup { Ordinary, NamespaceOnly };

// The C side of a set of hooks; see hooksOf.
template <class Owner>
struct NamespaceHooks {
    int (*findCommand)(Tcl_Interp*, const char*, Tcl_Namespace*, int, Tcl_Command*);
    int (*findVariable)(Tcl_Interp*, const char*, Tcl_Namespace*, int, Tcl_Var*);
    Tcl_HashEntry* (*findEntry)(Tcl_HashTable*, const char*);
    Tcl_HashEntry* (*createEntry)(Tcl_HashTable*, const char*, int*);
    Tcl_NamespaceDeleteProc* doomed;
    Tcl_NamespaceDeleteProc* gone;
};

namespace detail {

Tcl_Namespace* namespaceOfCommandTable(Tcl_HashTable* table);
Tcl_HashEntry* findPlainEntry(Tcl_HashTable* table, const char* name);
Tcl_HashEntry* createPlainEntry(Tcl_HashTable* table, const char* name, int* isNew);
void resolveGlobalCommands(Tcl_Interp* interp,
                           int (*resolver)(Tcl_Interp*, const char*, Tcl_Namespace*, int, Tcl_Command*));
void adopt(Tcl_Namespace* ns, const NamespaceHooks<void>& hooks, void* owner);

template <class Owner, class Hooks>
struct NamespaceThunks {
    static Owner& owner(void* data) { return *static_cast<Owner*>(data); }

    static int findCommand(Tcl_Interp*, const char* name, Tcl_Namespace* ns, int flags,
                           Tcl_Command* out) noexcept {
        if (!ns->clientData || (flags & TCL_NAMESPACE_ONLY)) return TCL_CONTINUE;
        std::optional<Tcl_Command> found = Hooks::findCommand(owner(ns->clientData), ns, name);
        if (!found) return TCL_CONTINUE;
        *out = *found;
        return *found ? TCL_OK : TCL_ERROR;
    }
    static int findVariable(Tcl_Interp*, const char* name, Tcl_Namespace* ns, int flags,
                            Tcl_Var* out) noexcept {
        if (!ns->clientData) return TCL_CONTINUE;
        auto lookup = flags & TCL_NAMESPACE_ONLY ? VariableLookup::NamespaceOnly : VariableLookup::Ordinary;
        *out = Hooks::findVariable(owner(ns->clientData), ns, name, lookup);
        return *out ? TCL_OK : TCL_CONTINUE;
    }
    static void announce(Tcl_HashTable* table, const char* name) {
        Hooks::commandWanted(owner(namespaceOfCommandTable(table)->clientData), name);
    }
    static Tcl_HashEntry* findEntry(Tcl_HashTable* table, const char* name) noexcept {
        announce(table, name);
        return findPlainEntry(table, name);
    }
    static Tcl_HashEntry* createEntry(Tcl_HashTable* table, const char* name, int* isNew) noexcept {
        announce(table, name);
        return createPlainEntry(table, name, isNew);
    }
    static void doomed(void* data) noexcept { Hooks::doomed(owner(data)); }
    static void gone(void* data) noexcept { Hooks::gone(owner(data)); }
};

} // namespace detail

// Hooks has these static functions, each taking the namespace's owner first:
//   findCommand(owner, ns, name)           a command, null for "there is none", or nullopt to leave it to Tcl
//   findVariable(owner, ns, name, lookup)  a variable, or null to leave it to Tcl
//   commandWanted(owner, name)             NAME is about to be looked up in, or added to, the namespace's own
//                                          table, by whatever spelling: the time to create a lazy command
//   doomed(owner)                          deletion was asked for, and the namespace is still whole
//   gone(owner)                            the namespace has been torn down
template <class Owner, class Hooks>
constexpr NamespaceHooks<Owner> hooksOf() {
    using Thunks = detail::NamespaceThunks<Owner, Hooks>;
    return {Thunks::findCommand, Thunks::findVariable, Thunks::findEntry,
            Thunks::createEntry, Thunks::doomed,       Thunks::gone};
}

// NS must have no owner yet. Tcl will not compile its commands inline, since bodies are shared between
// owners.
template <class Owner>
void adoptNamespace(Tcl_Namespace* ns, const NamespaceHooks<Owner>& hooks, Owner& owner) {
    detail::adopt(
        ns,
        {hooks.findCommand, hooks.findVariable, hooks.findEntry, hooks.createEntry, hooks.doomed, hooks.gone},
        &owner);
}

template <class Owner>
Owner* ownerOf(Tcl_Namespace* ns, const NamespaceHooks<Owner>& hooks) {
    return ns->deleteProc == hooks.gone ? static_cast<Owner*>(ns->clientData) : nullptr;
}

// Has Find(interp, name) asked first about absolute names and names in the global namespace; null declines.
// Does nothing if another extension is already asked.
template <Tcl_Command (*Find)(Tcl_Interp*, const char*)>
void resolveGlobalCommands(Tcl_Interp* interp) {
    detail::resolveGlobalCommands(
        interp, [](Tcl_Interp* asker, const char* name, Tcl_Namespace*, int, Tcl_Command* out) noexcept {
            *out = Find(asker, name);
            return *out ? TCL_OK : TCL_CONTINUE;
        });
}

inline bool isOwned(Tcl_Namespace* ns) { return ns->clientData || ns->deleteProc; }

// Lets procedures and lambdas that are compiled in NS, an adopted namespace, use its findVariable hook.
void resolveCompiledVariables(Tcl_Namespace* ns);

// The live namespace that NAME, an absolute name, denotes. NAME caches the answer.
Tcl_Namespace* findNamespace(Tcl_Interp* interp, Tcl_Obj* name);

// The namespace that NAME denotes from the current one. Null, with a message, if there is none.
Tcl_Namespace* namespaceNamed(Tcl_Interp* interp, Tcl_Obj* name);

// The same as findNamespace, created if need be. Null in a deleted interpreter.
Tcl_Namespace* ensureNamespace(Tcl_Interp* interp, Tcl_Obj* name);

// A new child of PARENT, which is not being deleted, or null if NAME is taken.
Tcl_Namespace* addNamespace(Tcl_Namespace* parent, const char* name);

bool hasChild(Tcl_Namespace* parent, const char* name);
bool isDying(Tcl_Namespace* ns);

// A number that no other namespace of the interpreter has had, unlike its name and its address.
std::size_t serialOf(Tcl_Namespace* ns);

// Where a new command called NAME would go, creating namespaces on the way, and its name there.
struct CommandPlace {
    Tcl_Namespace* ns;
    const char* tail;
};
CommandPlace placeFor(Tcl_Interp* interp, const char* name);

// The namespace that the qualifiers of NAME denote from the current one, or null.
Tcl_Namespace* namespaceOfName(Tcl_Interp* interp, const char* name);

// NAME in NS itself.
Tcl_Command commandIn(Tcl_Namespace* ns, const char* name);

// What Tcl would find for NAME from NS if the namespace's owner did not answer, or null.
Tcl_Command findOrdinaryCommand(Tcl_Namespace* ns, const char* name);

// The same for an unqualified name, where that can be told more quickly than Tcl would; otherwise nullopt.
std::optional<Tcl_Command> findUnqualifiedCommand(Tcl_Namespace* ns, const char* name);

// NS, its path and the global namespace.
std::vector<Tcl_Namespace*> searchOrderOf(Tcl_Namespace* ns);

List commandNamesIn(Tcl_Namespace* ns);
// Whether any command in NS is a procedure, or an import of one.
bool hasProcs(Tcl_Namespace* ns);

// Both in the order of Tcl's own tables.
std::vector<Tcl_Command> commandsIn(Tcl_Namespace* ns);
std::vector<Tcl_Namespace*> childrenOf(Tcl_Namespace* ns);

// Null entries are left out.
void setPath(Tcl_Namespace* ns, std::initializer_list<Tcl_Namespace*> path);

// Puts TO in the place of FROM on the path of every namespace.
void replaceOnPaths(Tcl_Namespace* from, Tcl_Namespace* to);

// Makes code that was compiled in NS, and the commands that it found, stale.
void invalidateResolution(Tcl_Namespace* ns);
void invalidateCommandLookups(Tcl_Namespace* ns);

// While a namespace is pinned, deleting it takes away its name but not its contents.
void pin(Tcl_Namespace* ns);
void unpin(Tcl_Namespace* ns);

// Tcl crashes or hangs if a trace deletes the parent of a namespace that is being torn down. This pins the
// parent and returns it, or returns null if there is no need.
Tcl_Namespace* pinParent(Tcl_Namespace* ns);

// For the "doomed" hook: whether frames are running in the namespace, so that its teardown will wait for
// them.
bool isInUse(Tcl_Namespace* doomed);

// Deletes NS without calling its "doomed" hook.
void deleteQuietly(Tcl_Namespace* ns);

} // namespace cloak::tcl
