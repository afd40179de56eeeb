#include "features/check/strangers.h"

#include "features/check/judges.h"
#include "itcl/functions.h"
#include "model/definition_notes.h"
#include "model/qualified_name.h"

#include <algorithm>

namespace cloak::check {
namespace {

// Of Tcl 8.6, 9.0 and 9.1 together, for a program may be meant for another than the one that checks it.
constexpr std::pair<std::string_view, std::string_view> subcommands[] = {
    {"array", "anymore default donesearch exists for get names nextelement set size startsearch statistics "
              "unset"},
    {"binary", "decode encode format scan"},
    {"chan", "blocked close configure copy create eof event flush gets isbinary names pending pipe pop "
             "postevent push puts read seek tell truncate"},
    {"clock", "add clicks format microseconds milliseconds monotonic scan seconds"},
    {"dict", "append create exists filter for get getdef getwithdefault incr info keys lappend map merge "
             "remove replace set size unset update values with"},
    {"encoding", "convertfrom convertto dirs names profiles system user"},
    {"file", "atime attributes channels copy delete dirname executable exists extension home isdirectory "
             "isfile join link lstat mkdir mtime nativename normalize owned pathtype readable readlink "
             "rename rootname separator size split stat system tail tempdir tempfile tildeexpand type "
             "volumes writable"},
    {"info", "args body class cmdcount cmdtype commands complete constant consts coroutine default "
             "errorstack exists frame functions globals hostname level library loaded locals "
             "nameofexecutable object patchlevel procs script sharedlibextension tclversion vars"},
    {"namespace",
     "children code current delete ensemble eval exists export forget import inscope origin parent "
     "path qualifiers tail unknown upvar which"},
    {"string", "bytelength cat compare equal first index insert is last length map match range repeat "
               "replace reverse tolower totitle toupper trim trimleft trimright wordend wordstart"},
};

const std::vector<std::string_view>& usualCommands() {
    static const std::vector<std::string_view> usual = commandsOfTclAndTk();
    return usual;
}

bool isSwap(std::string_view one, std::string_view other) {
    return one.size() == other.size() && std::is_permutation(one.begin(), one.end(), other.begin());
}

void considerCommandsIn(Nearest& nearest, Tcl_Interp* interp, Tcl_Namespace* ns) {
    for (Tcl_Command command : tcl::commandsIn(ns)) nearest.consider(Tcl_GetCommandName(interp, command));
}

// Such a body may have a branch for a Tcl that is long gone.
bool dependsOnVersion(const Facts& facts) {
    return facts.asksForVersion ||
           std::any_of(facts.reads.begin(), facts.reads.end(), [](const VariableRead& read) {
               return tailOf(read.name) == "tcl_version" || tailOf(read.name) == "tcl_patchLevel";
           });
}

// Each name is reported once, where it is first read.
void judgeLocals(Report& report, const Facts& facts, const std::vector<itcl::Parameter>& parameters) {
    NameSet settled;
    for (const itcl::Parameter& each : parameters) settled.insert(each.name.text());
    for (const VariableRead& read : facts.reads) {
        if (isQualified(read.name) || read.needsMember || facts.maySet(read.name) ||
            !settled.insert(read.name).second)
            continue;
        Nearest nearest(read.name);
        for (const itcl::Parameter& each : parameters) nearest.consider(each.name.text());
        for (std::string_view local : facts.variables.names) nearest.consider(local);
        for (const auto& holder : facts.holders) nearest.consider(holder.first);
        report.add(Kind::UnknownVariable, read.name.data(),
                   {"the variable \"", read.name, "\" is never set", nearest.suggestion()});
    }
}

// Whether the program, or a package, has added NAME to that ensemble, or may.
bool isAddedTo(Program& program, std::string_view ensemble, std::string_view name) {
    Tcl_Interp* interp = program.engine.interp;
    Tcl_Command command = tcl::commandIn(Tcl_GetGlobalNamespace(interp), std::string(ensemble).c_str());
    Tcl_Obj* map = nullptr;
    Tcl_Obj* handler = nullptr;
    if (command && Tcl_IsEnsemble(command)) {
        Tcl_GetEnsembleMappingDict(nullptr, command, &map);
        Tcl_GetEnsembleUnknownHandler(nullptr, command, &handler);
    }
    if (handler || (map && textOf(map).find(name) != std::string_view::npos)) return true;
    return program.mentions().has(join({"tcl::", ensemble, "::"}).text()) ||
           program.mentions().has(join({"ensemble configure ", ensemble}).text()) ||
           program.mentions().has(join({"ensemble configure ::", ensemble}).text());
}

} // namespace

Class* classInLocal(const Facts& facts, std::string_view name) {
    auto found = facts.holders.find(name);
    return found == facts.holders.end() || facts.variables.mayHave(name) ? nullptr : found->second;
}

// A public variable, a property and a common can be set from outside the bodies.
Class* classInMember(Program& program, Scope& from, const Variable& member) {
    std::string_view name = member.name->text();
    bool hasValue = member.initial && !member.initial.text().empty();
    if (member.kind != Variable::Kind::Instance || member.visibility == Visibility::Public || hasValue)
        return nullptr;
    auto [place, isNew] = program.memberClasses.try_emplace({&from, &member}, nullptr);
    if (!isNew) return place->second;
    Family family(program, from);
    if (family.isOpen()) return nullptr;
    for (const Scope* scope : family.kin()) {
        if (DefinitionNotes::all(scope->family(), DefinitionNotes::About::Use).count(member.name.get()) > 0)
            return nullptr;
    }
    Class* only = nullptr;
    for (const ScriptMethod* body : family.bodies()) {
        const Facts& facts = program.factsOf(*body);
        auto found = facts.holders.find(name);
        Class* cls = found == facts.holders.end() ? nullptr : found->second;
        bool isGivenOut = std::count(facts.givenOut.begin(), facts.givenOut.end(), name) > 0;
        if (facts.fault || isGivenOut || facts.variables.shows(name) ||
            facts.computedVariables.mayHave(name) || (cls && only && cls != only))
            return nullptr;
        if (cls) only = cls;
    }
    return program.memberClasses[{&from, &member}] = only;
}

Outcome judgeOnOther(const Caller& caller, const CallSite& site, Class* cls) {
    if (!cls) return std::nullopt;
    // Most calls are plainly right, and need no family.
    Name* name = caller.program.engine.names.find(site.name);
    const Chain* chain = name ? Shape::of(*cls).chain(*name, Route::Outside, caller.scope) : nullptr;
    if (chain && takes(*chain->target()->method, site)) return std::nullopt;
    Family family(caller.program, cls->members, Family::Of::Instances);
    return judgeOnObject(caller, family, site, Route::Outside);
}

bool isJumbledCommand(std::string_view name) {
    const std::vector<std::string_view>& usual = usualCommands();
    return std::any_of(usual.begin(), usual.end(), [&](std::string_view each) { return isSwap(name, each); });
}

// A name that stands anywhere else in the program may be made there, or be a package's.
Outcome judgeCommand(const Caller& caller, Tcl_Namespace* ns, const CallSite& site) {
    Program& program = caller.program;
    Tcl_Interp* interp = program.engine.interp;
    std::string_view name = tailOf(site.name);
    if (name.size() < 4 || caller.facts.commands.mayHave(name) || program.hasCommandAnywhere(name) ||
        (program.mentions().hasTwice(name) && (!isJumbledCommand(name) || program.mayCreate(name))))
        return std::nullopt;
    Nearest nearest(name);
    if (std::optional<QualifiedName> qualified = QualifiedName::split(site.name)) {
        Tcl_Namespace* home = Tcl_FindNamespace(interp, std::string(qualified->qualifier).c_str(), ns, 0);
        if (!home)
            home = Tcl_FindNamespace(interp, std::string(qualified->qualifier).c_str(), nullptr,
                                     TCL_GLOBAL_ONLY);
        if (home) considerCommandsIn(nearest, interp, home);
    } else {
        for (std::string_view each : usualCommands()) nearest.consider(each);
        for (Tcl_Namespace* each : tcl::searchOrderOf(ns)) considerCommandsIn(nearest, interp, each);
    }
    if (!nearest.isOneSlipAway()) return std::nullopt;
    // A package that is not here may have a short name near to any other, or one that starts differently, as
    // TclX has "execl" and "clength".
    bool isChance = (name.size() <= 5 || name[0] != nearest.best()[0]) && !isSwap(name, nearest.best());
    if (program.gaps.lacksPackages && isChance) return std::nullopt;
    return Verdict{Kind::UnknownCommand, join({"unknown command \"", site.name, "\"", nearest.suggestion()})};
}

Outcome judgeSubcommand(const Caller& caller, const CallSite& site) {
    Program& program = caller.program;
    if (dependsOnVersion(caller.facts)) return std::nullopt;
    const auto* row = std::find_if(std::begin(subcommands), std::end(subcommands),
                                   [&](const auto& each) { return each.first == site.receiver; });
    bool isKnown = false;
    forEachName(row->second,
                [&](std::string_view each) { isKnown = isKnown || abbreviates(site.name, each); });
    if (isKnown || isAddedTo(program, site.receiver, site.name)) return std::nullopt;
    Nearest nearest(site.name);
    forEachName(row->second, [&](std::string_view each) { nearest.consider(each); });
    // Packages add to this one.
    if (program.gaps.lacksPackages && site.receiver == "dict" && !nearest.isOneSlipAway())
        return std::nullopt;
    return Verdict{Kind::UnknownCommand, join({"\"", site.receiver, "\" has no subcommand \"", site.name,
                                               "\"", nearest.suggestion()})};
}

void judgeProc(Program& program, Report& report, const Proc& proc) {
    // A procedure in an Itcl class's namespace has that class's access and commands.
    if (objectOf(program.engine, proc.ns)) return;
    const Facts& facts = program.factsOf(proc);
    Caller caller{program, facts, nullptr};
    std::vector<itcl::Parameter> parameters = itcl::parametersIn(proc.parameters);
    if (!facts.fault) judgeLocals(report, facts, parameters);
    for (const CallSite& site : facts.calls) {
        auto isReceiver = [&](const itcl::Parameter& each) { return each.name.text() == site.receiver; };
        Outcome verdict;
        if (site.isProbe) continue;
        if (site.via == CallSite::Via::Ensemble) verdict = judgeSubcommand(caller, site);
        if (site.via == CallSite::Via::Bare && !facts.asksForMethods &&
            !program.hasCommand(proc.ns, site.name))
            verdict = judgeCommand(caller, proc.ns, site);
        if (site.via == CallSite::Via::Other &&
            std::none_of(parameters.begin(), parameters.end(), isReceiver))
            verdict =
                judgeOnOther(caller, site, site.madeBy ? site.madeBy : classInLocal(facts, site.receiver));
        if (verdict) report.add(verdict->kind, site.at, {verdict->message});
    }
}

} // namespace cloak::check
