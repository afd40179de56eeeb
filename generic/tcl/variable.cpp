#include "tcl/variable.h"

#include "tcl/internals.h"

namespace cloak::tcl {
namespace {

static_assert(sizeof(Slot) == sizeof(Var));

#if TCL_MAJOR_VERSION > 8
constexpr int readOnly = VAR_CONSTANT;
#else
constexpr int readOnly = 0;
#endif

Var* target(Tcl_Var variable) {
    Var* found = inner(variable);
    while (TclIsVarLink(found)) found = found->value.linkPtr;
    return found;
}

Tcl_Obj* keyOf(Var* variable) { return reinterpret_cast<VarInHash*>(variable)->entry.key.objPtr; }

void retainVariable(Var* variable) {
    if (TclIsVarInHash(variable)) VarHashRefCount(variable)++;
}

void releaseVariable(Var* variable) {
    if (!TclIsVarInHash(variable)) return;
    VarHashRefCount(variable)--;
    if (TclIsVarUndefined(variable)) TclCleanupVar(variable, nullptr);
}

void makeLink(Var* link, Var* to) {
    link->flags = (link->flags & VAR_ALL_HASH) | VAR_LINK;
    link->value.linkPtr = to;
    retainVariable(to);
}

void moveTraces(Interp* interp, Var* from, Var* to) {
    Tcl_HashEntry* old = Tcl_FindHashEntry(&interp->varTraces, from);
    if (!old) return;
    int isNew = 0;
    Tcl_SetHashValue(Tcl_CreateHashEntry(&interp->varTraces, to, &isNew), Tcl_GetHashValue(old));
    Tcl_DeleteHashEntry(old);
}

} // namespace

VariableRef::VariableRef(Tcl_Var variable) : variable_(variable) {
    if (variable_) retainVariable(inner(variable_));
}

VariableRef::~VariableRef() {
    if (variable_) releaseVariable(inner(variable_));
}

void Slot::startBare(Tcl_Obj* initial) {
    if (initial) retainValue(initial);
    new (storage_) Var{0, {initial}};
}

void Slot::startNamed() { new (storage_) Var{VAR_LINK, {nullptr}}; }

Tcl_Var Slot::variable() {
    auto* slot = reinterpret_cast<Var*>(storage_);
    return outer(TclIsVarLink(slot) ? slot->value.linkPtr : slot);
}

void Slot::connect(Tcl_Var named) { makeLink(reinterpret_cast<Var*>(storage_), inner(named)); }

bool Slot::name(Tcl_Namespace* ns, Tcl_Obj* name) {
    auto* slot = reinterpret_cast<Var*>(storage_);
    Var* named = inner(declareVariable(ns, name));
    if (slot->flags & (VAR_TRACE_ACTIVE | VAR_SEARCH_ACTIVE)) {
        makeLink(named, slot);
        return false;
    }
    if (TclIsVarTraced(slot)) moveTraces(inner(inner(ns)->interp), slot, named);
    named->flags |= slot->flags;
    named->value = slot->value;
#if TCL_MAJOR_VERSION > 8
    if (TclIsVarArray(named)) named->value.tablePtr->arrayPtr = named;
#endif
    if (TclIsVarArray(named)) named->value.tablePtr->nsPtr = inner(ns);
    slot->flags = 0;
    makeLink(slot, named);
    return true;
}

void Slot::clear(Tcl_Interp* interp, Tcl_Obj* name) {
    auto* slot = reinterpret_cast<Var*>(storage_);
    slot->flags &= ~(readOnly | VAR_NAMESPACE_VAR);
    if (TclIsVarLink(slot)) {
        if (Var* named = std::exchange(slot->value.linkPtr, nullptr)) releaseVariable(named);
    } else if (slot->flags != 0) {
        TclPtrUnsetVar(interp, outer(slot), nullptr, name, nullptr, 0);
    } else if (Tcl_Obj* value = std::exchange(slot->value.objPtr, nullptr)) {
        releaseValue(value);
    }
}

Tcl_Var declareVariable(Tcl_Namespace* ns, Tcl_Obj* name) {
    Tcl_HashTable* table = &inner(ns)->varTable.table;
    int isNew = 0;
    Var* variable = variableOf(table->createProc(table, reinterpret_cast<const char*>(name), &isNew));
    if (isNew) {
        TclSetVarNamespaceVar(variable);
    }
    return outer(variable);
}

Tcl_Var findGlobalVariable(Tcl_Interp* interp, Tcl_Obj* name) {
    return Tcl_FindNamespaceVar(interp, textOf(name).data(), nullptr, TCL_GLOBAL_ONLY);
}

Tcl_Obj* plainValue(Tcl_Var variable) {
    Var* found = target(variable);
    return found->flags & (VAR_ARRAY | VAR_ALL_TRACES | VAR_ARRAY_ELEMENT) ? nullptr : found->value.objPtr;
}

bool isPlainlyWritable(Tcl_Var variable) {
    return !(target(variable)->flags &
             (VAR_ARRAY | VAR_ALL_TRACES | VAR_ARRAY_ELEMENT | VAR_DEAD_HASH | readOnly));
}

bool isUnset(Tcl_Var variable) { return TclIsVarUndefined(target(variable)); }

bool isArray(Tcl_Var variable) { return TclIsVarArray(target(variable)); }

void writePlainly(Tcl_Var variable, Tcl_Obj* value) {
    retainValue(value);
    if (Tcl_Obj* old = std::exchange(target(variable)->value.objPtr, value)) releaseValue(old);
}

void writeUntraced(Tcl_Var variable, Tcl_Obj* value) {
    if (!(target(variable)->flags & (VAR_ARRAY | VAR_DEAD_HASH))) writePlainly(variable, value);
}

void detail::traceWrites(Tcl_Interp* interp, Tcl_Var variable, Tcl_VarTraceProc* written, void* owner) {
    Var* traced = target(variable);
    int isNew = 0;
    Tcl_HashEntry* entry = Tcl_CreateHashEntry(&inner(interp)->varTraces, traced, &isNew);
    auto* others = isNew ? nullptr : static_cast<VarTrace*>(Tcl_GetHashValue(entry));
    auto* trace = new (allocateForTcl<VarTrace>())
        VarTrace{written, owner, TCL_TRACE_WRITES | TCL_TRACE_RESULT_OBJECT, others};
    Tcl_SetHashValue(entry, trace);
    traced->flags |= VAR_TRACED_WRITE;
}

char* detail::refuseWrite(const char* name) {
    Value message = join({"variable \"", name, "\" cannot be modified"});
    retainValue(message);
    return reinterpret_cast<char*>(message.get());
}

Tcl_Obj* readVariable(Tcl_Interp* interp, Tcl_Var variable, Tcl_Obj* name) {
    return TclPtrGetVar(interp, outer(target(variable)), nullptr, name, nullptr, TCL_LEAVE_ERR_MSG);
}

Tcl_Obj* writeVariable(Tcl_Interp* interp, Tcl_Var variable, Tcl_Obj* name, Tcl_Obj* value) {
    return TclPtrSetVar(interp, outer(target(variable)), nullptr, name, nullptr, value, TCL_LEAVE_ERR_MSG);
}

Status linkVariable(Tcl_Interp* interp, Tcl_Var variable, Tcl_Obj* name) {
    return TclPtrObjMakeUpvar(interp, outer(target(variable)), name, 0);
}

void linkCompiledLocal(Tcl_Interp* interp, Size index, Tcl_Var variable) {
    Var* local = &inner(interp)->varFramePtr->compiledLocals[index];
    // Another extension's resolver may have claimed the name; a member comes first.
    if (TclIsVarLink(local)) releaseVariable(local->value.linkPtr);
    local->flags = VAR_LINK;
    local->value.linkPtr = inner(variable);
    retainVariable(inner(variable));
}

void dropPlainLocals(Tcl_CallFrame* frame) {
    CallFrame& ending = *inner(frame);
    if (ending.numCompiledLocals == 0 || ending.varTablePtr || ending.localCachePtr->refCount < 2) return;
    for (Var* local = ending.compiledLocals; local != ending.compiledLocals + ending.numCompiledLocals;
         ++local) {
        if (local->flags == VAR_LINK) {
            releaseVariable(local->value.linkPtr);
        } else if (local->flags != 0) {
            return;
        } else if (local->value.objPtr) {
            releaseValue(local->value.objPtr);
        }
        *local = {};
    }
    ending.numCompiledLocals = 0;
    std::exchange(ending.localCachePtr, nullptr)->refCount--;
}

Value canonicalVariableName(Tcl_Interp* interp, Tcl_Obj* name) {
    Var* array = nullptr;
    int flags = TCL_GLOBAL_ONLY | TCL_LEAVE_ERR_MSG;
    Var* found = TclObjLookupVar(interp, name, nullptr, flags, "refer to", 1, 1, &array);
    if (!found) return {};
#if TCL_MAJOR_VERSION > 8
    if (!array && TclIsVarArrayElement(found) && !TclIsVarDeadHash(found)) {
        array =
            reinterpret_cast<TclVarHashTable*>(reinterpret_cast<VarInHash*>(found)->entry.tablePtr)->arrayPtr;
    }
#endif
    Var* whole = array ? array : found;
    if (!TclIsVarInHash(whole) || TclIsVarDeadHash(whole) || TclIsVarArrayElement(whole)) return name;
    if (!array) {
        TclSetVarNamespaceVar(found);
    }
    Value fullName = Tcl_NewObj();
    Tcl_GetVariableFullName(interp, outer(whole), fullName);
    return array ? join({fullName, "(", keyOf(found), ")"}) : fullName;
}

Value fullNameWithin(Tcl_Namespace* ns, Tcl_Obj* name) {
    Tcl_Interp* interp = inner(ns)->interp;
    Tcl_Var variable = Tcl_FindNamespaceVar(interp, textOf(name).data(), ns, TCL_NAMESPACE_ONLY);
    if (!variable) return {};
    Value fullName = Tcl_NewObj();
    Tcl_GetVariableFullName(interp, variable, fullName);
    return fullName;
}

void dropUnwatchedVariables(Tcl_Namespace* ns) {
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

List variableNamesIn(Tcl_Namespace* ns) {
    List names;
    Tcl_HashSearch search;
    Tcl_HashTable* table = &inner(ns)->varTable.table;
    for (Tcl_HashEntry* entry = Tcl_FirstHashEntry(table, &search); entry;
         entry = Tcl_NextHashEntry(&search)) {
        if (!TclIsVarUndefined(variableOf(entry))) names.add(entry->key.objPtr);
    }
    return names;
}

std::pair<std::string_view, std::string_view> splitElement(std::string_view name) {
    std::size_t open = !name.empty() && name.back() == ')' ? name.find('(') : std::string_view::npos;
    if (open == std::string_view::npos) return {name, {}};
    return {name.substr(0, open), name.substr(open)};
}

} // namespace cloak::tcl
