#include "tcl/dead_variables.h"

#include "tcl/internals.h"

namespace cloak::tcl {
namespace {

// Tcl's kind of key for variables, but for what happens as one is taken out.
struct OutlivingKeys {
    OutlivingKeys() {
        TclInitVarHashTable(&nowhere, nullptr);
        type = *nowhere.table.typePtr;
        type.freeEntryProc = [](Tcl_HashEntry* entry) {
            entry->tablePtr = &get().nowhere.table;
            entry->tablePtr->typePtr->freeEntryProc(entry);
        };
    }

    static OutlivingKeys& get() {
        static OutlivingKeys keys;
        return keys;
    }

    // Only ever read.
    TclVarHashTable nowhere{};
    Tcl_HashKeyType type{};
};

} // namespace

void letLinksOutlive(TclVarHashTable& variables) { variables.table.typePtr = &OutlivingKeys::get().type; }

void letLinksOutlive(Tcl_Namespace* ns) { letLinksOutlive(inner(ns)->varTable); }

} // namespace cloak::tcl
