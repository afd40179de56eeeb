#include "itcl/ensemble.h"

#include "itcl/functions.h"
#include "tcl/origin.h"

#include <algorithm>
#include <map>

namespace cloak::itcl {

// A part is never removed, so it lasts as long as its ensemble.
class Ensemble : public Counted<Ensemble> {
public:
    // Exactly one of the last three is set.
    struct Part {
        static constexpr tcl::FrameMark frameMark = tcl::FrameMark::EnsemblePart;

        std::string name;
        std::string usage;
        Status (*native)(Language&, Tcl_Interp*, Args) = nullptr;
        std::unique_ptr<tcl::Procedure> procedure;
        Ref<Ensemble> inner;
    };

    explicit Ensemble(std::string words, unsigned level = 0) : path(std::move(words)), depth(level) {}

    Part* exactly(std::string_view name) {
        auto found = parts.find(name);
        return found == parts.end() ? nullptr : &found->second;
    }

    // The part that WORD names or is the unique abbreviation of.
    Part* abbreviated(std::string_view word) {
        auto begins = [&](auto at) {
            return at != parts.end() && at->first.compare(0, word.size(), word) == 0;
        };
        auto first = parts.lower_bound(word);
        if (!begins(first)) return nullptr;
        return first->first.size() == word.size() || !begins(std::next(first)) ? &first->second : nullptr;
    }

    Part& add(std::string_view name, std::string usage) {
        Part& part = parts[std::string(name)];
        part.name = name;
        part.usage = std::move(usage);
        return part;
    }

