#include "oo/lookups.h"

#include "oo/native/handoff.h"
#include "oo/native/twins.h"

namespace cloak::oo {

Object* objectNamed(Language& language, Tcl_Obj* word) {
    if (Object* object = findObject(language.engine, word)) return object;
    fail(language.engine.interp, {"TCL", "LOOKUP", "OBJECT", word}, {word, " does not refer to an object"});
    return nullptr;
}

Object* objectOrTwin(Language& language, Tcl_Obj* word) {
    Object* object = findObject(language.engine, word);
    Class* twin = object ? nullptr : ourHalf(language, word);
    return twin ? &twin->object : object;
}

Class* classNamed(Language& language, Tcl_Obj* word) {
    Object* object = objectOrTwin(language, word);
    if (!object) object = objectNamed(language, word);
    if (object && !object->asClass()) {
        fail(language.engine.interp, {"TCL", "LOOKUP", "CLASS", word}, {"\"", word, "\" is not a class"});
    }
    return object ? object->asClass() : nullptr;
}

Object* definableNamed(Language& language, Tcl_Obj* word) {
    Object* object = objectNamed(language, word);
    if (!object && isNativeObject(language, word)) refuseNativeObject(language, word);
    if (!object) return nullptr;
    const Class* cls = object->asClass();
    if (object->cls().dialect == &dialect() && (!cls || cls->dialect == &dialect())) return object;
    fail(language.engine.interp, {"CLOAK", "DIALECT", word},
         {"\"", word,
          "\" belongs to another class language: define, copy and inherit from it with that one's commands"});
    return nullptr;
}

const Call* requireCall(Tcl_Interp* interp, Tcl_Obj* command) {
    const Call* call = currentCall(interp);
    if (call && call->hasReceiver()) return call;
    std::string_view name = textOf(command);
    name.remove_prefix(name.find_last_of(':') + 1);
    fail(interp, {"TCL", "OO", "CONTEXT_REQUIRED"}, {name, " may only be called from inside a method"});
    return nullptr;
}

Object* requireObject(Language& language, Tcl_Obj* command) {
    Tcl_Interp* interp = language.engine.interp;
    Object* owner =
        currentCall(interp) ? nullptr : objectOf(language.engine, Tcl_GetCurrentNamespace(interp));
    const Call* call = owner ? nullptr : requireCall(interp, command);
    return call ? call->self : owner;
}

Value namesOf(const Edges& edges) {
    List names;
    for (const auto& edge : edges) names.add(edge->to->object.name());
    return names.value();
}

Value namesOf(const std::vector<Ref<Name>>& names) {
    std::vector<Tcl_Obj*> words;
    words.reserve(names.size());
    for (const Ref<Name>& name : names) words.push_back(name->value());
    return List(Args(words.data(), static_cast<Size>(words.size()))).value();
}

} // namespace cloak::oo
