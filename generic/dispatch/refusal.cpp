#include "dispatch/refusal.h"

#include "dispatch/script_method.h"
#include "model/qualified_name.h"

namespace cloak {

Status refuseMissingCommand(Tcl_Interp* interp, Text name) {
    return fail(interp, {"TCL", "LOOKUP", "COMMAND", name}, {"invalid command name \"", name, "\""});
}

Status refuseDeletedObject(Tcl_Interp* interp) {
    return fail(interp, {"CLOAK", "DELETED"}, {"the object has been deleted"});
}

const char* levelOf(const Method& method) {
    constexpr const char* levels[] = {"public", "unexported", "private", "protected", "private"};
    return levels[static_cast<int>(method.visibility())];
}

Status explainRefusal(const Method& method) {
    std::string_view level = levelOf(method);
    const char* kind = method.role() == Method::Role::ClassProc           ? "class procedure"
                       : method.declarer().level() == Scope::Level::Class ? "class method"
                                                                          : "method";
    const auto* script = dynamic_cast<const ScriptMethod*>(&method);
    std::string where;
    if (std::optional<tcl::SourcePlace> place = script ? script->procedure().place() : std::nullopt) {
        std::string_view file = place->file.text();
        where = join({", ", file.substr(file.rfind('/') + 1), " line ", std::to_string(place->line)}).text();
    }
    addErrorInfo(method.engine().interp,
                 {"\n    (\"", displayNameOf(method), "\" is ", level[0] == 'u' ? "an " : "a ", level, " ",
                  kind, " of ", method.declarer().owner().name(), where, ")"});
    return TCL_ERROR;
}

Status explainRefusal(Object& object, Tcl_Obj* name) {
    std::optional<QualifiedName> qualified = QualifiedName::split(textOf(name));
    const Name* member = object.engine().names.find(qualified ? qualified->member : textOf(name));
    if (!member || member->methods == 0) return TCL_ERROR;
    const Method* hiding = nullptr;
    bool isThere = false;
    for (const Scope* scope : linearise(object)) {
        const Method* method = scope->method(*member);
        if (!method) continue;
        bool isNamed = !qualified || qualified->denotes(*scope);
        // An override hides the method that a qualified name means, and a private method of the same name
        // does not.
        bool hides = method->visibility() != Visibility::Public &&
                     (isNamed || (!isThere && method->visibility() != Visibility::Private));
        if (!hiding && hides) hiding = method;
        isThere = isThere || (isNamed && method->isImplemented());
    }
    return hiding && isThere ? explainRefusal(*hiding) : TCL_ERROR;
}

} // namespace cloak
