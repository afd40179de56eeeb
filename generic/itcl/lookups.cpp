#include "itcl/lookups.h"

#include "model/qualified_name.h"

namespace cloak::itcl {
namespace {

template <class Member, class Lookup>
Found<Member> findMember(Class& cls, std::string_view name, Lookup lookup) {
    std::optional<QualifiedName> qualified = QualifiedName::split(name);
    const Name* bare = cls.engine.names.find(qualified ? qualified->member : name);
    if (!bare) return {};
    return firstInAncestry(cls, [&](Class& each) -> Found<Member> {
        bool counts = ClassRecord::of(each) && (!qualified || qualified->denotes(each.members));
        return {&each, counts ? lookup(each, *bare) : nullptr};
    });
}

// The declaration of "this" is shared, and counts as every class's own.
Variable* declaredVariable(Class& cls, const Name& name) {
    if (Variable* own = cls.members.variable(name)) return own;
    return name.text() == "this" ? Language::of(cls.engine).root->members.variable(name) : nullptr;
}

} // namespace

Class* classOf(Engine& engine, Tcl_Namespace* ns) {
    Object* owner = ns ? objectOf(engine, ns) : nullptr;
    Class* cls = owner ? owner->asClass() : nullptr;
    return cls && ClassRecord::of(*cls) ? cls : nullptr;
}

Class* findClass(Engine& engine, Tcl_Obj* name, Tcl_Namespace* context) {
    std::string_view text = textOf(name);
    if (text.empty()) return nullptr;
    auto within = [&](Tcl_Namespace* ns) {
        return classOf(engine, Tcl_FindNamespace(engine.interp, text.data(), ns, TCL_NAMESPACE_ONLY));
    };
    if (Class* inner = within(context)) return inner;
    if (Class* itself = text == context->name ? classOf(engine, context) : nullptr) return itself;
    return within(Tcl_GetGlobalNamespace(engine.interp));
}

Status autoLoad(Tcl_Interp* interp, Tcl_Obj* name) {
    if (!Tcl_FindCommand(interp, "::auto_load", nullptr, TCL_GLOBAL_ONLY)) return TCL_OK;
    return tcl::evalNow(interp, {Value("::auto_load"), name}) == TCL_OK ? succeed(interp) : TCL_ERROR;
}

Class* requireClass(Engine& engine, Tcl_Obj* name, Tcl_Namespace* context) {
    if (Class* cls = findClass(engine, name, context)) return cls;
    Tcl_Interp* interp = engine.interp;
    // The frame keeps the namespace in memory, whatever the loaded script deletes.
    tcl::Frame::push(interp, context);
    Ref<Class> cls;
    if (autoLoad(interp, name) != TCL_OK) {
        addErrorInfo(interp, {"\n    (while attempting to autoload class \"", name, "\")"});
    } else if (cls = findClass(engine, name, context); !cls) {
        fail(interp, {"TCL", "LOOKUP", "CLASS", name},
             {"class \"", name, "\" not found in context \"", context->fullName, "\""});
    }
    tcl::Frame::pop(interp);
    if (!cls || cls->isUsable()) return cls.get();
    fail(interp, {"CLOAK", "DELETED"}, {"class \"", name, "\" has been deleted"});
    return nullptr;
}

Class* requireClass(Engine& engine, Tcl_Obj* name) {
    return requireClass(engine, name, Tcl_GetCurrentNamespace(engine.interp));
}

std::optional<ScopedName> decodeScoped(Tcl_Interp* interp, Tcl_Obj* word) {
    constexpr std::string_view prefix = "namespace inscope ";
    if (textOf(word).substr(0, prefix.size()) != prefix)
        return ScopedName{Tcl_GetCurrentNamespace(interp), word};
    std::optional<List> list = parseList(nullptr, word);
    Args words = list ? list->items() : Args();
    if (words.size() != 4) {
        fail(interp, {"CLOAK", "ITCL", "SCOPED", word},
             {"malformed command \"", word, "\": should be \"namespace inscope namesp command\""});
        return std::nullopt;
    }
    Tcl_Namespace* ns = Tcl_FindNamespace(interp, textOf(words[2]).data(), nullptr, TCL_LEAVE_ERR_MSG);
    return ns ? std::optional(ScopedName{ns, words[3]}) : std::nullopt;
}

Status findInstance(Engine& engine, Tcl_Obj* word, Object*& found) {
    std::optional<ScopedName> scoped = decodeScoped(engine.interp, word);
    if (!scoped) return TCL_ERROR;
    Tcl_Command command = Tcl_FindCommand(engine.interp, scoped->name.chars(), scoped->ns, 0);
    Object* object = command ? objectOf(engine, command) : nullptr;
    found = object && isInstance(*object) ? object : nullptr;
    return TCL_OK;
}

Object* currentReceiver(Tcl_Interp* interp) {
    const Call* call = currentCall(interp);
    return call && call->hasReceiver() ? call->self : nullptr;
}

Status refuseWithoutReceiver(Tcl_Interp* interp) {
    return fail(interp, {"CLOAK", "ITCL", "CONTEXT"},
                {"cannot access object-specific info without an object context"});
}

std::vector<Class*> heritageOf(Class& cls) {
    std::vector<Class*> classes;
    for (Scope* scope : ancestry(cls)) {
        if (ClassRecord::of(scope->family())) classes.push_back(&scope->family());
    }
    return classes;
}

Found<Variable> findAnyVariable(Class& cls, std::string_view name) {
    return findMember<Variable>(cls, name, declaredVariable);
}

Found<Method> findAnyFunction(Class& cls, std::string_view name) {
    return findMember<Method>(cls, name, [](Class& each, const Name& bare) {
        return ClassRecord::of(each)->functions.count(&bare) > 0 ? each.members.method(bare) : nullptr;
    });
}

std::string_view nameOf(const Class& cls) { return cls.object.ns() ? cls.object.ns()->fullName : ""; }

std::string_view simpleNameOf(const Class& cls) { return cls.object.ns() ? cls.object.ns()->name : ""; }

Value qualifiedNameOf(const Class& declarer, const Name& member) {
    return join({nameOf(declarer), "::", member.text()});
}

std::vector<const Name*> inTableOrder(const std::vector<const Name*>& names) {
    std::vector<const Name*> ordered;
    ordered.reserve(names.size());
    Tcl_HashTable table;
    Tcl_InitObjHashTable(&table);
    for (const Name* name : names) {
        int isNew = 0;
        Tcl_SetHashValue(Tcl_CreateHashEntry(&table, name->value(), &isNew), const_cast<Name*>(name));
    }
    Tcl_HashSearch search;
    for (auto* entry = Tcl_FirstHashEntry(&table, &search); entry; entry = Tcl_NextHashEntry(&search)) {
        ordered.push_back(static_cast<const Name*>(Tcl_GetHashValue(entry)));
    }
    Tcl_DeleteHashTable(&table);
    return ordered;
}

std::vector<Variable*> listedVariablesOf(Class& cls) {
    std::vector<const Name*> names{Language::of(cls.engine).self.get()};
    for (const Ref<Variable>& variable : cls.members.variables()) names.push_back(variable->name.get());
    std::vector<Variable*> variables;
    for (const Name* name : inTableOrder(names)) {
        if (Variable* variable = declaredVariable(cls, *name)) variables.push_back(variable);
    }
    return variables;
}

} // namespace cloak::itcl
