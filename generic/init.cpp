// The package's entry points, and the commands that belong to no class language.
#include "build_info.h"
#include "capi/stubs.h"
#include "dispatch/dispatcher.h"
#include "features/check/check.h"
#include "features/inspect/inspect.h"
#include "features/itk/itk.h"
#include "features/own/own.h"
#include "features/reload/reload.h"
#include "features/save/save.h"
#include "features/testkit/test_kit.h"
#include "features/widget/widget.h"
#include "itcl/install.h"
#include "model/history.h"
#include "oo/language.h"
#include "oo/native/handoff.h"
#include "tcl/host.h"
#include "tcl/static_library.h"
#include "variables/lookup_command.h"

extern "C" DLLEXPORT int Cloak_Init(Tcl_Interp* interp);

namespace cloak {
namespace {

int initAsItcl(Tcl_Interp* interp) {
    if (!Engine::of(interp) && Cloak_Init(interp) != TCL_OK) return TCL_ERROR;
    return Tcl_EvalEx(interp, "::cloak::Load itcl", -1, TCL_EVAL_GLOBAL);
}

// Where cloak stands in for Itcl in the whole process, it is that to "load" and "info loaded" too.
Status installAsItcl(Engine& engine) {
    if (itcl::install(engine) != TCL_OK) return TCL_ERROR;
    tcl::addStaticLibrary(engine.interp, "Itcl", initAsItcl);
    return Tcl_PkgProvide(engine.interp, "cloak::itcl", CLOAK_VERSION);
}

struct FrontEnd {
    const char* name;
    Status (*load)(Engine&);
    // Null for what only the launcher or the folder as-itcl loads, and for Itk, which has the package names
    // of the native one; cloak::itcl sees to those.
    const char* package;
};

constexpr FrontEnd frontEnds[] = {
    {"oo", oo::takeOver, "cloak::oo"},           {"folders", check::installFolders, nullptr},
    {"itcl", itcl::install, "cloak::itcl"},      {"itk", itk::install, nullptr},
    {"asItcl", installAsItcl, nullptr},          {"test", testkit::install, "cloak::test"},
    {"widget", widget::install, "cloak::widget"}};

Status loadCommand(oo::Language& language, Tcl_Interp* interp, Args args) {
    for (const FrontEnd& frontEnd : frontEnds) {
        if (textOf(args[1]) != frontEnd.name) continue;
        if (frontEnd.load(language.engine) != TCL_OK) return TCL_ERROR;
        Tcl_ResetResult(interp);
        return frontEnd.package ? Tcl_PkgProvide(interp, frontEnd.package, CLOAK_VERSION) : TCL_OK;
    }
    return fail(interp, {"CLOAK", "FRONTEND", args[1]}, {"unknown front end \"", args[1], "\""});
}

Status statsCommand(oo::Language& language, Tcl_Interp* interp, Args) {
    Engine::Counts counts = language.engine.counts;
    for (Class& cls : language.engine.classes) {
        const History* history = cls.isUsable() ? History::of(cls.object) : nullptr;
        if (history) counts.methods -= history->retiredMethods();
    }
    List stats;
    for (auto [key, count] : {std::pair("objects", counts.objects), std::pair("classes", counts.classes),
                              std::pair("methods", counts.methods), std::pair("created", counts.created)}) {
        stats.add(key).add(Value::number(static_cast<Tcl_WideInt>(count)));
    }
    return succeed(interp, stats);
}

// The description is VERSION+COMMIT.FIELD.FIELD..., in which a field is a word or WORD-VALUE. The first is
// the compiler.
std::string_view buildDetail(std::string_view key) {
    std::string_view whole = buildInfo;
    if (key == "plain") return tcl::runsPlain() ? "1" : "0";
    if (key == "version" || key == "patchlevel") return whole.substr(0, whole.find('+'));
    std::string_view fields = whole.substr(whole.find('+') + 1);
    if (key == "commit") return fields.substr(0, fields.find('.'));
    for (std::size_t dot = fields.find('.'); dot != std::string_view::npos; dot = fields.find('.', dot + 1)) {
        std::string_view field = fields.substr(dot + 1, fields.find('.', dot + 1) - dot - 1);
        std::string_view word = field.substr(0, field.find('-'));
        if (key == "compiler") return field;
        if (key == word) return word == field ? "1" : field.substr(word.size() + 1);
    }
    return "0";
}

Status buildInfoCommand(oo::Language&, Tcl_Interp* interp, Args args) {
    return succeed(interp, Value(args.size() == 1 ? buildInfo : buildDetail(textOf(args[1]))));
}

constexpr oo::CommandSpec packageCommands[] = {
    {"Load", {1, 1, "frontEnd"}, loadCommand},
    {"build-info", {0, 1, "?option?"}, buildInfoCommand},
    {"stats", {0, 0, ""}, statsCommand},
};

// An interpreter that was given the library by "load", as a safe one is, has no package index to find these
// in.
Status offerFrontEnds(Tcl_Interp* interp) {
    for (const FrontEnd& frontEnd : frontEnds) {
        if (!frontEnd.package) continue;
        // It stands alone, since programs copy such scripts to their other interpreters.
        Value script =
            join({"package require -exact cloak " CLOAK_VERSION "; ::cloak::Load ", frontEnd.name});
        List words{Value("::package"), Value("ifneeded"), Value(frontEnd.package), Value(CLOAK_VERSION),
                   script};
        if (tcl::evalNow(interp, words) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

Status initialise(Tcl_Interp* interp) {
    if (Engine::of(interp))
        return fail(interp, {"CLOAK", "HOST", "LOADED"},
                    {"cloak has already been loaded into this interpreter"});
    Engine& engine = startEngine(interp);
    if (oo::install(engine) != TCL_OK || installLookup(engine) != TCL_OK) return TCL_ERROR;
    oo::Language& language = oo::Language::of(engine);
    for (const oo::CommandSpec& spec : packageCommands) language.create(spec);
    for (auto* install : {own::install, inspect::install, save::installSave, save::installRestore,
                          reload::install, check::install})
        install(language);
    if (offerFrontEnds(interp) != TCL_OK) return TCL_ERROR;
    Tcl_ResetResult(interp);
    return Tcl_PkgProvideEx(interp, "cloak", CLOAK_VERSION, &capi::stubs);
}

} // namespace
} // namespace cloak

extern "C" DLLEXPORT int Cloak_Init(Tcl_Interp* interp) {
    if (cloak::tcl::connectToHost(interp) != TCL_OK) return TCL_ERROR;
    return cloak::guarded(interp, [&] { return cloak::initialise(interp); });
}

// A safe interpreter needs nothing held back. Only cloak::check opens files by itself, and there it does not.
extern "C" DLLEXPORT int Cloak_SafeInit(Tcl_Interp* interp) { return Cloak_Init(interp); }
