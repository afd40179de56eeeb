#include "tcl/graveyard.h"

#include "tcl/internals.h"
#include "tcl/namespace.h"

#include <algorithm>

namespace cloak::tcl {
namespace {

constexpr bool hostReadsDeadTables = TCL_MAJOR_VERSION > 8;

// Beside its table, and the "variable" command if that declared it.
Size linksTo(Var* variable) {
    return VarHashRefCount(variable) - (TclIsVarDeadHash(variable) ? 0 : 1) -
           (TclIsVarNamespaceVar(variable) ? 1 : 0);
}

} // namespace

void Graveyard::watch(Tcl_Namespace* ns) {
    Tcl_HashTable* table = &inner(ns)->varTable.table;
    if (!hostReadsDeadTables || table->numEntries == 0 || isDying(ns)) return;
    std::vector<VariableRef> linked;
    for (Size bucket = 0; bucket < table->numBuckets; ++bucket) {
        for (Tcl_HashEntry* entry = table->buckets[bucket]; entry; entry = entry->nextPtr) {
            if (linksTo(variableOf(entry)) > 0) linked.emplace_back(outer(variableOf(entry)));
        }
    }
    if (linked.empty()) return;

    if (graves_.size() >= nextSweep_) {
        auto isOnlyOurs = [](const VariableRef& each) { return linksTo(inner(each.get())) == 1; };
        auto isForgotten = [&](const Grave& grave) {
            return std::all_of(grave.variables.begin(), grave.variables.end(), isOnlyOurs);
        };
        graves_.erase(std::remove_if(graves_.begin(), graves_.end(), isForgotten), graves_.end());
        nextSweep_ = 2 * graves_.size() + 1;
    }
    graves_.push_back({holdNamespace(ns), std::move(linked)});
}

} // namespace cloak::tcl
