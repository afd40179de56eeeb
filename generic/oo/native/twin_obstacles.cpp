#include "oo/native/twin_obstacles.h"

#include "dispatch/script_method.h"
#include "oo/native/handoff.h"
#include "oo/properties.h"
#include "tcl/host.h"

namespace cloak::oo {
namespace {

const char* lackingLevel(Visibility visibility) {
    if (visibility == Visibility::Protected) return "protected";
    return visibility == Visibility::Private && tcl::isTcl86() ? "private" : nullptr;
}

Value obstacleIn(const Method& method) {
    const auto* script = dynamic_cast<const ScriptMethod*>(&method);
    const char* kind = lackingLevel(method.visibility());
    if (method.declarer().level() == Scope::Level::Class && tcl::isTcl8()) kind = "class";
    if (script && script->procedure().isPrecompiled()) kind = "precompiled";
    if (method.role() == Method::Role::ClassProc)
        return join({"the class procedure \"", displayNameOf(method), "\""});
    return kind ? join({"the ", kind, " method \"", displayNameOf(method), "\""}) : Value();
}

Value obstacleIn(const Variable& variable) {
    const char* kind = lackingLevel(variable.visibility);
    if (variable.initial) kind = "field";
    if (variable.kind == Variable::Kind::Common) kind = "common";
    return kind ? join({"the ", kind, " variable \"", variable.name->text(), "\""}) : Value();
}

Value obstacleIn(Class& cls) {
    if (cls.home == Home::Class) return Value("instances without a namespace");
    for (Access access : {Access::Read, Access::Write}) {
        if (tcl::isTcl8() && !declaredProperties(&cls.members, access).empty()) return Value("properties");
    }
    for (const Ref<Variable>& variable : cls.members.variables()) {
        if (Value obstacle = obstacleIn(*variable)) return obstacle;
    }
    std::vector<Method*> methods = cls.classLevel() ? cls.classLevel()->methods() : std::vector<Method*>();
    for (Method* method : cls.members.methods()) methods.push_back(method);
    for (Method::Role role : {Method::Role::Constructor, Method::Role::Destructor})
        methods.push_back(cls.special(role));
    for (const Method* method : methods) {
        if (Value obstacle = method ? obstacleIn(*method) : Value()) return obstacle;
    }
    return {};
}

Status refuseOurs(Tcl_Interp* interp, Tcl_Obj* name, Text obstacle) {
    return fail(interp, {"CLOAK", "ENGINE", name},
                {"\"", name, "\" has ", obstacle, ", so it cannot serve the objects of Tcl's own TclOO: ",
                 "load cloak::oo before they and their classes are made"});
}

} // namespace

Status checkExpressibleNatively(Class& cls) {
    Value obstacle = obstacleIn(cls);
    return obstacle ? refuseOurs(cls.engine.interp, cls.object.name(), obstacle) : TCL_OK;
}

Status refuseMethodForTwin(Language& language, Tcl_Obj* name, Tcl_Obj* method) {
    Tcl_Interp* interp = language.engine.interp;
    if (!isNativeObject(language, name))
        return refuseOurs(interp, name, join({"the compiled method \"", method, "\""}));
    return fail(interp, {"CLOAK", "ENGINE", name},
                {"the method \"", method, "\" of \"", name,
                 "\" is written in C, so only a class of Tcl's own TclOO can inherit it: ",
                 "create the heir inside cloak::native"});
}

} // namespace cloak::oo
