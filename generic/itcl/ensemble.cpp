#include "itcl/ensemble.h"

#include "itcl/functions.h"
#include "tcl/origin.h"

#include <algorithm>
#include <map>

namespace cloak::itcl {

// Held by its command, and by those of its parts.
class Ensemble : public Counted<Ensemble> {
public:
    Ensemble(Language& owner, Ensemble* outer, std::string_view name)
        : language(owner), path(outer ? outer->path + " " + std::string(name) : name),
          home(join({"::itcl::internal::commands::ensembles::", std::to_string(++owner.ensemblesMade)})),
          depth(outer ? outer->depth + 1 : 0),
          outermost(outer && outer->outermost ? outer->outermost.get() : outer) {}

    Language& language;
    // The words that lead to it, as its usage shows them.
    const std::string path;
    const Value home;
    const unsigned depth;
    // Null unless it is inside another.
    const Ref<Ensemble> outermost;
    // Null once that has been deleted.
    Tcl_Command command = nullptr;
    std::map<std::string, std::string, std::less<>> usages;
};

namespace {

constexpr std::string_view errorPart = "@error";
// Nested ensembles are deleted by recursion.
constexpr unsigned deepestEnsemble = 1000;

struct Part : Counted<Part> {
    static constexpr tcl::FrameMark frameMark = tcl::FrameMark::EnsemblePart;

