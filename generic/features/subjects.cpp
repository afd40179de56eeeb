#include "features/subjects.h"

#include "itcl/language.h"
#include "oo/lookups.h"
#include "oo/native/handoff.h"
#include "variables/members.h"

#include <algorithm>
#include <set>

namespace cloak::features {

std::vector<const Class*> builtinClasses(Engine& engine) {
    std::vector<const Class*> classes;
    for (const oo::Language::Builtin& builtin : oo::Language::of(engine).builtins)
        classes.push_back(builtin.object->asClass());
    if (const auto* itcl = engine.attachments.find<itcl::Language>())
        classes.insert(classes.end(), {itcl->root.get(), itcl->classOfClasses.get()});
    return classes;
}

Object* requireObject(Engine& engine, Tcl_Obj* word) {
    oo::Language& language = oo::Language::of(engine);
    if (!oo::isNativeObject(language, word)) return oo::objectNamed(language, word);
    oo::refuseNativeObject(language, word, "run \"package require cloak::oo\" before its class is defined");
    return nullptr;
}

Class* requireClass(Engine& engine, Tcl_Obj* word) { return oo::classNamed(oo::Language::of(engine), word); }

bool isFormerName(Object& object, std::string_view storage) {
    const auto* former = object.ns() ? object.attachment<FormerNames>() : nullptr;
    const Name* name = former ? object.engine().names.find(storage) : nullptr;
    if (!name || former->names.count(name) == 0) return false;
    std::optional<std::uint32_t> slot = object.layout().slotOf(*name);
    Tcl_Var cell = slot ? object.slot(*slot).variable() : nullptr;
    if (!cell) cell = tcl::variableIn(object.ns(), name->value());
    return cell && tcl::isLink(cell);
}

std::vector<Value> undeclaredVariables(Object& object, const Order& order) {
    std::vector<Value> names;
    if (!object.ns()) return names;
    std::set<std::string_view> declared;
    for (const Scope* scope : order) {
        for (const Ref<Variable>& variable : scope->variables()) {
            if (variable->kind != Variable::Kind::Common || &scope->owner() == &object)
                declared.insert(variable->storage->text());
        }
    }
    List all = tcl::variableNamesIn(object.ns());
    for (Tcl_Obj* name : all.items()) {
        if (declared.count(textOf(name)) == 0 && !isPrivateStorage(textOf(name)) &&
            !isFormerName(object, textOf(name)))
            names.emplace_back(name);
    }
    std::sort(names.begin(), names.end(),
              [](const Value& one, const Value& two) { return one.text() < two.text(); });
    return names;
}

} // namespace cloak::features
