#include "tcl/contents.h"

#include "tcl/error.h"
#include "tcl/hidden_variable.h"
#include "tcl/internals.h"
#include "tcl/variable.h"

#include <algorithm>
#include <unordered_map>

namespace cloak::tcl {
namespace {

void setThroughLocal(Tcl_Interp* interp, Tcl_Obj* name, const Contents& contents) {
    if (contents.kind == Contents::Kind::Scalar) {
        Tcl_ObjSetVar2(interp, name, nullptr, contents.values.front(), 0);
    } else if (contents.kind == Contents::Kind::Array && contents.values.empty()) {
        if (Tcl_SetVar2(interp, textOf(name).data(), "", "", 0))
            Tcl_UnsetVar2(interp, textOf(name).data(), "", 0);
    }
    for (std::size_t i = 0; contents.kind == Contents::Kind::Array && i < contents.values.size(); i += 2)
        Tcl_ObjSetVar2(interp, name, contents.values[i], contents.values[i + 1], 0);
}

void changeElements(Tcl_Interp* interp, const Value& name, const Contents& from, const Contents& to) {
    std::unordered_map<std::string_view, const Tcl_Obj*> stale;
    for (std::size_t i = 0; i < from.values.size(); i += 2)
        stale.emplace(from.values[i].text(), from.values[i + 1]);
    for (std::size_t i = 0; i < to.values.size(); i += 2) {
        auto old = stale.extract(to.values[i].text());
        if (!old || old.mapped() != to.values[i + 1].get())
            Tcl_ObjSetVar2(interp, name, to.values[i], to.values[i + 1], 0);
    }
    for (std::size_t i = 0; i < from.values.size(); i += 2) {
        if (stale.count(from.values[i].text()) > 0)
            Tcl_UnsetVar2(interp, name.chars(), from.values[i].chars(), 0);
    }
}

// The values inside VALUE, if it is a list or a dictionary that has no text yet.
std::vector<Tcl_Obj*> unwrittenParts(Tcl_Obj* value) {
    std::string_view type = !value->bytes && value->typePtr ? value->typePtr->name : "";
    std::vector<Tcl_Obj*> parts;
    if (type == "list") {
        Size count = 0;
        Tcl_Obj** items = nullptr;
        Tcl_ListObjGetElements(nullptr, value, &count, &items);
        parts.assign(items, items + count);
    } else if (type == "dict") {
        Tcl_DictSearch search;
        Tcl_Obj* key = nullptr;
        Tcl_Obj* item = nullptr;
        int isDone = 0;
        for (Tcl_DictObjFirst(nullptr, value, &search, &key, &item, &isDone); !isDone;
             Tcl_DictObjNext(&search, &key, &item, &isDone))
            parts.push_back(item);
    }
    return parts;
}

} // namespace

Contents Contents::of(Tcl_Var variable) {
    const Var* found = variable ? &endOfLinks(inner(variable)) : nullptr;
    if (!found || TclIsVarUndefined(found)) return {};
    if (!TclIsVarArray(found)) return {Kind::Scalar, {found->value.objPtr}};
    Contents contents{Kind::Array, {}};
    Tcl_HashSearch search;
    for (Tcl_HashEntry* entry = Tcl_FirstHashEntry(&found->value.tablePtr->table, &search); entry;
         entry = Tcl_NextHashEntry(&search)) {
        const Var* element = &endOfLinks(variableOf(entry));
        if (TclIsVarUndefined(element) || TclIsVarArray(element)) continue;
        contents.values.emplace_back(entry->key.objPtr);
        contents.values.emplace_back(element->value.objPtr);
    }
    return contents;
}

Contents Contents::declared(Tcl_Obj* value, bool isArray) {
    if (!value) return {};
    if (!isArray) return {Kind::Scalar, {value}};
    List pairs = parseList(nullptr, value).value_or(List());
    return {Kind::Array, {pairs.items().begin(), pairs.items().end()}};
}

bool Contents::isSameAs(const Contents& other) const {
    auto same = [](const Value& one, const Value& two) { return one.get() == two.get(); };
    return kind == other.kind &&
           std::equal(values.begin(), values.end(), other.values.begin(), other.values.end(), same);
}

void setContents(Tcl_Interp* interp, Tcl_Var variable, const Contents& contents) {
    Contents present = Contents::of(variable);
    if (present.isSameAs(contents)) return;
    if (isPlainlyWritable(variable) && contents.kind != Contents::Kind::Array)
        return contents.values.empty() ? unsetPlainly(variable)
                                       : writePlainly(variable, contents.values.front());

    SavedResult saved(interp);
    Alias alias(interp, variable, "member");
    const Value& name = alias.name();
    if (present.kind == Contents::Kind::Array && contents.kind == Contents::Kind::Array)
        return changeElements(interp, name, present, contents);
    // Unsetting takes the traces away.
    if (present.kind != contents.kind) Tcl_UnsetVar2(interp, name.chars(), nullptr, 0);
    setThroughLocal(interp, name, contents);
}

bool isNestedBeyond(Tcl_Obj* value, std::size_t limit) {
    if (value->bytes) return false;
    std::vector<std::pair<Tcl_Obj*, std::size_t>> pending{{value, 0}};
    std::unordered_map<const Tcl_Obj*, std::size_t> deepestShared;
    while (!pending.empty()) {
        auto [next, depth] = pending.back();
        pending.pop_back();
        if (depth > limit) return true;
        std::vector<Tcl_Obj*> parts = unwrittenParts(next);
        if (!parts.empty() && depth > 0 && Tcl_IsShared(next)) {
            if (deepestShared[next] >= depth) continue;
            deepestShared[next] = depth;
        }
        for (Tcl_Obj* part : parts) {
            if (!part->bytes) pending.emplace_back(part, depth + 1);
        }
    }
    return false;
}

} // namespace cloak::tcl