    Ref<Ensemble> outermost;
    Value name;
    std::unique_ptr<tcl::Procedure> procedure;
};

void tracePartError(Tcl_Interp* interp, Tcl_Obj*) noexcept {
    const Part& part = *tcl::Frame::current(interp).context<Part>();
    addErrorInfo(interp, {"\n    (itcl ensemble part \"", part.name, "\" line ",
                          Value::number(Tcl_GetErrorLine(interp)), ")"});
}

void releasePart(Part& part) { part.release(); }

Status runPart(Part& part, Tcl_Interp* interp, Args args) {
    Tcl_Command ensemble = part.outermost->command;
    Tcl_Namespace* ns = ensemble ? tcl::namespaceOf(ensemble) : Tcl_GetGlobalNamespace(interp);
    tcl::Procedure& procedure = *part.procedure;
    if (!procedure.adoptNamespace(interp, ns) && procedure.compile(interp, ns) != TCL_OK) return TCL_ERROR;
    part.retain();
    return procedure.enter<releasePart>(interp, ns, part, args, 1, tracePartError);
}

Ensemble* ensembleOf(Language& language, Tcl_Command command) {
    auto found = language.ensembles.find(command);
    return found == language.ensembles.end() ? nullptr : found->second;
}

Value mapOf(const Ensemble& ensemble) {
    Tcl_Obj* map = nullptr;
    if (ensemble.command) Tcl_GetEnsembleMappingDict(nullptr, ensemble.command, &map);
    return map ? Tcl_DuplicateObj(map) : Tcl_NewDictObj();
}

// The command prefix of the part NAME, or null.
Value targetOf(const Ensemble& ensemble, std::string_view name) {
    Value map = mapOf(ensemble);
    Tcl_Obj* target = nullptr;
    Tcl_DictObjGet(nullptr, map, Value(name), &target);
    return target;
}

// The name for the command of a new part, whose own name may be anything.
Value nextCommandOf(const Ensemble& ensemble, std::string_view name) {
    bool isPlain = !name.empty() && name.find(':') == std::string_view::npos && name[0] != '#';
    return join(
        {ensemble.home, "::", isPlain ? std::string(name) : "#" + std::to_string(ensemble.usages.size())});
}

void addToMap(Ensemble& ensemble, std::string_view name, const Value& command, std::string usage) {
    if (!ensemble.command) return;
    ensemble.usages[std::string(name)] = std::move(usage);
    Value map = mapOf(ensemble);
    Tcl_DictObjPut(nullptr, map, Value(name), List{command});
    Tcl_SetEnsembleMappingDict(ensemble.language.engine.interp, ensemble.command, map);
}

// Tcl's handler of unknown subcommands: the ensemble's name, the subcommand, and its arguments.
Status unknownPart(Language& language, Tcl_Interp* interp, Args args) {
    if (args.size() < 3) return failUsage(interp, args, 1, "ensemble subcommand ?arg ...?");
    const Ensemble* ensemble = ensembleOf(language, Tcl_GetCommandFromObj(interp, args[1]));
    if (!ensemble) return TCL_OK;
    if (Value handler = targetOf(*ensemble, errorPart))
        return succeed(interp, parseList(nullptr, handler).value_or(List()).add(args[2]));
    std::string choices;
    for (const auto& [name, usage] : ensemble->usages)
        choices += join({"\n  ", ensemble->path, " ", name, usage.empty() ? "" : " ", usage}).text();
    return fail(interp, {"TCL", "LOOKUP", "SUBCOMMAND", args[2]},
                {"bad option \"", args[2], "\": should be one of...", choices});
}

constexpr const char* unknownPartName = "::itcl::internal::commands::ensembles::unknown";

void ensembleDeleted(Ensemble& ensemble) {
    Tcl_Interp* interp = ensemble.language.engine.interp;
    ensemble.language.ensembles.erase(std::exchange(ensemble.command, nullptr));
    // Where the parent is going too, this finds nothing.
    Tcl_Namespace* home = Tcl_FindNamespace(interp, ensemble.home.chars(), nullptr, TCL_GLOBAL_ONLY);
    if (home) tcl::deleteQuietly(home);
    ensemble.release();
}

// NAME is absolute and vacant. Null, with a message, on failure.
Ensemble* makeEnsemble(Language& language, const Value& name, Ensemble* outer, std::string_view word) {
    Tcl_Interp* interp = language.engine.interp;
    Ref<Ensemble> ensemble = make<Ensemble>(language, outer, word);
    ensemble->command =
        Tcl_CreateEnsemble(interp, name.chars(), Tcl_GetGlobalNamespace(interp), TCL_ENSEMBLE_PREFIX);
    if (!ensemble->command) {
        fail(interp, {"CLOAK", "COMMAND", name}, {"can't create the command \"", name, "\""});
        return nullptr;
    }
    ensemble->retain();
    language.ensembles[ensemble->command] = ensemble.get();
    tcl::watchDeletion<ensembleDeleted>(ensemble->command, *ensemble);
    Tcl_SetEnsembleUnknownHandler(interp, ensemble->command, Value(unknownPartName));
    return ensemble.get();
}

Status refuseAsEnsemble(Tcl_Interp* interp, const char* kind, Text name) {
    return fail(interp, {"TCL", "LOOKUP", "ENSEMBLE", name}, {kind, " \"", name, "\" is not an ensemble"});
}

// These two find an ensemble or make it. Null, with a message, on failure.
Ensemble* ensureCommand(Language& language, const char* name) {
    Tcl_Interp* interp = language.engine.interp;
    tcl::CommandPlace place = tcl::placeFor(interp, name);
    bool isPlaced = place.ns && place.tail && !tcl::isDying(place.ns);
    Tcl_Command occupant = isPlaced ? tcl::commandIn(place.ns, place.tail) : nullptr;
    if (isPlaced && !occupant)
        return makeEnsemble(language, join({place.ns->fullName, "::", place.tail}), nullptr, place.tail);
    Ensemble* known = ensembleOf(language, occupant);
    if (!known) refuseAsEnsemble(interp, "command", name);
    return known;
}

Ensemble* ensureInner(Tcl_Interp* interp, Ensemble& outer, std::string_view name) {
    if (Value target = targetOf(outer, name)) {
        List prefix = parseList(nullptr, target).value_or(List());
        Tcl_Command command =
            prefix.items().empty() ? nullptr : Tcl_GetCommandFromObj(interp, prefix.items()[0]);
        Ensemble* known = ensembleOf(outer.language, command);
        if (!known) refuseAsEnsemble(interp, "part", name);
        return known;
    }
    if (outer.depth == deepestEnsemble) {
        fail(interp, {"TCL", "LIMIT", "STACK"}, {"too many nested ensembles"});
        return nullptr;
    }
    Value command = nextCommandOf(outer, name);
    Ensemble* inner = makeEnsemble(outer.language, command, &outer, name);
    if (inner) addToMap(outer, name, command, "option ?arg arg ...?");
    return inner;
}

Status readParts(Language& language, Ensemble& ensemble, Args script) {
    Tcl_Interp* interp = language.engine.interp;
    if (script.empty()) return TCL_OK;
    Tcl_Namespace* parser = tcl::namespaceNamed(interp, language.ensembleParserNamespace);
    if (!parser) return TCL_ERROR;
    Ref<Ensemble> held = ensemble;
    Ensemble* outer = std::exchange(language.ensemble, &ensemble);
    tcl::Frame::push(interp, parser);
    Status status = script.size() == 1 ? tcl::evalWord(interp, script[0])
                                       : Tcl_EvalObjv(interp, script.size(), script.begin(), 0);
    tcl::Frame::pop(interp);
    language.ensemble = outer;
    if (status == TCL_OK) return succeed(interp);
    if (status == TCL_ERROR && script.size() == 1)
        addErrorInfo(interp,
                     {"\n    (\"ensemble\" body line ", Value::number(Tcl_GetErrorLine(interp)), ")"});
    return status;
}

// The name is a list: the words after the first lead to an ensemble inside it.
Status defineEnsemble(Language& language, Ensemble* outer, Args args) {
    Tcl_Interp* interp = language.engine.interp;
    if (args.size() < 2) return failUsage(interp, args, 1, "name ?command arg arg...?");
    std::optional<List> path = parseList(interp, args[1]);
    if (!path) return TCL_ERROR;
    if (path->items().empty())
        return fail(interp, {"CLOAK", "ITCL", "NAME", args[1]}, {"invalid ensemble name \"", args[1], "\""});
    for (Tcl_Obj* word : path->items()) {
        outer =
            outer ? ensureInner(interp, *outer, textOf(word)) : ensureCommand(language, textOf(word).data());
        if (!outer) return TCL_ERROR;
    }
    return readParts(language, *outer, args.from(2));
}

Status ensembleCommand(Language& language, Tcl_Interp*, Args args) {
    return defineEnsemble(language, nullptr, args);
}

Status ensembleWord(Language& language, Tcl_Interp*, Args args) {
    return defineEnsemble(language, language.ensemble, args);
}

bool hasNamelessParameter(Tcl_Obj* parameters) {
    List list = parseList(nullptr, parameters).value_or(List());
    return std::any_of(list.items().begin(), list.items().end(),
                       [](Tcl_Obj* each) { return textOf(each).empty(); });
}

Status partWord(Language& language, Tcl_Interp* interp, Args args) {
    if (args.size() != 4) return failUsage(interp, args, 1, "name args body");
    Ensemble* ensemble = language.ensemble;
    if (!ensemble)
        return fail(interp, {"CLOAK", "ITCL", "CONTEXT"},
                    {"\"part\" can only be used in an ensemble's definition"});
    if (targetOf(*ensemble, textOf(args[1])))
        return fail(interp, {"CLOAK", "ITCL", "DUPLICATE", args[1]},
                    {"part \"", args[1], "\" already exists in ensemble"});
    if (hasNamelessParameter(args[2]))
        return fail(interp, {"CLOAK", "ITCL", "PARAMETER", ""},
                    {"procedure \"", args[1], "\" has argument with no name"});
    Ref<Part> part = make<Part>();
    part->outermost = ensemble->outermost ? ensemble->outermost : Ref<Ensemble>(ensemble);
    part->name = args[1];
    part->procedure = tcl::Procedure::create(interp, args[2], args[3], tcl::placeOfWord(interp, args[3]));
    if (!part->procedure) return TCL_ERROR;
    Value command = nextCommandOf(*ensemble, textOf(args[1]));
    if (tcl::createCommand(interp, command.chars(), tcl::procsOf<runPart, releasePart>(), *part))
        part->retain();
    addToMap(*ensemble, textOf(args[1]), command, usageOf(args[2]));
    return TCL_OK;
}

// A definition sees its two words and no other command.
struct EnsembleParser : IdleHooks<Language> {
    static std::optional<Tcl_Command> findCommand(Language&, Tcl_Namespace* ns, const char* name) {
        return tcl::commandIn(ns, name);
    }
};

} // namespace

void createEnsemble(Language& language, const char* name, std::initializer_list<NativePart> parts) {
    Tcl_DeleteCommand(language.engine.interp, name);
    Ensemble* ensemble = ensureCommand(language, name);
    if (!ensemble) return;
    for (const NativePart& part : parts) {
        Value command = nextCommandOf(*ensemble, part.name);
        tcl::createCommand(language.engine.interp, command.chars(), part.procs, language);
        addToMap(*ensemble, part.name, command, part.usage);
    }
}

bool isEnsemble(Language& language, Tcl_Command command) { return ensembleOf(language, command) != nullptr; }

void installEnsembles(Language& language) {
    Tcl_Interp* interp = language.engine.interp;
    tcl::createCommand(interp, "::itcl::ensemble", tcl::procsOf<ensembleCommand>(), language);
    tcl::createCommand(interp, unknownPartName, tcl::procsOf<unknownPart>(), language);
    Tcl_Namespace* parser = tcl::ensureNamespace(interp, language.ensembleParserNamespace);
    if (!parser || tcl::isOwned(parser)) return;
    tcl::addCommand(parser, "ensemble", tcl::procsOf<ensembleWord>(), language);
    tcl::addCommand(parser, "part", tcl::procsOf<partWord>(), language);
    tcl::adoptNamespace(parser, tcl::hooksOf<Language, EnsembleParser>(), language);
}

} // namespace cloak::itcl
