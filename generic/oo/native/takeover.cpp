// What "package require cloak::oo" does. Each renaming runs the program's traces, so nothing that was there
// before one is sure to be there after it.
#include "oo/introspection.h"
#include "oo/native/additions.h"
#include "oo/native/handoff.h"
#include "oo/native/twins.h"
#include "oo/properties.h"

namespace cloak::oo {
namespace {

// The version of TclOO whose language this is.
constexpr const char* languageVersion = "1.3";
constexpr const char* languagePatchlevel = "1.3.1";

Status supplant(Tcl_Interp* interp, std::string_view path, const Value& successor) {
    Status status = tcl::supplant(interp, join({"::oo::", path}).chars(), join({nativeRoot, path}).chars(),
                                  successor.chars());
    // Tcl crashes if asked for a command in an interpreter that has been deleted.
    return status == TCL_OK ? tcl::checkNesting(interp) : status;
}

Status moveWords(Language& language) {
    Tcl_Interp* interp = language.engine.interp;
    // Tcl's own is an import, which would otherwise follow its original out of the way and leave nothing
    // here.
    bool keepsInitialize = isProgramsOwn(interp, "define::initialize");
    if (!keepsInitialize) Tcl_DeleteCommand(interp, "::oo::define::initialize");
    for (const CommandSpec* spec : language.commands) {
        if (isProgramsOwn(interp, spec->path)) continue;
        Value name = join({"::oo::", spec->path});
        bool exists = Tcl_FindCommand(interp, name.chars(), nullptr, TCL_GLOBAL_ONLY) != nullptr;
        Tcl_Command fresh = language.create(*spec, exists ? "::cloak::Arriving" : "::oo");
        if (exists && supplant(interp, spec->path, tcl::fullNameOf(fresh)) != TCL_OK) return TCL_ERROR;
    }
    if (Tcl_Namespace* arriving = tcl::findNamespace(interp, Value("::cloak::Arriving")))
        Tcl_DeleteNamespace(arriving);
    if (keepsInitialize) return TCL_OK;
    return tcl::importCommand(interp, "::oo::define::initialise", "::oo::define::initialize");
}

// Each takes its name under ::oo, and is imported back under its old one.
Status moveObjects(Language& language) {
    Engine& engine = language.engine;
    for (const Language::Builtin& builtin : language.builtins) {
        Object& object = *builtin.object;
        if (isProgramsOwn(engine.interp, builtin.path)) continue;
        Value oldName = object.name();
        if (supplant(engine.interp, builtin.path, oldName) != TCL_OK || !object.isAlive()) return TCL_ERROR;
        if (tcl::importCommand(engine.interp, Value(object.name()).chars(), oldName.chars()) != TCL_OK)
            return TCL_ERROR;
        if (!builtin.isClass) tcl::setHandler<slotCommand>(object.command());
        if (object.asClass() == engine.rootMetaclass.get())
            tcl::setHandler<rootClassCommand>(object.command());
        if (builtin.isClass && object.ns()) {
            tcl::setPath(object.ns(), {tcl::findNamespace(engine.interp, engine.places.helpers),
                                       tcl::findNamespace(engine.interp, engine.places.classHelpers)});
        }
    }
    return TCL_OK;
}

// What programs have added under ::cloak goes on working.
void keepExtensions(Tcl_Interp* interp) {
    for (const char* child : {"::define", "::objdefine"}) {
        if (Tcl_Namespace* ns = tcl::findNamespace(interp, join({"::oo", child})))
            tcl::setPath(ns, {tcl::findNamespace(interp, join({"::cloak", child}))});
    }
    Tcl_Namespace* from = tcl::findNamespace(interp, Value("::cloak::Helpers"));
    Tcl_Namespace* to = tcl::findNamespace(interp, Value("::oo::Helpers"));
    if (!from || !to) return;
    List names = tcl::commandNamesIn(from);
    for (Tcl_Obj* name : names.items()) {
        if (tcl::commandIn(to, textOf(name).data())) continue;
        tcl::importCommand(interp, join({"::cloak::Helpers::", name}).chars(),
                           join({"::oo::Helpers::", name}).chars());
    }
    tcl::replaceOnPaths(from, to);
}

Status nativeAnchor(Language&, Tcl_Interp* interp, Args args) {
    return fail(interp, {"CLOAK", "ENGINE", args[0]}, {"\"", args[0], "\" is not meant to be called"});
}

// Tcl deletes a namespace's commands before its children, and its own TclOO relies on that to lose its
// classes first. It crashes if the namespaces of its objects go before the root class, and Tcl 9 leaks a
// child that the deletion of a sibling takes with it.
void anchorDeleted(Language& language) {
    Tcl_Interp* interp = language.engine.interp;
    // Not by name: a namespace that was in use when it was deleted has lost its name by now.
    Tcl_Command root = language.nativeRootClass ? language.nativeRootClass->get() : nullptr;
    Tcl_Namespace* home = root ? tcl::namespaceOf(root) : nullptr;
    bool isLeaving = home && home->parentPtr && tcl::isDying(home->parentPtr);
    if (!root || (!isLeaving && !Tcl_InterpDeleted(interp))) return;
    if (!isLeaving || join({home->fullName, "::"}).text() != nativeRoot) {
        Tcl_DeleteCommandFromToken(interp, root);
        return;
    }
    tcl::pin(home);
    Tcl_DeleteCommandFromToken(interp, root);
    Tcl_DeleteNamespace(home);
    tcl::unpin(home);
}

// Raises an older TclOO's version to ours, keeping the stubs table that C extensions ask the package for.
Status providePackages(Language& language) {
    Tcl_Interp* interp = language.engine.interp;
    if (Tcl_PkgPresent(interp, "TclOO", languagePatchlevel, 0)) return TCL_OK;
    Value package("::package");
    for (const char* name : namesOfTclOO) {
        if (tcl::evalNow(interp, {package, Value("forget"), Value(name)}) != TCL_OK ||
            tcl::evalNow(interp, {package, Value("ifneeded"), Value(name), Value(languagePatchlevel),
                                  Value("")}) != TCL_OK ||
            language.nativeClasses->provideAs(interp, name, languagePatchlevel) != TCL_OK) {
            return TCL_ERROR;
        }
    }
    Tcl_SetVar2(interp, "::oo::version", nullptr, languageVersion, TCL_GLOBAL_ONLY);
    Tcl_SetVar2(interp, "::oo::patchlevel", nullptr, languagePatchlevel, TCL_GLOBAL_ONLY);
    return TCL_OK;
}

} // namespace

Status takeOver(Engine& engine) {
    Language& language = Language::of(engine);
    Tcl_Interp* interp = engine.interp;
    if (language.hasTakenOver) return TCL_OK;
    for (const Language::Builtin& builtin : language.builtins) {
        if (builtin.object->isAlive() && builtin.isClass == (builtin.object->asClass() != nullptr)) continue;
        return fail(interp, {"CLOAK", "DELETED"},
                    {"can't take over ::oo: cloak::", builtin.path, " has been destroyed"});
    }
    if (language.nativeDepth > 0)
        return fail(interp, {"CLOAK", "ENGINE", "native"}, {"can't take over ::oo inside cloak::native"});

    language.hasTakenOver = true;
    language.nativeClasses.emplace(interp);
    if (Tcl_Command root = Tcl_FindCommand(interp, "::oo::object", nullptr, TCL_GLOBAL_ONLY))
        language.nativeRootClass.emplace(root);
    tcl::createCommand(interp, "::oo::Native", tcl::procsOf<nativeAnchor, anchorDeleted>(), language);
    if (moveWords(language) != TCL_OK) return TCL_ERROR;
    engine.places = {Value("::oo"), engine.places.bareObjects, Value("::oo::Helpers"), Value("::oo")};
    keepExtensions(interp);
    yieldToPrograms(engine);
    if (moveObjects(language) != TCL_OK) return TCL_ERROR;
    useDefinitionNamespaces(language, "::oo");
    usePropertyNamespaces(language, "::oo");
    assembleInfoEnsembles(language, "::oo");
    // Tcl compiles "self", "next" and parts of "info object" into instructions that know only its own
    // objects.
    tcl::invalidateCompiledCode(interp);
    if (providePackages(language) != TCL_OK) return TCL_ERROR;
    watchPackages(language);
    return startTwins(language);
}

} // namespace cloak::oo
