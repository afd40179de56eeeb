#include "tcl/fast/activation.h"

#include "tcl/fast/operations.h"
#include "tcl/variable_table.h"

#include <algorithm>

namespace cloak::tcl::fast {
namespace {

// Tcl 9 runs an array's traces even for an element that is reached through a link.
bool isInTracedArray(const Var& variable) {
    const Var* array = arrayOf(&variable);
    return array && TclIsVarTraced(array);
}

// Whether it has none of the flags FORBIDDEN, and no array's traces could see it.
bool isFreeOf(const Var& variable, int forbidden) {
    if (!(variable.flags & (forbidden | VAR_ARRAY_ELEMENT))) return true;
    return !(variable.flags & forbidden) && !isInTracedArray(variable);
}

Tcl_Obj* readable(const Var& variable) {
    return isFreeOf(variable, VAR_ARRAY | VAR_TRACED_READ) ? variable.value.objPtr : nullptr;
}

bool isWritable(const Var& variable) {
    return isFreeOf(variable, VAR_ARRAY | VAR_ALL_TRACES | VAR_DEAD_HASH | readOnly);
}

} // namespace

Activation::Activation(Trial& trial, const LeafCall& call)
    : trial_(trial), code_(call.code), outer_(std::exchange(trial.current, this)),
      localCount_(call.proc.numCompiledLocals),
      hasUnseenLocals_(localCount_ > 0 && !call.bytecode.localCachePtr) {
    Interp& state = trial.state;
    frame_.nsPtr = inner(call.ns);
    frame_.isProcCallFrame = FRAME_IS_PROC | static_cast<int>(call.mark);
    frame_.objc = call.args.size();
    frame_.objv = call.args.begin();
    frame_.callerPtr = state.framePtr;
    frame_.callerVarPtr = state.varFramePtr;
    frame_.level = state.varFramePtr->level + 1;
    frame_.procPtr = &call.proc;
    frame_.varTablePtr = nullptr;
    frame_.numCompiledLocals = hasUnseenLocals_ ? 0 : localCount_;
    frame_.compiledLocals = locals_;
    frame_.clientData = call.context;
    frame_.localCachePtr = call.bytecode.localCachePtr;
    frame_.tailcallPtr = nullptr;
    state.framePtr = state.varFramePtr = &frame_;
    ++trial.depth;

    Var* next = locals_;
    Args given = call.args.from(call.skip);
    for (const Value& fallback : code_.defaults) {
        Tcl_Obj* value = given.empty() ? fallback.get() : given[0];
        if (!given.empty()) given = given.from(1);
        retainValue(value);
        *next++ = {0, {value}};
    }
    if (code_.isVariadic) {
        *next = {0, {Tcl_NewListObj(given.size(), given.begin())}};
        retainValue(next++->value.objPtr);
    }
    while (next != locals_ + localCount_) *next++ = {0, {nullptr}};
    for (std::size_t i = 0; i < call.linkCount; ++i) {
        locals_[call.links[i].local].flags = VAR_LINK;
        locals_[call.links[i].local].value.linkPtr = inner(call.links[i].variable);
    }
}

Activation::~Activation() {
    while (top_ != stack_) pop();
    for (Var* each = locals_; each != locals_ + localCount_; ++each) {
        if (each->flags == 0 && each->value.objPtr) releaseValue(each->value.objPtr);
    }
    trial_.state.framePtr = frame_.callerPtr;
    trial_.state.varFramePtr = frame_.callerVarPtr;
    trial_.current = outer_;
    --trial_.depth;
}

bool Activation::linkLocal(Size index, Var* variable) {
    Var& link = locals_[index];
    Var& target = endOfLinks(variable);
    if (TclIsVarLink(&link)) return &endOfLinks(&link) == &target;
    if (link.value.objPtr || isLocal(target)) return false;
    link.flags = VAR_LINK;
    link.value.linkPtr = &target;
    return true;
}

bool Activation::link(Var* variable, Tcl_Obj* name) {
    if (frame_.numCompiledLocals != localCount_) return false;
    std::string_view wanted = textOf(name);
    for (Size i = 0; i < frame_.numCompiledLocals; ++i) {
        if (Tcl_Obj* own = localName(&frame_, i); own && textOf(own) == wanted) return linkLocal(i, variable);
    }
    hasUnseenLocals_ = true;
    return true;
}

Var* Activation::named(Tcl_Obj* name) {
    if (!hasShortText(name) || (hasUnseenLocals_ && !isAbsolute(textOf(name)))) return nullptr;
    Var* array = nullptr;
    Var* found = TclObjLookupVar(trial_.interp, name, nullptr, 0, "read", 0, 0, &array);
    return found && (!array || !TclIsVarTraced(array)) ? found : nullptr;
}

// VALUE may be new.
Tcl_Obj* Activation::store(Var& variable, Tcl_Obj* value) {
    if (!value) return nullptr;
    Value held = value;
    if (!isWritable(variable)) return nullptr;
    if (!isLocal(variable)) return trial_.write(variable, value) ? value : nullptr;
    retainValue(value);
    if (Tcl_Obj* old = std::exchange(variable.value.objPtr, value)) releaseValue(old);
    return value;
}

// An element may have a default, which Tcl 9 would start from.
Tcl_Obj* Activation::increment(Var& variable, std::optional<Tcl_WideInt> amount) {
    if (!amount || !isWritable(variable) || (!variable.value.objPtr && TclIsVarArrayElement(&variable)))
        return nullptr;
    std::optional<Tcl_WideInt> old = variable.value.objPtr ? integerOf(variable.value.objPtr) : 0;
    std::optional<Tcl_WideInt> sum = old ? sumOf(*old, *amount) : std::nullopt;
    return sum ? store(variable, Tcl_NewWideIntObj(*sum)) : nullptr;
}

Tcl_Obj* Activation::appendTo(Var& variable, Args items) {
    if (!isWritable(variable) || items.empty()) return nullptr;
    Tcl_Obj* list = variable.value.objPtr;
    if (!list)
        return TclIsVarArrayElement(&variable) ? nullptr
                                               : store(variable, Tcl_NewListObj(items.size(), items.begin()));
    std::optional<Args> old = elementsOf(list);
    return old ? store(variable, trial_.replace(list, old->size(), old->size(), 0, items)) : nullptr;
}

bool Activation::unset(Var& variable, bool complains) {
    if (!isWritable(variable)) return false;
    if (!variable.value.objPtr) return !complains && isLocal(variable);
    if (!isLocal(variable)) return trial_.unset(variable);
    releaseValue(std::exchange(variable.value.objPtr, nullptr));
    return true;
}

Tcl_Obj* Activation::onVariable(const LeafInstruction& instruction) {
    Var& variable = local(instruction.op == Op::DictSet ? instruction.second : instruction.first);
    Tcl_Obj* old = isWritable(variable) ? variable.value.objPtr : nullptr;
    switch (instruction.op) {
    case Op::Incr: return increment(variable, integerOf(top_[-1]));
    case Op::Lappend: return appendTo(variable, topmost(1));
    case Op::LappendList: {
        std::optional<Args> items = top_[-1] != old ? elementsOf(top_[-1]) : std::nullopt;
        return items ? appendTo(variable, *items) : nullptr;
    }
    case Op::Append: {
        Tcl_Obj* parts[] = {old, top_[-1]};
        return old ? store(variable, concatenate({parts, 2})) : nullptr;
    }
    default:
        return old && instruction.first == 1 ? store(variable, trial_.put(old, top_[-2], top_[-1])) : nullptr;
    }
}

Tcl_Obj* Activation::onElement(const LeafInstruction& instruction) {
    const Op op = instruction.op;
    Var& array = local(instruction.first);
    Tcl_Obj* key = top_[op == Op::StoreElement || op == Op::IncrElement ? -2 : -1];
    if (!TclIsVarArray(&array) || TclIsVarTraced(&array)) return nullptr;
    Var* element = findIn(*array.value.tablePtr, key);
    if (!element && op == Op::StoreElement) element = trial_.addElement(array, key);
    if (op == Op::ElementExists) {
        if (element && TclIsVarTraced(element)) return nullptr;
        return trial_.truth(element && element->value.objPtr);
    }
    if (!element) return nullptr;
    if (op == Op::LoadElement) return readable(*element);
    if (op == Op::StoreElement) return store(*element, top_[-1]);
    return increment(*element, op == Op::IncrElement ? integerOf(top_[-1]) : instruction.second);
}

// "variable" makes its variable, and so would the ordinary call. The other would have to take a new one away
// again.
bool Activation::declare(const LeafInstruction& instruction) {
    bool makes = instruction.op == Op::Variable;
    Tcl_Namespace* ns = outer(frame_.nsPtr);
    if (!makes && TclGetNamespaceFromObj(trial_.interp, top_[-2], &ns) != TCL_OK)
        return trial_.takeResult(TCL_ERROR);
    Namespace* own = std::exchange(frame_.nsPtr, inner(ns));
    Var* array = nullptr;
    int flags = TCL_NAMESPACE_ONLY | (makes ? 0 : TCL_AVOID_RESOLVERS);
    bool isElement = textOf(top_[-1]).find('(') != std::string_view::npos;
    Var* variable =
        isElement ? nullptr
                  : TclObjLookupVar(trial_.interp, top_[-1], nullptr, flags, "access", makes, makes, &array);
    frame_.nsPtr = own;
    if (variable && makes) {
        // The commit, which finishes that unset, would undo this declaration.
        if (trial_.hasUnset(*variable)) return false;
        TclSetVarNamespaceVar(variable);
    }
    pop();
    return variable && linkLocal(instruction.first, variable);
}

bool Activation::expand() {
    Value list = top_[-1];
    pop();
    std::optional<Args> items = elementsOf(list);
    if (!items || top_ - stack_ + items->size() > static_cast<Size>(LeafCode::deepestStack / 2)) return false;
    for (Tcl_Obj* item : *items) push(item);
    return true;
}

Value Activation::run() {
    constexpr std::size_t mostExpansions = 4;
    Tcl_Obj** expansions[mostExpansions];
    std::size_t openExpansions = 0;
    LeafInstruction* const start = code_.instructions.data();
    for (LeafInstruction* next = start;;) {
        LeafInstruction& each = *next++;
        bool goesOn = true;
        switch (each.op) {
        case Op::Stop: return {};
        case Op::Done: return top_[-1];
        case Op::Return: trial_.isReturning = true; return top_[-2];
        case Op::Jump: next = start + each.first; break;
        case Op::JumpTrue:
        case Op::JumpFalse: {
            std::optional<bool> isTrue = truthOf(top_[-1]);
            if (!isTrue) return {};
            if (*isTrue == (each.op == Op::JumpTrue)) next = start + each.first;
            pop();
            break;
        }
        case Op::JumpTable: {
            const auto& table = code_.jumpTables[static_cast<std::size_t>(each.first)];
            if (auto arm = table.find(textOf(top_[-1])); arm != table.end()) next = start + arm->second;
            pop();
            break;
        }
        case Op::Push: push(each.literal); break;
        case Op::Pop: pop(); break;
        case Op::Dup: push(top_[-1]); break;
        case Op::Over: push(top_[-1 - each.first]); break;
        case Op::Reverse: std::reverse(top_ - each.first, top_); break;
        case Op::Load: goesOn = replaceTop(0, readable(local(each.first))); break;
        case Op::LoadNamed: {
            Var* variable = named(top_[-1]);
            goesOn = variable && replaceTop(1, readable(*variable));
            break;
        }
        case Op::Store: goesOn = store(local(each.first), top_[-1]); break;
        case Op::Exists:
            goesOn = isFreeOf(local(each.first), VAR_ALL_TRACES);
            push(trial_.truth(!TclIsVarUndefined(&local(each.first))));
            break;
        case Op::Unset: goesOn = unset(local(each.first), each.second != 0); break;
        case Op::IncrBy: goesOn = replaceTop(0, increment(local(each.first), each.second)); break;
        case Op::Incr:
        case Op::Append:
        case Op::Lappend:
        case Op::LappendList: goesOn = replaceTop(1, onVariable(each)); break;
        case Op::DictSet: goesOn = replaceTop(2, onVariable(each)); break;
        case Op::LoadElement:
        case Op::ElementExists:
        case Op::IncrElementBy: goesOn = replaceTop(1, onElement(each)); break;
        case Op::StoreElement:
        case Op::IncrElement: goesOn = replaceTop(2, onElement(each)); break;
        case Op::Variable:
        case Op::LinkInNamespace: goesOn = declare(each); break;
        case Op::ExpandStart:
            goesOn = openExpansions < mostExpansions;
            if (goesOn) expansions[openExpansions++] = top_;
            break;
        case Op::Expand: goesOn = expand(); break;
        case Op::Invoke:
        case Op::InvokeExpanded: {
            if (each.op == Op::InvokeExpanded && openExpansions == 0) return {};
            Size count =
                each.op == Op::Invoke ? each.first : static_cast<Size>(top_ - expansions[--openExpansions]);
            goesOn = count > 0 && replaceTop(count, invoke(trial_, each, topmost(count)));
            if (goesOn && std::exchange(trial_.isReturning, false)) return top_[-1];
            break;
        }
        default: goesOn = replaceTop(each.operands, operate(trial_, each, topmost(each.operands)));
        }
        if (!goesOn) return {};
    }
}

Value evaluate(Trial& trial, const LeafCall& call) {
    if (trial.depth == Trial::deepest) return {};
    return call.code.constant ? Value(call.code.constant) : Activation(trial, call).run();
}

} // namespace cloak::tcl::fast
