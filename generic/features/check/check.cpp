#include "features/check/check.h"

#include "features/check/judges.h"
#include "features/subjects.h"
#include "oo/native/handoff.h"
#include "oo/native/twins.h"

#include <algorithm>
#include <map>

namespace cloak::check {
namespace {

bool isCloaksOwn(Class& cls, const std::vector<const Class*>& builtins) {
    constexpr std::string_view others[] = {"::cloak::compact", "::cloak::widget", "::cloak::Widget::Base",
                                           "::itk::Archetype", "::itk::Toplevel", "::itk::Widget"};
    return std::count(builtins.begin(), builtins.end(), &cls) > 0 || oo::isTwin(cls.object) ||
           std::count(std::begin(others), std::end(others), textOf(cls.object.name())) > 0;
}

// Nullopt, with a message, on failure. May run scripts.
std::optional<Classes> classesToCheck(Engine& engine, Args names) {
    oo::Language& language = oo::Language::of(engine);
    Classes classes;
    for (Tcl_Obj* name : names) {
        bool isNative = oo::isNativeObject(language, name);
        if (isNative && !oo::isNativeClass(language, name)) {
            oo::refuseNativeObject(language, name);
            return std::nullopt;
        }
        Ref<Class> cls = isNative ? oo::ensureOurHalf(language, name) : features::requireClass(engine, name);
        if (!cls) return std::nullopt;
        classes.push_back(cls);
    }
    if (!names.empty()) return classes;
    std::vector<const Class*> builtins = features::builtinClasses(engine);
    for (Class& cls : engine.classes) {
        if (cls.isUsable() && !isCloaksOwn(cls, builtins)) classes.emplace_back(cls);
    }
    return classes;
}

void checkClass(Program& program, Report& report, Class& cls) {
    std::map<Scope*, Family> families;
    auto hearingOf = [&](Scope& scope) {
        return Hearing{program, report, families.try_emplace(&scope, program, scope).first->second};
    };
    for (const Method* method : methodsOf(cls)) {
        Hearing hearing = hearingOf(method->declarer());
        const ScriptMethod* script = readable(*method);
        if (!script) {
            judgeForward(hearing, *method);
            continue;
        }
        report.begin(Body::of(*script));
        if (const std::optional<Facts::Fault>& fault = program.factsOf(*script).fault)
            report.add(Kind::Syntax, fault->at, {"the body cannot be read: ", fault->why});
        judgeCalls(hearing, *script);
        judgeVariables(hearing, *script);
    }
    judgeDeclarations(hearingOf(cls.members), cls);
    judgeReferences(hearingOf(cls.members), cls);
    judgeWindowClass(hearingOf(cls.members), cls);
    judgeUse(hearingOf(cls.members), cls);
}

// Where Tcl's own library is, and the packages that are installed with it.
List libraryFolders(Tcl_Interp* interp) {
    Tcl_Obj* packages = Tcl_GetVar2Ex(interp, "tcl_pkgPath", nullptr, TCL_GLOBAL_ONLY);
    List folders;
    for (const char* name : {"tcl_library", "tk_library"}) {
        if (Tcl_Obj* folder = Tcl_GetVar2Ex(interp, name, nullptr, TCL_GLOBAL_ONLY))
            folders.add(Value(folder));
    }
    List others = (packages ? parseList(nullptr, packages) : std::nullopt).value_or(List());
    for (Tcl_Obj* folder : others.items()) folders.add(Value(folder));
    return folders;
}

bool isProgramsOwn(const Proc& proc, const Body& body, const Gaps& gaps, const List& libraries) {
    std::string_view file = body.place ? body.place->file.text() : "";
    if (gaps.files.count(file) > 0) return true;
    for (Tcl_Obj* folder : libraries.items()) {
        if (file.rfind(join({folder, "/"}).text(), 0) == 0) return false;
    }
    std::string_view home = proc.ns->fullName;
    std::string_view root = home.substr(0, home.find("::", 2));
    return root != "::tcl" && root != "::tk" && root != "::ttk" && root != "::itk" &&
           root != "::cloakLauncher";
}

List loadableCommands(Tcl_Interp* interp) {
    Status status = tcl::evalNow(interp, {Value("::array"), Value("names"), Value("::auto_index")});
    return (status == TCL_OK ? parseList(nullptr, Tcl_GetObjResult(interp)) : std::nullopt).value_or(List());
}

Status checkCommand(oo::Language& language, Tcl_Interp* interp, Args args) {
    std::optional<Checked> checked = checkProgram(language.engine, args.from(1), Gaps());
    return checked ? succeed(interp, checked->findings) : TCL_ERROR;
}

constexpr oo::CommandSpec checkSpec{"check", {0, oo::any, ""}, checkCommand};

} // namespace

std::optional<Checked> checkProgram(Engine& engine, Args names, const Gaps& gaps) {
    List loadable = loadableCommands(engine.interp);
    List libraries = libraryFolders(engine.interp);
    Tcl_ResetResult(engine.interp);
    std::optional<Classes> classes = classesToCheck(engine, names);
    if (!classes) return std::nullopt;
    Report report;
    std::unordered_set<const Class*> seen;
    {
        Program program(engine, loadable.items(), gaps);
        for (const Ref<Class>& cls : *classes) {
            if (cls->isUsable() && seen.insert(cls.get()).second) checkClass(program, report, *cls);
        }
        for (const Proc& proc : program.procs()) {
            if (!names.empty()) break;
            Body body = Body::of(proc);
            if (!isProgramsOwn(proc, body, gaps, libraries)) continue;
            report.begin(body);
            judgeProc(program, report, proc);
        }
    }
    Checked checked{report.finish(engine.interp, gaps), seen.size(), report.bodies()};
    Tcl_ResetResult(engine.interp);
    return checked;
}

void install(oo::Language& language) { language.create(checkSpec); }

} // namespace cloak::check
