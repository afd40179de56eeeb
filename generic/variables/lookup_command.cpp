#include "variables/lookup_command.h"

#include "tcl/error.h"
#include "variables/lookup_rule.h"

#include <array>

namespace cloak {
namespace {

// In the order of LookupSetting.
constexpr std::array<const char*, 4> settingNames = {"strict", "fallback", "host", nullptr};

// No abbreviations, since the same word may be the name of a namespace.
std::optional<LookupSetting> parseSetting(Tcl_Interp* interp, Tcl_Obj* word) {
    int index = 0;
    if (Tcl_GetIndexFromObj(interp, word, settingNames.data(), "rule", TCL_EXACT, &index) != TCL_OK)
        return {};
    return static_cast<LookupSetting>(index);
}

// A relative name starts at the current namespace only, as it does for Tcl's "namespace" command.
Tcl_Namespace* namespaceNamed(Tcl_Interp* interp, Tcl_Obj* name) {
    Tcl_Namespace* ns = Tcl_FindNamespace(interp, textOf(name).data(), nullptr, 0);
    return ns && !tcl::isDying(ns) ? ns : nullptr;
}

// A lone word is a namespace to report on if it is no rule, and is or looks like the name of one.
bool asksAboutNamespace(Tcl_Interp* interp, Args words) {
    return words.size() == 1 && !textOf(words[0]).empty() && !parseSetting(nullptr, words[0]) &&
           (isQualified(textOf(words[0])) || namespaceNamed(interp, words[0]));
}

Status lookupRule(Lookup& lookup, Tcl_Interp* interp, Args words) {
    bool isQuestion = asksAboutNamespace(interp, words);
    bool namesOne = isQuestion || words.size() == 2;
    Tcl_Namespace* ns = namesOne ? namespaceNamed(interp, words.back()) : Tcl_GetGlobalNamespace(interp);
    if (!ns) {
        return fail(interp, {"TCL", "LOOKUP", "NAMESPACE", words.back()},
                    {"namespace \"", words.back(), "\" not found"});
    }
    if (!isQuestion && !words.empty() && !textOf(words[0]).empty()) {
        std::optional<LookupSetting> setting = parseSetting(interp, words[0]);
        if (!setting) return TCL_ERROR;
        lookup.set(ns, *setting);
    }
    return succeed(interp, Value(settingNames.at(static_cast<std::size_t>(lookup.settings().nearest(ns)))));
}

Status lookupAudit(Lookup& lookup, Tcl_Interp* interp, Args words) {
    static constexpr std::array<const char*, 3> states = {"on", "off", nullptr};
    if (!words.empty()) {
        std::optional<int> state = choose(interp, words[0], states.data(), "state");
        if (!state) return TCL_ERROR;
        lookup.turnAudit(*state == 0);
    }
    return succeed(interp, Value(states.at(lookup.audit().isOn() ? 0 : 1)));
}

Status lookupReport(Lookup& lookup, Tcl_Interp* interp, Args) {
    return succeed(interp, lookup.audit().report());
}

struct LookupSubcommand {
    const char* name;
    const char* usage;
    Size mostWords;
    Status (*run)(Lookup&, Tcl_Interp*, Args);
};

constexpr std::array<LookupSubcommand, 4> lookupSubcommands = {{
    {"audit", "?on|off?", 1, lookupAudit},
    {"report", nullptr, 0, lookupReport},
    {"rule", "?strict|fallback|host? ?namespace?", 2, lookupRule},
    {},
}};

Status lookupCommand(Lookup& lookup, Tcl_Interp* interp, Args args) {
    if (args.size() < 2) return failUsage(interp, args, 1, "subcommand ?arg ...?");
    int index = 0;
    if (Tcl_GetIndexFromObjStruct(interp, args[1], lookupSubcommands.data(), sizeof(LookupSubcommand),
                                  "subcommand", 0, &index) != TCL_OK) {
        return TCL_ERROR;
    }
    const LookupSubcommand& subcommand = lookupSubcommands.at(static_cast<std::size_t>(index));
    if (args.size() - 2 > subcommand.mostWords) return failUsage(interp, args, 2, subcommand.usage);
    return subcommand.run(lookup, interp, args.from(2));
}

} // namespace

Status installLookup(Engine& engine) {
    auto& lookup = engine.attachments.ensure<Lookup>(engine);
    if (tcl::createCommand(engine.interp, "::cloak::lookup", tcl::procsOf<lookupCommand>(), lookup))
        return TCL_OK;
    return fail(engine.interp, {"CLOAK", "INTERP", "DELETED"},
                {"cannot load cloak into a deleted interpreter"});
}

} // namespace cloak
