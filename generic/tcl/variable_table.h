// Tcl's tables of variables, whose keys are values and are taken literally. Private to tcl/, as internals.h
// is.
#pragma once

#include "tcl/internals.h"

namespace cloak::tcl {

// Set or not; null if there is none.
inline Var* findIn(TclVarHashTable& variables, const Tcl_Obj* key) {
    Tcl_HashEntry* entry = variables.table.findProc(&variables.table, reinterpret_cast<const char*>(key));
    return entry ? variableOf(entry) : nullptr;
}

// The variable, and whether it is new. A new one keeps KEY.
inline std::pair<Var*, bool> ensureIn(TclVarHashTable& variables, Tcl_Obj* key) {
    int isNew = 0;
    Tcl_HashEntry* entry =
        variables.table.createProc(&variables.table, reinterpret_cast<const char*>(key), &isNew);
    return {variableOf(entry), isNew != 0};
}

// VARIABLE is in a table.
inline Tcl_Obj*& keyOf(Var* variable) { return reinterpret_cast<VarInHash*>(variable)->entry.key.objPtr; }

// The array of which VARIABLE is an element, or null. Tcl 8 does not know.
inline Var* arrayOf([[maybe_unused]] const Var* variable) {
#if TCL_MAJOR_VERSION > 8
    if (TclIsVarArrayElement(variable) && !TclIsVarDeadHash(variable)) {
        Tcl_HashTable* table = reinterpret_cast<const VarInHash*>(variable)->entry.tablePtr;
        return reinterpret_cast<TclVarHashTable*>(table)->arrayPtr;
    }
#endif
    return nullptr;
}

inline void makeLink(Var* link, Var* to) {
    link->flags = (link->flags & VAR_ALL_HASH) | VAR_LINK;
    link->value.linkPtr = to;
    retainVariable(to);
}

inline void moveEntry(Tcl_HashTable& byVariable, Var* from, Var* to) {
    Tcl_HashEntry* old = Tcl_FindHashEntry(&byVariable, from);
    if (!old) return;
    int isNew = 0;
    Tcl_SetHashValue(Tcl_CreateHashEntry(&byVariable, to, &isNew), Tcl_GetHashValue(old));
    Tcl_DeleteHashEntry(old);
}

inline bool isElementOf(const Var* array, const Var* variable) {
    return TclIsVarArray(array) && TclIsVarArrayElement(variable) && !TclIsVarDeadHash(variable) &&
           reinterpret_cast<const VarInHash*>(variable)->entry.tablePtr == &array->value.tablePtr->table;
}

// Gives TO, which is in a namespace's table and holds nothing, all that FROM has. FROM is left to the caller.
inline void moveContents(Interp& state, Var* from, Var* to) {
    if (TclIsVarTraced(from)) moveEntry(state.varTraces, from, to);
    if (from->flags & VAR_SEARCH_ACTIVE) moveEntry(state.varSearches, from, to);
    to->flags = (to->flags & VAR_ALL_HASH) | (from->flags & ~VAR_ALL_HASH);
    to->value = from->value;
    if (!TclIsVarArray(to)) return;
#if TCL_MAJOR_VERSION > 8
    to->value.tablePtr->arrayPtr = to;
#endif
    to->value.tablePtr->nsPtr = TclGetVarNsPtr(to);
}

} // namespace cloak::tcl
