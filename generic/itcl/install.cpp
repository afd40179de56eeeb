#include "itcl/install.h"

#include "embedded_scripts.h"
#include "itcl/language.h"

namespace cloak::itcl {
namespace {

Status refuseKind(Language&, Tcl_Interp* interp, Args args) {
    std::string_view kind = textOf(args[0]);
    kind.remove_prefix(kind.rfind(':') + 1);
    return fail(interp, {"CLOAK", "ITCL", "UNSUPPORTED", kind},
                {"itcl::", kind, " is not provided by cloak::itcl: it needs the native Itcl"});
}

bool hasNativeItcl(Tcl_Interp* interp) {
    SavedResult saved(interp);
    return Tcl_PkgPresent(interp, "Itcl", nullptr, 0) || Tcl_PkgPresent(interp, "itcl", nullptr, 0);
}

// "load {} Itcl ?interp?" is how a program gives an interpreter the Itcl that the process already has.
Status loadOurs(Tcl_Interp* interp, Args args, const tcl::Wrapped& original) {
    if (args.size() < 3 || args.size() > 4 || !textOf(args[1]).empty() || textOf(args[2]) != "Itcl")
        return original();
    Value path = args.size() == 4 ? Value(args[3]) : Value("");
    if (path.text().empty()) return TCL_OK;
    if (tcl::evalNow(interp, {args[0], args[1], Value("Cloak"), path}) != TCL_OK) return TCL_ERROR;
    return tcl::evalNow(interp, {Value("::interp"), Value("eval"), path,
                                 List{Value("::cloak::Load"), Value("itcl")}.value()});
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
    return Tcl_EvalEx(interp, scripts::itcl_package.data(), static_cast<Size>(scripts::itcl_package.size()),
                      TCL_EVAL_GLOBAL);
}

} // namespace cloak::itcl
