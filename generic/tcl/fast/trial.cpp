#include "tcl/fast/trial.h"

#include "tcl/variable_table.h"

#include <algorithm>

namespace cloak::tcl::fast {
namespace {

// A longer one may be shared only because the notes hold something that it lies in.
constexpr Size longestCopied = 64;

Tcl_Obj* retained(Tcl_Obj* value) {
    if (value) retainValue(value);
    return value;
}

} // namespace

bool Trial::isSole(const Tcl_Obj* value) const {
    auto others = value->refCount;
    for (std::size_t i = 0; i < count_; ++i) others -= changes_[i].held == value ? 1 : 0;
    return others == 1;
}

void Trial::forget(const Change& change) {
    if (change.held) releaseValue(change.held);
    if (change.removed) releaseValue(change.removed);
    if (change.key) releaseValue(change.key);
}

void Trial::commit() {
    for (std::size_t i = 0; i < count_; ++i) {
        if (changes_[i].kind == Change::Kind::Unset) {
            TclClearVarNamespaceVar(&endOfLinks(changes_[i].variable));
        }
        forget(changes_[i]);
    }
    count_ = 0;
}

void Trial::rollBack() {
    while (count_ > 0) {
        Change& change = changes_[--count_];
        if (change.kind == Change::Kind::Added) {
            TclCleanupVar(change.variable, nullptr);
        } else if (change.variable) {
            // A slot that has since been given its name has left a link.
            std::swap(endOfLinks(change.variable).value.objPtr, change.held);
        } else {
            // Tcl refuses to change a value that looks shared.
            auto references = std::exchange(change.held->refCount, 1);
            if (change.kind == Change::Kind::Put) {
                change.removed ? Tcl_DictObjPut(nullptr, change.held, change.key, change.removed)
                               : Tcl_DictObjRemove(nullptr, change.held, change.key);
            } else {
                Tcl_ListObjReplace(nullptr, change.held, change.first, change.count, change.removed ? 1 : 0,
                                   &change.removed);
            }
            change.held->refCount = references;
        }
        forget(change);
    }
}

bool Trial::write(Var& variable, Tcl_Obj* value) {
    if (variable.value.objPtr == value) return true;
    if (count_ == mostChanges) return false;
    changes_[count_++] = {Change::Kind::Written,
                          &variable,
                          std::exchange(variable.value.objPtr, retained(value)),
                          nullptr,
                          nullptr,
                          0,
                          0};
    return true;
}

// One that nothing else keeps in its table would have to leave it.
bool Trial::unset(Var& variable) {
    bool stays =
        !TclIsVarInHash(&variable) || VarHashRefCount(&variable) > (TclIsVarNamespaceVar(&variable) ? 2 : 1);
    if (!stays || TclIsVarArrayElement(&variable) || !write(variable, nullptr)) return false;
    changes_[count_ - 1].kind = Change::Kind::Unset;
    return true;
}

bool Trial::hasUnset(const Var& variable) const {
    return std::any_of(changes_, changes_ + count_, [&](const Change& change) {
        return change.kind == Change::Kind::Unset && &endOfLinks(change.variable) == &variable;
    });
}

// A name that has been changed in place would be changed back inside the table, so that gets a copy.
void Trial::protectKey(Var& variable, Tcl_Obj* name) const {
    bool isNoted =
        std::any_of(changes_, changes_ + count_, [&](const Change& change) { return change.held == name; });
    if (isNoted && TclIsVarInHash(&variable) && keyOf(&variable) == name)
        releaseValue(std::exchange(keyOf(&variable), retained(Value(textOf(name)))));
}

Var* Trial::addElement(Var& array, Tcl_Obj* key) {
    if (count_ == mostChanges || (array.flags & VAR_SEARCH_ACTIVE)) return nullptr;
    Var* element = ensureIn(*array.value.tablePtr, key).first;
    TclSetVarArrayElement(element);
    changes_[count_++] = {Change::Kind::Added, element, nullptr, nullptr, nullptr, 0, 0};
    return element;
}

// A text of its own would be lost by a change in place, and could not be given back.
Tcl_Obj* Trial::replace(Tcl_Obj* list, Size length, Size first, Size count, Args added) {
    if (list->bytes || count > 1 || !isSole(list)) {
        if (length > longestCopied) return nullptr;
        Size ignored = 0;
        Tcl_Obj** items = nullptr;
        Tcl_ListObjGetElements(nullptr, list, &ignored, &items);
        Tcl_Obj* copy = Tcl_NewListObj(first, items);
        if (!added.empty()) Tcl_ListObjReplace(nullptr, copy, first, 0, added.size(), added.begin());
        if (Size rest = length - first - count; rest > 0)
            Tcl_ListObjReplace(nullptr, copy, first + added.size(), 0, rest, items + first + count);
        return copy;
    }
    if (count_ == mostChanges) return nullptr;
    Tcl_Obj* removed = nullptr;
    if (count == 1) Tcl_ListObjIndex(nullptr, list, first, &removed);
    retained(removed);
    auto references = std::exchange(list->refCount, 1);
    Status status = count == 0 && first == length && added.size() == 1
                        ? Tcl_ListObjAppendElement(nullptr, list, added[0])
                        : Tcl_ListObjReplace(nullptr, list, first, count, added.size(), added.begin());
    list->refCount = references;
    if (status != TCL_OK) {
        if (removed) releaseValue(removed);
        return nullptr;
    }
    changes_[count_++] = {Change::Kind::Spliced, nullptr, retained(list), removed, nullptr, first,
                          added.size()};
    return list;
}

Tcl_Obj* Trial::put(Tcl_Obj* dict, Tcl_Obj* key, Tcl_Obj* value) {
    Size size = 0;
    Tcl_Obj* old = nullptr;
    if (Tcl_DictObjSize(nullptr, dict, &size) != TCL_OK || count_ == mostChanges) return nullptr;
    if (dict->bytes || !isSole(dict)) {
        Tcl_Obj* copy = size > longestCopied ? nullptr : Tcl_DuplicateObj(dict);
        if (copy) Tcl_DictObjPut(nullptr, copy, key, value);
        return copy;
    }
    Tcl_DictObjGet(nullptr, dict, key, &old);
    changes_[count_++] = {Change::Kind::Put, nullptr, retained(dict), retained(old), retained(key), 0, 0};
    auto references = std::exchange(dict->refCount, 1);
    Tcl_DictObjPut(nullptr, dict, key, value);
    dict->refCount = references;
    return dict;
}

Value Trial::takeResult(Status status) {
    Value result = status == TCL_OK ? Tcl_GetObjResult(interp) : nullptr;
    // The failure never happened, so ::errorCode is not to hear of it.
    if (!result) state.flags &= ~ERR_LEGACY_COPY;
    Tcl_ResetResult(interp);
    return result;
}

} // namespace cloak::tcl::fast
