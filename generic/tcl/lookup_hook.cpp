#include "tcl/lookup_hook.h"

#include "tcl/command.h"
#include "tcl/variable_table.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace cloak::tcl {
namespace {

constexpr std::string_view schemeName = "cloak";

// Tcl allocates nothing for a resolver's own data, and frees the record without asking its size.
struct LookupScheme : ResolverScheme {
    LookupHook* hook;
};

// In a procedure, "namespace which" searches namespaces for a simple name, and asks the resolvers exactly as
// a lookup of a local variable does.
thread_local bool isSearchingNamespaces = false;

int resolveByRule(Tcl_Interp* interp, const char* name, Tcl_Namespace* ns, int flags, Tcl_Var* out) noexcept;

LookupHook* installedHook(Tcl_Interp* interp) {
    for (ResolverScheme* scheme = inner(interp)->resolverPtr; scheme; scheme = scheme->nextPtr) {
        if (scheme->varResProc == resolveByRule) return static_cast<LookupScheme*>(scheme)->hook;
    }
    return nullptr;
}

// Set or not: an unset variable that a link, a trace or a declaration keeps in its table stops the search.
Var* entryIn(Namespace* ns, const char* name) {
    if (!ns || ns->varTable.table.numEntries == 0) return nullptr;
    Tcl_Obj key{1, const_cast<char*>(name), static_cast<Size>(std::strlen(name)), nullptr, {}};
    return findIn(ns->varTable, &key);
}

// Makes the next search of a table miss. Tcl makes that search as soon as the last resolver has declined.
class MissOnce {
public:
    static void arm(Tcl_HashTable& table) {
        find = std::exchange(table.findProc, [](Tcl_HashTable* armed, const char*) { return miss(armed); });
        create = std::exchange(table.createProc,
                               [](Tcl_HashTable* armed, const char*, int*) { return miss(armed); });
    }

private:
    static Tcl_HashEntry* miss(Tcl_HashTable* table) {
        table->findProc = find;
        table->createProc = create;
        return nullptr;
    }

    static inline thread_local decltype(Tcl_HashTable::findProc) find;
    static inline thread_local decltype(Tcl_HashTable::createProc) create;
};

bool isInProcedure(Tcl_Interp* interp) { return inner(interp)->varFramePtr->isProcCallFrame & FRAME_IS_PROC; }

bool mayFallBack(Tcl_Interp* interp, const char* name, Tcl_Namespace* ns, int flags) {
    if ((flags & (TCL_GLOBAL_ONLY | TCL_NAMESPACE_ONLY)) || inner(ns) == inner(interp)->globalNsPtr)
        return false;
    if (const char* separator = std::strstr(name, "::")) return separator != name;
    return !isInProcedure(interp) || isSearchingNamespaces;
}

int resolveByRule(Tcl_Interp* interp, const char* name, Tcl_Namespace* ns, int flags, Tcl_Var* out) noexcept {
    if (!mayFallBack(interp, name, ns, flags)) return TCL_CONTINUE;
    Namespace* own = nullptr;
    Namespace* other = nullptr;
    Namespace* unused = nullptr;
    const char* tail = nullptr;
    TclGetNamespaceForQualName(interp, name, inner(ns), 0, &own, &other, &unused, &tail);
    if (!tail) return TCL_CONTINUE;
    if (Var* found = entryIn(own, tail)) {
        *out = outer(found);
        return TCL_OK;
    }
    Var* fallback = entryIn(other, tail);
    if (!fallback) return TCL_CONTINUE;

    LookupHook& hook = *installedHook(interp);
    hook.notice({ns, name, outer(fallback)});
    if (hook.ruleIn(ns) == LookupRule::Fallback) {
        *out = outer(fallback);
        return TCL_OK;
    }
    if (nativeLookupRule() == LookupRule::Fallback) MissOnce::arm(other->varTable.table);
    return TCL_CONTINUE;
}

Status searchByRule(Tcl_Interp*, Args, const Wrapped& original) {
    bool was = std::exchange(isSearchingNamespaces, true);
    Status status = original();
    isSearchingNamespaces = was;
    return status;
}

void addVisibleGlobals(List& names, Namespace* ns, const char* pattern) {
    Tcl_HashSearch search;
    Tcl_HashTable* globals = &inner(ns->interp)->globalNsPtr->varTable.table;
    for (Tcl_HashEntry* entry = Tcl_FirstHashEntry(globals, &search); entry;
         entry = Tcl_NextHashEntry(&search)) {
        Var* global = variableOf(entry);
        if (TclIsVarUndefined(global) && !TclIsVarNamespaceVar(global)) continue;
        const char* name = textOf(entry->key.objPtr).data();
        if (Tcl_StringMatch(name, pattern) && !entryIn(ns, name)) names.add(entry->key.objPtr);
    }
}

// "info vars" asks no resolver, and lists the globals in a namespace only where Tcl falls back on them.
Status listByRule(Tcl_Interp* interp, Args args, const Wrapped& original) {
    Status status = original();
    LookupHook* hook = installedHook(interp);
    Namespace* ns = inner(interp)->varFramePtr->nsPtr;
    if (status != TCL_OK || !hook || isInProcedure(interp) || ns == inner(interp)->globalNsPtr) return status;
    const char* pattern = args.size() > 1 ? textOf(args[1]).data() : "*";
    LookupRule rule = hook->ruleIn(outer(ns));
    if (isQualified(pattern) || rule == nativeLookupRule()) return status;

    std::optional<List> listed = parseList(interp, Tcl_GetObjResult(interp));
    if (!listed) return TCL_ERROR;
    List names;
    for (Tcl_Obj* name : listed->items()) {
        if (entryIn(ns, textOf(name).data())) names.add(name);
    }
    if (rule == LookupRule::Fallback) addVisibleGlobals(names, ns, pattern);
    return succeed(interp, names);
}

} // namespace

LookupRule nativeLookupRule() { return TCL_MAJOR_VERSION < 9 ? LookupRule::Fallback : LookupRule::Strict; }

// The namespaces in it need not exist.
Value Ambiguity::strictName() const {
    std::string full = std::string(ns->fullName) + "::";
    for (std::string_view rest = name; !rest.empty();) {
        std::size_t end = std::min(rest.find("::"), rest.size());
        full.append(rest.substr(0, end)).append(end < rest.size() ? "::" : "");
        rest.remove_prefix(std::min(rest.find_first_not_of(':', end), rest.size()));
    }
    return Value(full);
}

Value Ambiguity::fallbackName() const {
    Value full = Tcl_NewObj();
    Tcl_GetVariableFullName(inner(ns)->interp, fallback, full);
    return full;
}

// Tcl_AddInterpResolvers would put us first, and so does everyone who comes later.
void LookupHook::install() {
    if (installedHook(interp_)) return;
    auto* scheme = new (allocateForTcl<LookupScheme>()) LookupScheme{{}, this};
    scheme->name = allocateForTcl<std::array<char, schemeName.size() + 1>>()->data();
    std::memcpy(scheme->name, schemeName.data(), schemeName.size() + 1);
    scheme->varResProc = resolveByRule;
    ResolverScheme** end = &inner(interp_)->resolverPtr;
    while (*end) end = &(*end)->nextPtr;
    *end = scheme;

    if (std::exchange(hasWrappedCommands_, true)) return;
    wrapCommand(interp_, "::tcl::namespace::which", searchByRule);
    wrapCommand(interp_, "::tcl::info::vars", listByRule);
}

void LookupHook::remove() { Tcl_RemoveInterpResolvers(interp_, schemeName.data()); }

} // namespace cloak::tcl
