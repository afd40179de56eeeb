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

} // namespace cloak::tcl
