// itcl::code, itcl::scope and their kin: commands and variable names that keep their meaning outside the
// class.
#include "itcl/definition.h"
#include "itcl/lookups.h"
#include "itcl/storage.h"

namespace cloak::itcl {
namespace {

Tcl_Namespace* codeNamespace(Language& language) {
    const Class* cls = currentClass(language);
    return cls && cls->object.ns() ? cls->object.ns() : Tcl_GetCurrentNamespace(language.engine.interp);
}

List inScope(const Tcl_Namespace* ns, const Value& command) {
    return {Value("namespace"), Value("inscope"), Value(ns->fullName), command};
}

Status codeCommand(Language& language, Tcl_Interp* interp, Args args) {
    Tcl_Namespace* ns = codeNamespace(language);
    Args words = args.from(1);
    while (!words.empty() && textOf(words[0]).substr(0, 1) == "-") {
        std::string_view option = textOf(words[0]);
        words = words.from(1);
        if (option == "--" || (option == "-namespace" && words.empty())) break;
        if (option != "-namespace") {
            return fail(interp, {"TCL", "LOOKUP", "INDEX", "option", option},
                        {"bad option \"", option, "\": should be -namespace or --"});
        }
        ns = Tcl_FindNamespace(interp, textOf(words[0]).data(), nullptr, TCL_LEAVE_ERR_MSG);
        if (!ns) return TCL_ERROR;
        words = words.from(1);
    }
    if (words.empty()) return failUsage(interp, args, 1, "?-namespace name? command ?arg arg...?");
    Value command = words.size() == 1 ? Value(words[0]) : List(words).value();
    return succeed(interp, inScope(ns, command));
}

Value scopeMember(Class& cls, const Value& name) {
    Tcl_Interp* interp = cls.engine.interp;
    Found<Variable> found = findAnyVariable(cls, name.text());
    Object* object = currentReceiver(interp);
    if (!found) {
        fail(interp, {"TCL", "LOOKUP", "VARIABLE", name},
             {"variable \"", name, "\" not found in class \"", nameOf(cls), "\""});
    } else if (found.member->kind != Variable::Kind::Common && !object) {
        fail(interp, {"CLOAK", "ITCL", "CONTEXT"},
             {"can't scope variable \"", name, "\": missing object context"});
    } else {
        return scopedNameOf(object, *found.declarer, *found.member);
    }
    return {};
}

Value scopeOrdinary(Tcl_Interp* interp, const Value& name) {
    Tcl_Namespace* ns = Tcl_GetCurrentNamespace(interp);
    Value fullName = tcl::fullNameWithin(ns, name);
    if (!fullName) {
        fail(interp, {"TCL", "LOOKUP", "VARIABLE", name},
             {"variable \"", name, "\" not found in namespace \"", ns->fullName, "\""});
    }
    return fullName;
}

Status scopeCommand(Language& language, Tcl_Interp* interp, Args args) {
    if (args.size() != 2) return failUsage(interp, args, 1, "varname");
    if (isAbsolute(textOf(args[1]))) return succeed(interp, args[1]);
    auto [name, element] = tcl::splitElement(textOf(args[1]));
    Class* cls = currentClass(language);
    Value scoped = cls ? scopeMember(*cls, Value(name)) : scopeOrdinary(interp, Value(name));
    if (!scoped) return TCL_ERROR;
    return succeed(interp, element.empty() ? scoped : join({scoped, element}));
}

Status mymethodCommand(Language& language, Tcl_Interp* interp, Args args) {
    Object* receiver = currentReceiver(interp);
    if (!receiver) return refuseWithoutReceiver(interp);
    List call{receiver->name()};
    call.add(args.from(1));
    return succeed(interp, inScope(codeNamespace(language), call.value()));
}

Status myprocCommand(Language& language, Tcl_Interp* interp, Args args) {
    if (args.size() < 2) return fail(interp, {"TCL", "WRONGARGS"}, {"usage: myproc <name>"});
    List call{join({codeNamespace(language)->fullName, "::", args[1]})};
    return succeed(interp, call.add(args.from(2)));
}

} // namespace

void installScoping(Language& language) {
    tcl::createCommand(language.engine.interp, "::itcl::code", tcl::procsOf<codeCommand>(), language);
    tcl::createCommand(language.engine.interp, "::itcl::scope", tcl::procsOf<scopeCommand>(), language);
    language.addToPath("mymethod", tcl::procsOf<mymethodCommand>());
    language.addToPath("myproc", tcl::procsOf<myprocCommand>());
    language.addToPath("myvar", tcl::procsOf<scopeCommand>());
}

} // namespace cloak::itcl
