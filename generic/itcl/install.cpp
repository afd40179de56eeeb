#include "itcl/install.h"

#include "itcl/language.h"
#include "scripts.h"

namespace cloak::itcl {
namespace {

Status refuseKind(Language&, Tcl_Interp* interp, Args args) {
    std::string_view kind = textOf(args[0]);
    kind.remove_prefix(kind.rfind(':') + 1);
    return fail(interp, {"CLOAK", "ITCL", "UNSUPPORTED", kind},
                {"itcl::", kind, " is not provided by cloak::itcl: write it with ",
                 kind.substr(0, 6) == "widget" ? "cloak::widget or Itk" : "itcl::class or cloak::class",
                 ", or run this program on the native Itcl"});
}

bool hasNativeItcl(Tcl_Interp* interp) {
    SavedResult saved(interp);
    return Tcl_PkgPresent(interp, "Itcl", nullptr, 0) || Tcl_PkgPresent(interp, "itcl", nullptr, 0);
}

// "load {} Itcl ?interp?" is how a program gives an interpreter the Itcl, or the Itk, that the process
// already has.
Status loadOurs(Tcl_Interp* interp, Args args, const tcl::Wrapped& original) {
    std::string_view name = args.size() == 3 || args.size() == 4 ? textOf(args[2]) : "";
    if ((name != "Itcl" && name != "Itk") || !textOf(args[1]).empty()) return original();
    Value path = args.size() == 4 ? Value(args[3]) : Value("");
    if (!path.text().empty() && tcl::evalNow(interp, {args[0], args[1], Value("Cloak"), path}) != TCL_OK)
        return TCL_ERROR;
    // It gets the version that has been asked for here.
    Tcl_Obj* version = Tcl_GetVar2Ex(interp, "::itcl::version", nullptr, 0);
    bool isThree = version && textOf(version).substr(0, 1) == "3";
    Value script = join({"::cloak::Load itcl", isThree ? "; package require Itcl 3" : "",
                         name == "Itk" ? "; package require Itk" : "", "; list"});
    return tcl::evalNow(interp, {Value("::interp"), Value("eval"), path, script});
}

Ref<Class> createHiddenClass(Engine& engine, const char* name) {
    Ref<Object> object = createObject(*engine.rootMetaclass, {name, name});
    if (!object) return nullptr;
    Class& cls = *object->asClass();
    cls.setSuperclasses({});
    cls.dialect = &dialect();
    cls.home = Home::Class;
    return cls;
}

Status createHiddenClasses(Language& language) {
    language.classOfClasses = createHiddenClass(language.engine, "::itcl::internal::Class");
    if (!language.classOfClasses) return TCL_ERROR;
    language.root = createHiddenClass(language.engine, "::itcl::internal::Root");
    if (!language.root) {
        destroy(language.classOfClasses->object);
        return TCL_ERROR;
    }
    language.classOfClasses->object.setClass(language.classOfClasses.get());
    language.root->object.setClass(language.classOfClasses.get());
    return TCL_OK;
}

} // namespace

Language::Language(Engine& owner)
    : engine(owner), constructor(owner.names.intern("constructor")),
      destructor(owner.names.intern("destructor")), self(owner.names.intern("this")) {}

void Language::addToPath(const char* name, tcl::CommandProcs<Language> procs) {
    tcl::createCommand(engine.interp, join({helperNamespace, "::", name}).chars(), procs, *this);
}

Status install(Engine& engine) {
    Tcl_Interp* interp = engine.interp;
    Language& language = engine.attachments.ensure<Language>(engine);
    if (language.root) return TCL_OK;
    if (hasNativeItcl(interp)) {
        return fail(interp, {"CLOAK", "ITCL", "NATIVE"},
                    {"cloak::itcl is not provided where the native Itcl has been loaded: require it first"});
    }
    if (createHiddenClasses(language) != TCL_OK) return TCL_ERROR;

    for (auto* installPart : {installDefinitions, installBuiltins, installScoping, installEnsembles,
                              installFinding, installDeletion, installStubs}) {
        installPart(language);
    }
    for (const char* kind :
         {"::itcl::type", "::itcl::widget", "::itcl::widgetadaptor", "::itcl::extendedclass"}) {
        tcl::createCommand(interp, kind, tcl::procsOf<refuseKind>(), language);
    }
    tcl::wrapCommand(interp, "::load", loadOurs);
    return loadScript(engine, scripts::itcl_package);
}

} // namespace cloak::itcl
