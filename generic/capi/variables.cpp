// An object's variables, as the code of one class sees them. The name's word caches its meaning, so a plain
// scalar costs two probes of small tables and no string work.
#include "capi/registered_variables.h"

#include "tcl/hidden_variable.h"
#include "variables/members.h"

namespace cloak::capi {
namespace {

Variable* declaredVariable(Object& object, Cloak_Class cls, const Name& name) {
    Scope* view = viewOf(object, cls);
    return view ? findVariable(*view, name, Receiver::Present) : nullptr;
}

// Where a name that is not declared leads, as with "my variable". Null, with a message, on failure.
Tcl_Namespace* homeOfUndeclared(Object& object, const Name& name) {
    if (!isQualified(name.text()) && tcl::splitElement(name.text()).second.empty())
        return ensureNamespace(object);
    failMisuse(object.interp(),
               {"bad variable name \"", name.text(), "\": must be unqualified, and not an element"});
    return nullptr;
}

Tcl_Var registeredFor(Object& object, Cloak_Class cls, const Name& name) {
    return object.engine().supplier ? registeredVariable(cls ? *inner(cls) : object.cls(), name, &object)
                                    : nullptr;
}

// Null, with a message, on failure. Runs no script.
Tcl_Var lookUp(Object& object, Cloak_Class cls, Tcl_Obj* word) {
    Ref<Name> name = object.engine().names.internWord(word);
    if (Tcl_Var registered = registeredFor(object, cls, *name)) return registered;
    if (Variable* declared = declaredVariable(object, cls, *name)) {
        Tcl_Var found = locate(&object, *declared);
        if (!found) failDeleted(object.interp(), "object");
        return found;
    }
    Tcl_Namespace* ns = homeOfUndeclared(object, *name);
    return ns ? tcl::declareVariable(ns, name->value()) : nullptr;
}

// Runs ACCESS(alias), whose traces may destroy OBJECT. Its result is returned only if something still holds
// it.
template <class Access>
Tcl_Obj* withTraces(Object& object, Tcl_Var variable, Tcl_Obj* name, Access access) {
    Tcl_Interp* interp = object.interp();
    Value result;
    {
        Visit visit(&object);
        tcl::Alias alias(interp, variable, textOf(name));
        result = access(alias.name());
    }
    if (!result || Tcl_IsShared(result.get())) return result;
    failDeleted(interp, "object");
    return nullptr;
}

} // namespace

extern "C" {

Tcl_Obj* Cloak_ObjectGetVar(Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Tcl_Obj* name,
                            Tcl_Obj* key) noexcept {
    Tcl_Var variable = lookUp(*inner(object), cls, name);
    if (!variable) return nullptr;
    if (Tcl_Obj* plain = key ? nullptr : tcl::plainValue(variable)) return plain;
    return withTraces(*inner(object), variable, name,
                      [&](Tcl_Obj* alias) { return Tcl_ObjGetVar2(interp, alias, key, TCL_LEAVE_ERR_MSG); });
}

Tcl_Obj* Cloak_ObjectSetVar(Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Tcl_Obj* name,
                            Tcl_Obj* key, Tcl_Obj* value) noexcept {
    Value held = value;
    Tcl_Var variable = lookUp(*inner(object), cls, name);
    if (!variable) return nullptr;
    if (!key && tcl::isPlainlyWritable(variable)) {
        tcl::writePlainly(variable, value);
        return value;
    }
    return withTraces(*inner(object), variable, name, [&](Tcl_Obj* alias) {
        Value given = std::move(held);
        return Value(Tcl_ObjSetVar2(interp, alias, key, given, TCL_LEAVE_ERR_MSG));
    });
}

int Cloak_ObjectUnsetVar(Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Tcl_Obj* name,
                         Tcl_Obj* key) noexcept {
    Tcl_Var variable = lookUp(*inner(object), cls, name);
    if (!variable) return TCL_ERROR;
    Visit visit(inner(object));
    tcl::Alias alias(interp, variable, textOf(name));
    return Tcl_UnsetVar2(interp, alias.name().chars(), key ? textOf(key).data() : nullptr, TCL_LEAVE_ERR_MSG);
}

Tcl_Obj* Cloak_ObjectVarName(Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls,
                             Tcl_Obj* name) noexcept {
    Object& self = *inner(object);
    Ref<Name> key = self.engine().names.internWord(name);
    Value full;
    if (registeredFor(self, cls, *key)) {
        failMisuse(interp, {"registered variable \"", name, "\" has no full name"});
    } else if (Variable* declared = declaredVariable(self, cls, *key)) {
        full = fullNameOf(&self, *declared);
    } else if (Tcl_Namespace* ns = homeOfUndeclared(self, *key)) {
        full = join({ns->fullName, "::", name});
    }
    return full ? Tcl_DuplicateObj(full) : nullptr;
}

} // extern "C"
} // namespace cloak::capi
