#include "tcl/variable.h"

#include "tcl/frame.h"
#include "tcl/variable_table.h"

namespace cloak::tcl {
namespace {

Var* target(Tcl_Var variable) { return &endOfLinks(inner(variable)); }

// Null unless it exists.
Var* elementOf(Var* array, Tcl_Obj* key) {
    return TclIsVarArray(array) ? findIn(*array->value.tablePtr, key) : nullptr;
}

template <class Test>
bool allVariablesIn(Tcl_Namespace* ns, Test test) {
    Tcl_HashSearch search;
    Tcl_HashEntry* entry = Tcl_FirstHashEntry(&inner(ns)->varTable.table, &search);
    while (entry && test(*variableOf(entry))) entry = Tcl_NextHashEntry(&search);
    return !entry;
}

// Tcl makes and unsets elements only by name, so for a moment the array has one in a frame of its own.
template <class Use>
Tcl_Obj* withLocalName(Tcl_Interp* interp, Tcl_Var array, Tcl_Obj* name, Use use) {
    Frame::pushWithLocals(interp, Tcl_GetGlobalNamespace(interp));
    Tcl_Obj* result = linkVariable(interp, array, name) == TCL_OK ? use() : nullptr;
    Frame::popWithLocals(interp);
    return result;
}

} // namespace

VariableRef::VariableRef(Tcl_Var variable) : variable_(variable) {
    if (variable_) retainVariable(inner(variable_));
}

VariableRef::~VariableRef() {
    if (variable_) releaseVariable(inner(variable_));
}

Tcl_Var declareVariable(Tcl_Namespace* ns, Tcl_Obj* name) {
    auto [variable, isNew] = ensureIn(inner(ns)->varTable, name);
    if (isNew) {
        TclSetVarNamespaceVar(variable);
    }
    return outer(variable);
}

void declare(Tcl_Var variable) {
    Var* found = inner(variable);
    if (TclIsVarInHash(found) && !TclIsVarDeadHash(found)) {
        TclSetVarNamespaceVar(found);
    }
}

Tcl_Var findGlobalVariable(Tcl_Interp* interp, Tcl_Obj* name) {
    return Tcl_FindNamespaceVar(interp, textOf(name).data(), nullptr, TCL_GLOBAL_ONLY);
}

bool hasNamespaceVariable(Tcl_Namespace* ns, Tcl_Obj* name) {
    return Tcl_FindNamespaceVar(inner(ns)->interp, textOf(name).data(), ns,
                                TCL_NAMESPACE_ONLY | TCL_AVOID_RESOLVERS);
}

Tcl_Var findLocalVariable(Tcl_Interp* interp, std::string_view name) {
    if (!Frame::current(interp).hasLocals() || isQualified(name)) return nullptr;
    Var* array = nullptr;
    return outer(TclObjLookupVar(interp, Value(name), nullptr, TCL_AVOID_RESOLVERS, "find", 0, 0, &array));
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

bool isLink(Tcl_Var variable) { return TclIsVarLink(inner(variable)); }

bool isDeclared(Tcl_Var variable) { return TclIsVarNamespaceVar(inner(variable)); }

bool isArray(Tcl_Var variable) { return TclIsVarArray(target(variable)); }

bool isConstant(Tcl_Var variable) { return target(variable)->flags & readOnly; }

void writePlainly(Tcl_Var variable, Tcl_Obj* value) {
    retainValue(value);
    if (Tcl_Obj* old = std::exchange(target(variable)->value.objPtr, value)) releaseValue(old);
}

void unsetPlainly(Tcl_Var variable) { releaseValue(std::exchange(target(variable)->value.objPtr, nullptr)); }

void writeUntraced(Tcl_Var variable, Tcl_Obj* value) {
    if (!(target(variable)->flags & (VAR_ARRAY | VAR_DEAD_HASH))) writePlainly(variable, value);
}

// Tcl traces a variable by its name, which this one may lack. So a resolver answers for it.
void detail::traceVariable(Tcl_Interp* interp, Tcl_Var variable, int operations, Tcl_VarTraceProc* traced,
                           void* owner) {
    static thread_local Tcl_Var meant;
    meant = variable;
    Namespace& global = *inner(interp)->globalNsPtr;
    Tcl_ResolveVarProc* resolver =
        std::exchange(global.varResProc, [](Tcl_Interp*, const char*, Tcl_Namespace*, int, Tcl_Var* out) {
            *out = meant;
            return TCL_OK;
        });
    Tcl_TraceVar2(interp, "", nullptr, TCL_GLOBAL_ONLY | TCL_TRACE_RESULT_OBJECT | operations, traced, owner);
    global.varResProc = resolver;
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

Tcl_Obj* readElement(Tcl_Interp* interp, Tcl_Var array, Tcl_Obj* name, Tcl_Obj* key) {
    Var* element = elementOf(target(array), key);
    return element ? TclPtrGetVar(interp, outer(element), outer(target(array)), name, key, 0) : nullptr;
}

Tcl_Obj* writeElement(Tcl_Interp* interp, Tcl_Var array, Tcl_Obj* name, Tcl_Obj* key, Tcl_Obj* value) {
    if (Var* element = elementOf(target(array), key))
        return TclPtrSetVar(interp, outer(element), outer(target(array)), name, key, value,
                            TCL_LEAVE_ERR_MSG);
    if (isAbsolute(textOf(name))) return Tcl_ObjSetVar2(interp, name, key, value, TCL_LEAVE_ERR_MSG);
    return withLocalName(interp, array, name,
                         [&] { return Tcl_ObjSetVar2(interp, name, key, value, TCL_LEAVE_ERR_MSG); });
}

void unsetElement(Tcl_Interp* interp, Tcl_Var array, Tcl_Obj* name, Tcl_Obj* key) {
    withLocalName(interp, array, name, [&] {
        Tcl_UnsetVar2(interp, textOf(name).data(), textOf(key).data(), 0);
        return nullptr;
    });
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

Value canonicalVariableName(Tcl_Interp* interp, Tcl_Obj* name) {
    Var* array = nullptr;
    int flags = TCL_GLOBAL_ONLY | TCL_LEAVE_ERR_MSG;
    Var* found = TclObjLookupVar(interp, name, nullptr, flags, "refer to", 1, 1, &array);
    if (!found) return {};
    if (!array) array = arrayOf(found);
    Var* whole = array ? array : found;
    if (!TclIsVarInHash(whole) || TclIsVarDeadHash(whole) || TclIsVarArrayElement(whole)) return name;
    if (!array) {
        TclSetVarNamespaceVar(found);
    }
    Value fullName = Tcl_NewObj();
    Tcl_GetVariableFullName(interp, outer(whole), fullName);
    return array ? join({fullName, "(", keyOf(found), ")"}) : fullName;
}

Value fullNameOf(Tcl_Interp* interp, Tcl_Var variable) {
    Var* found = target(variable);
    if (!TclIsVarInHash(found) || TclIsVarDeadHash(found) || TclIsVarArrayElement(found)) return {};
    Value fullName = Tcl_NewObj();
    Tcl_GetVariableFullName(interp, outer(found), fullName);
    return isAbsolute(fullName.text()) ? fullName : Value();
}

Value fullNameWithin(Tcl_Namespace* ns, Tcl_Obj* name) {
    Tcl_Interp* interp = inner(ns)->interp;
    Tcl_Var variable = Tcl_FindNamespaceVar(interp, textOf(name).data(), ns, TCL_NAMESPACE_ONLY);
    if (!variable) return {};
    Value fullName = Tcl_NewObj();
    Tcl_GetVariableFullName(interp, variable, fullName);
    return fullName;
}

List variableNamesIn(Tcl_Namespace* ns) {
    List names;
    allVariablesIn(ns, [&](Var& variable) {
        if (!TclIsVarUndefined(&variable)) names.add(keyOf(&variable));
        return true;
    });
    return names;
}

bool copyPlainly(Tcl_Namespace* from, Tcl_Namespace* to) {
    auto isPlain = [](Var& variable) { return !(variable.flags & ~(VAR_IN_HASHTABLE | VAR_NAMESPACE_VAR)); };
    if (!allVariablesIn(from, isPlain) || !allVariablesIn(to, isPlain)) return false;
    return allVariablesIn(from, [to](Var& variable) {
        if (Tcl_Obj* value = variable.value.objPtr)
            writePlainly(outer(ensureIn(inner(to)->varTable, keyOf(&variable)).first), value);
        return true;
    });
}

Tcl_Var variableIn(Tcl_Namespace* ns, Tcl_Obj* name) { return outer(findIn(inner(ns)->varTable, name)); }

std::pair<std::string_view, std::string_view> splitElement(std::string_view name) {
    std::size_t open = !name.empty() && name.back() == ')' ? name.find('(') : std::string_view::npos;
    if (open == std::string_view::npos) return {name, {}};
    return {name.substr(0, open), name.substr(open)};
}

} // namespace cloak::tcl