    // The words that lead to it, as its usage shows them.
    const std::string path;
    const unsigned depth;
    std::map<std::string, Part, std::less<>> parts;
};

namespace {

using Part = Ensemble::Part;

constexpr std::string_view errorPart = "@error";
// Nested ensembles are freed by recursion.
constexpr unsigned deepestEnsemble = 1000;

struct EnsembleCommand {
    Language& language;
    Ref<Ensemble> ensemble;
    Tcl_Command token;
};

Status refusePart(Tcl_Interp* interp, const Ensemble& ensemble, Tcl_Obj* word) {
    std::string choices;
    for (const auto& [name, part] : ensemble.parts) {
        choices += join({"\n  ", ensemble.path, " ", name, part.usage.empty() ? "" : " ", part.usage}).text();
    }
    return fail(interp, {"TCL", "LOOKUP", "SUBCOMMAND", word},
                {"bad option \"", word, "\": should be one of...", choices});
}

void tracePartError(Tcl_Interp* interp, Tcl_Obj*) noexcept {
    const Part& part = *tcl::Frame::current(interp).context<Part>();
    addErrorInfo(interp, {"\n    (itcl ensemble part \"", part.name, "\" line ",
                          Value::number(Tcl_GetErrorLine(interp)), ")"});
}

Status releaseEnsemble(Tcl_Interp*, Status status, Ensemble* ensemble) {
    ensemble->release();
    return status;
}

Status runPart(EnsembleCommand& command, Part& part, Args args, Size skip) {
    Tcl_Interp* interp = command.language.engine.interp;
    Tcl_Namespace* ns = tcl::namespaceOf(command.token);
    command.ensemble->retain();
    tcl::then<releaseEnsemble>(interp, command.ensemble.get());
    tcl::Procedure& procedure = *part.procedure;
    if (!procedure.adoptNamespace(interp, ns) && procedure.compile(interp, ns) != TCL_OK) return TCL_ERROR;
    return procedure.enter(interp, ns, part, args, skip, tracePartError);
}

Status runEnsemble(EnsembleCommand& command, Tcl_Interp* interp, Args args) {
    Ensemble* ensemble = command.ensemble.get();
    for (Size at = 1;; ++at) {
        if (at == args.size()) return failUsage(interp, args, at, "subcommand ?arg ...?");
        Part* part = ensemble->abbreviated(textOf(args[at]));
        if (!part) {
            Part* handler = ensemble->exactly(errorPart);
            return handler && handler->procedure ? runPart(command, *handler, args, at)
                                                 : refusePart(interp, *ensemble, args[at]);
        }
        if (part->native) return part->native(command.language, interp, args);
        if (part->procedure) return runPart(command, *part, args, at + 1);
        ensemble = part->inner.get();
    }
}

void ensembleDeleted(EnsembleCommand& command) { delete &command; }

constexpr auto ensembleProcs = tcl::procsOf<runEnsemble, ensembleDeleted>();

Status refuseAsEnsemble(Tcl_Interp* interp, const char* kind, Text name) {
    return fail(interp, {"TCL", "LOOKUP", "ENSEMBLE", name}, {kind, " \"", name, "\" is not an ensemble"});
}

// These two find an ensemble or make it. Null, with a message, on failure.
Ensemble* ensureCommand(Language& language, const char* name) {
    Tcl_Interp* interp = language.engine.interp;
    tcl::CommandPlace place = tcl::placeFor(interp, name);
    if (place.ns && place.tail) {
        auto fresh =
            std::make_unique<EnsembleCommand>(EnsembleCommand{language, make<Ensemble>(place.tail), nullptr});
        fresh->token = tcl::addCommand(place.ns, place.tail, ensembleProcs, *fresh);
        if (fresh->token) return fresh.release()->ensemble.get();
        Tcl_Command occupant = tcl::commandIn(place.ns, place.tail);
        if (auto* known = occupant ? tcl::ownerOf(occupant, ensembleProcs) : nullptr)
            return known->ensemble.get();
    }
    refuseAsEnsemble(interp, "command", name);
    return nullptr;
}

Ensemble* ensureInner(Tcl_Interp* interp, Ensemble& outer, std::string_view name) {
    if (const Part* part = outer.exactly(name)) {
        if (!part->inner) refuseAsEnsemble(interp, "part", name);
        return part->inner.get();
    }
    if (outer.depth == deepestEnsemble) {
        fail(interp, {"TCL", "LIMIT", "STACK"}, {"too many nested ensembles"});
        return nullptr;
    }
    Part& part = outer.add(name, "option ?arg arg ...?");
    part.inner = make<Ensemble>(outer.path + " " + part.name, outer.depth + 1);
    return part.inner.get();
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
    if (ensemble->exactly(textOf(args[1])))
        return fail(interp, {"CLOAK", "ITCL", "DUPLICATE", args[1]},
                    {"part \"", args[1], "\" already exists in ensemble"});
    if (hasNamelessParameter(args[2]))
        return fail(interp, {"CLOAK", "ITCL", "PARAMETER", ""},
                    {"procedure \"", args[1], "\" has argument with no name"});
    std::unique_ptr<tcl::Procedure> procedure = tcl::Procedure::create(interp, args[2], args[3]);
    if (!procedure) return TCL_ERROR;
    ensemble->add(textOf(args[1]), usageOf(args[2])).procedure = std::move(procedure);
    return TCL_OK;
}

// A definition sees its two words and no other command.
struct EnsembleParser : IdleHooks {
    static std::optional<Tcl_Command> findCommand(Language&, Tcl_Namespace* ns, const char* name) {
        return tcl::commandIn(ns, name);
    }
};

} // namespace

void createEnsemble(Language& language, const char* name, std::initializer_list<NativePart> parts) {
    Tcl_DeleteCommand(language.engine.interp, name);
    Ensemble* ensemble = ensureCommand(language, name);
    if (!ensemble) return;
    for (const NativePart& part : parts) ensemble->add(part.name, part.usage).native = part.run;
}

bool isEnsemble(Tcl_Command command) { return tcl::ownerOf(command, ensembleProcs) != nullptr; }

void installEnsembles(Language& language) {
    Tcl_Interp* interp = language.engine.interp;
    tcl::createCommand(interp, "::itcl::ensemble", tcl::procsOf<ensembleCommand>(), language);
    Tcl_Namespace* parser = tcl::ensureNamespace(interp, language.ensembleParserNamespace);
    if (!parser || tcl::isOwned(parser)) return;
    tcl::addCommand(parser, "ensemble", tcl::procsOf<ensembleWord>(), language);
    tcl::addCommand(parser, "part", tcl::procsOf<partWord>(), language);
    tcl::adoptNamespace(parser, tcl::hooksOf<Language, EnsembleParser>(), language);
}

} // namespace cloak::itcl
