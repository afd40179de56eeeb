#include "oo/native/additions.h"

#include "tcl/host.h"

#include <algorithm>

namespace cloak::oo {
namespace {

constexpr std::string_view newcomers[] = {"define::delegate", "define::field", "define::references",
                                          "define::transient"};

constexpr std::string_view addedToAll[] = {"Native",
                                           "UnknownQuery",
                                           "define::classproc",
                                           "define::common",
                                           "define::protected",
                                           "objdefine::mapper",
                                           "objdefine::protected",
                                           "InfoObject::mapper",
                                           "InfoClass::classprocs",
                                           "InfoClass::commons"};

constexpr std::string_view addedToTcl86[] = {"DelegateName",
                                             "SingletonInstance",
                                             "abstract",
                                             "configurable",
                                             "singleton",
                                             "Helpers::callback",
                                             "Helpers::classvariable",
                                             "Helpers::link",
                                             "Helpers::mymethod",
                                             "define::classmethod",
                                             "define::definitionnamespace",
                                             "define::initialise",
                                             "define::initialize",
                                             "define::private",
                                             "objdefine::private",
                                             "objdefine::self",
                                             "InfoClass::definitionnamespace",
                                             "InfoClass::properties",
                                             "InfoObject::creationid",
                                             "InfoObject::properties"};

Tcl_Command firstBesideWords(Tcl_Interp* interp, const char* name) {
    for (Tcl_Namespace* ns : tcl::searchOrderOf(Tcl_GetCurrentNamespace(interp))) {
        Tcl_Command command = tcl::commandIn(ns, name);
        if (command && !isFromSpec(command)) return command;
    }
    return nullptr;
}

Tcl_Command globalBeforeAddition(Tcl_Interp* interp, const char* name) {
    return isAddition(name) ? tcl::commandIn(Tcl_GetGlobalNamespace(interp), name) : nullptr;
}

} // namespace

bool isNewcomer(std::string_view path) {
    return std::count(std::begin(newcomers), std::end(newcomers), path) > 0;
}

bool isCloaksOwn(std::string_view path) {
    return isNewcomer(path) || std::count(std::begin(addedToAll), std::end(addedToAll), path) > 0;
}

bool isAddition(std::string_view path) {
    return isCloaksOwn(path) ||
           (tcl::isTcl86() && std::count(std::begin(addedToTcl86), std::end(addedToTcl86), path) > 0);
}

bool isProgramsOwn(Tcl_Interp* interp, std::string_view path) {
    return isAddition(path) &&
           Tcl_FindCommand(interp, join({"::oo::", path}).chars(), nullptr, TCL_GLOBAL_ONLY);
}

Tcl_Command programsCommand(Tcl_Interp* interp, Tcl_Obj* word) {
    const char* name = textOf(word).data();
    if (isQualified(textOf(word))) return nullptr;
    if (Tcl_Command found = firstBesideWords(interp, name)) return found;
    if (!Tcl_GetVar2Ex(interp, "::auto_index", name, TCL_GLOBAL_ONLY)) return nullptr;
    tcl::evalNow(interp, {Value("::auto_load"), word, Value("::")});
    Tcl_ResetResult(interp);
    return firstBesideWords(interp, name);
}

bool giveUpName(Language& language, const char* name) {
    Tcl_Interp* interp = language.engine.interp;
    tcl::CommandPlace place = tcl::placeFor(interp, name);
    if (!place.ns || !place.tail || std::string_view(place.ns->fullName) != "::oo" || !isAddition(place.tail))
        return false;
    const Class* cls = language.builtinClass(place.tail);
    if (!cls || !cls->object.command() || cls->object.command() != tcl::commandIn(place.ns, place.tail))
        return false;
    Value from = join({"::oo::", place.tail});
    Value to = join({"::cloak::", place.tail});
    Tcl_Command import = Tcl_FindCommand(interp, to.chars(), nullptr, TCL_GLOBAL_ONLY);
    if (import && objectOf(language.engine, import) == &cls->object)
        Tcl_DeleteCommandFromToken(interp, import);
    Tcl_ResetResult(interp);
    return tcl::renameCommand(interp, from.chars(), to.chars()) == TCL_OK;
}

void yieldToPrograms(Engine& engine) {
    Dispatcher& dispatcher = Dispatcher::of(engine);
    dispatcher.myClassYields = tcl::isTcl86();
    dispatcher.beforeClassHelpers = globalBeforeAddition;
}

} // namespace cloak::oo
