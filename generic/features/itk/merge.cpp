#include "features/itk/merge.h"

#include "dispatch/shape.h"
#include "features/widget/tk_words.h"
#include "tcl/origin.h"
#include "tcl/procedure.h"
#include "variables/members.h"
#include "variables/resolver.h"

namespace cloak::itk {

class Merge {
public:
    Merge(Itk& itk, Value windowClass, List descriptions)
        : caller(tcl::Frame::current(itk.engine.interp)), itk_(itk), outer_(std::exchange(itk.merge, this)),
          windowClass_(std::move(windowClass)), descriptions_(std::move(descriptions)) {}
    Merge(const Merge&) = delete;
    Merge& operator=(const Merge&) = delete;
    ~Merge() { itk_.merge = outer_; }

    Status run(Tcl_Obj* script);
    Status keep(Tcl_Interp* interp, Args args);
    Status ignore(Tcl_Interp* interp, Args args);
    Status rename(Tcl_Interp* interp, Args args);
    Status usual(Tcl_Interp* interp, Args args);

    const tcl::Frame caller;
    std::vector<Kept> kept;
    // Whether nothing that has run could come out otherwise next time.
    bool isRepeatable = true;

private:
    // Takes the option off the list of those that are kept. Nullopt, with a message, if the component lacks
    // it.
    std::optional<Kept> take(Tcl_Interp* interp, Tcl_Obj* option);

    Itk& itk_;
    Merge* outer_;
    const Value windowClass_;
    const List descriptions_;
};

namespace {

// A class may make its components from texts that differ each time.
constexpr std::size_t mostRemembered = 64;

struct Remembered final : Attachment {
    struct Entry {
        Value maker;
        Value script;
        Value windowClass;
        tcl::CommandProc* procedure;
        KeptOptions kept;
    };

    std::uint64_t usualEpoch = 0;
    std::vector<Entry> entries;
};

bool haveSameText(Tcl_Obj* one, Tcl_Obj* two) {
    return one == two || (one && two && textOf(one) == textOf(two));
}

// Whether SCRIPT is nothing but the four commands, on literal words.
bool isPlain(std::string_view script) {
    if (script.find_first_of("$[") != std::string_view::npos) return false;
    for (bool continuesLast = false; !script.empty();) {
        std::string_view line = script.substr(0, script.find_first_of("\n;"));
        script.remove_prefix(std::min(line.size() + 1, script.size()));
        line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
        std::string_view word = line.substr(0, line.find_first_of(" \t"));
        bool isKnown = word.empty() || word[0] == '#' || word == "keep" || word == "ignore" ||
                       word == "rename" || word == "usual";
        if (!isKnown && !continuesLast) return false;
        continuesLast = !line.empty() && line.back() == '\\';
    }
    return true;
}

template <Status (Merge::*Handler)(Tcl_Interp*, Args)>
Status mergeWord(Itk& itk, Tcl_Interp* interp, Args args) {
    if (itk.merge) return (itk.merge->*Handler)(interp, args);
    return fail(interp, {"CLOAK", "ITCL", "CONTEXT"},
                {"improper usage: \"", args[0], "\" should only be accessed via itk_component"});
}

// Option commands have the variables of the code that adds the component, and then the global ones, on every
// Tcl.
struct ParserNamespace : itcl::IdleHooks<Itk> {
    static Tcl_Var findVariable(Itk& itk, Tcl_Namespace* ns, const char* name, tcl::VariableLookup) {
        Tcl_Interp* interp = itk.engine.interp;
        if (!itk.merge || isQualified(name) || tcl::Frame::current(interp).hasLocals()) return nullptr;
        Value word(name);
        if (Tcl_Var own = tcl::variableIn(ns, word); own && !tcl::isUnset(own)) return own;
        tcl::Uplevel outside(interp, itk.merge->caller);
        if (Tcl_Var local = tcl::findLocalVariable(interp, name)) return local;
        const Call* call = currentCall(interp);
        if (const Variable* member = call ? memberNamed(*call, name) : nullptr)
            return locate(call->self, *member);
        return tcl::variableIn(Tcl_GetGlobalNamespace(interp), word);
    }
};

} // namespace

std::optional<Kept> keptAsItIs(Tcl_Obj* description) {
    List list = parseList(nullptr, description).value_or(List());
    Args words = list.items();
    if (words.size() != 5) return std::nullopt;
    return Kept{Value(textOf(words[0])), make<Spec>(words[0], words[1], words[2]), words[3], words[4]};
}

std::optional<Kept> Merge::take(Tcl_Interp* interp, Tcl_Obj* option) {
    auto isIt = [&](const Kept& each) { return each.option.text() == textOf(option); };
    // Naming an option again undoes what was said of it before.
    if (std::any_of(kept.begin(), kept.end(), isIt)) kept.push_back(Kept::leaving(option));
    for (Tcl_Obj* description : descriptions_.items()) {
        Tcl_Obj* name = nullptr;
        if (Tcl_ListObjIndex(nullptr, description, 0, &name) != TCL_OK || !haveSameText(name, option))
            continue;
        if (std::optional<Kept> found = keptAsItIs(description)) return found;
    }
    fail(interp, {"CLOAK", "ITK", "OPTION", option}, {"option not recognized: ", option});
    return std::nullopt;
}

Status Merge::keep(Tcl_Interp* interp, Args args) {
    if (args.size() < 2) return failUsage(interp, args, 1, "option ?option...?");
    for (Tcl_Obj* option : args.from(1)) {
        std::optional<Kept> found = take(interp, option);
        if (!found) return TCL_ERROR;
        kept.push_back(std::move(*found));
    }
    return TCL_OK;
}

Status Merge::ignore(Tcl_Interp* interp, Args args) {
    if (args.size() < 2) return failUsage(interp, args, 1, "option ?option...?");
    auto isTaken = [&](Tcl_Obj* option) { return take(interp, option).has_value(); };
    return std::all_of(args.begin() + 1, args.end(), isTaken) ? TCL_OK : TCL_ERROR;
}

Status Merge::rename(Tcl_Interp* interp, Args args) {
    if (args.size() != 5) return failUsage(interp, args, 1, "oldSwitch newSwitch resourceName resourceClass");
    std::optional<Kept> found =
        checkResource(interp, args[3], args[4]) == TCL_OK ? take(interp, args[1]) : std::nullopt;
    if (!found) return TCL_ERROR;
    found->spec = make<Spec>(asSwitch(textOf(args[2])), args[3], args[4]);
    kept.push_back(std::move(*found));
    return TCL_OK;
}

Status Merge::usual(Tcl_Interp* interp, Args args) {
    if (args.size() > 2) return failUsage(interp, args, 1, "?tag?");
    Tcl_Obj* tag = args.size() == 2 ? args[1] : windowClass_.get();
    auto found = itk_.usual.find(textOf(tag));
    if (found == itk_.usual.end())
        return fail(interp, {"CLOAK", "ITK", "USUAL", tag}, {"can't find usual code for tag \"", tag, "\""});
    return run(Value(found->second));
}

Status Merge::run(Tcl_Obj* script) {
    isRepeatable = isRepeatable && !tcl::isPrecompiled(script) && isPlain(textOf(script));
    Status status = tcl::evalWord(itk_.engine.interp, script);
    if (status == TCL_OK || status == TCL_ERROR) return status;
    Tcl_ResetResult(itk_.engine.interp);
    return fail(itk_.engine.interp, {"TCL", "RESULT", "UNEXPECTED"},
                {"a component's option commands ended with code ", std::to_string(status)});
}

KeptOptions mergeOptions(Editor& editor, const Component& component, Tcl_Obj* maker, Tcl_Obj* script) {
    Itk& itk = editor.itk;
    Tcl_Interp* interp = editor.interp;
    if (widget::runGlobally(interp, {itk.winfo, itk.classWord, component.path}) != TCL_OK) return nullptr;
    Value windowClass = Tcl_GetObjResult(interp);
    if (script && !tcl::isPrecompiled(script) &&
        textOf(script).find_first_not_of(" \t\n") == std::string_view::npos)
        return std::make_shared<std::vector<Kept>>();
    Tcl_Command command = component.command.get();
    tcl::CommandProc* procedure =
        command && tcl::isPlainlyCompiled(command) ? tcl::procedureOf(command) : nullptr;
    auto remembered = [&]() -> Remembered& {
        auto& memory = Shape::of(*component.owner).attachments.ensure<Remembered>();
        if (memory.usualEpoch != itk.usualEpoch || memory.entries.size() > mostRemembered)
            memory.entries.clear();
        memory.usualEpoch = itk.usualEpoch;
        return memory;
    };
    for (const Remembered::Entry& entry : remembered().entries) {
        if (entry.procedure == procedure && haveSameText(entry.maker, maker) &&
            haveSameText(entry.script, script) && haveSameText(entry.windowClass, windowClass))
            return entry.kept;
    }

    if (editor.ask(component, {widget::TkWords::of(itk.engine).configure}) != TCL_OK) return nullptr;
    std::optional<List> descriptions = parseList(interp, Tcl_GetObjResult(interp));
    Tcl_Namespace* parser = descriptions ? tcl::namespaceNamed(interp, itk.parserNamespace) : nullptr;
    if (!parser) return nullptr;
    Merge merge(itk, windowClass, std::move(*descriptions));
    tcl::Frame::push(interp, parser);
    Status status = guarded(interp, [&] { return merge.run(script ? Value(script) : Value("usual")); });
    tcl::Frame::pop(interp);
    if (status != TCL_OK) return nullptr;
    bool isLasting = procedure && merge.isRepeatable && component.owner->isUsable();
    if (isLasting) {
        // The next component will have values of its own.
        for (Kept& each : merge.kept) each.present = {};
    }
    KeptOptions kept = std::make_shared<std::vector<Kept>>(std::move(merge.kept));
    if (isLasting) remembered().entries.push_back({maker, script, windowClass, procedure, kept});
    return kept;
}

void installMergeWords(Itk& itk) {
    Tcl_Interp* interp = itk.engine.interp;
    const std::pair<const char*, tcl::CommandProcs<Itk>> words[] = {
        {"::keep", tcl::procsOf<mergeWord<&Merge::keep>>()},
        {"::ignore", tcl::procsOf<mergeWord<&Merge::ignore>>()},
        {"::rename", tcl::procsOf<mergeWord<&Merge::rename>>()},
        {"::usual", tcl::procsOf<mergeWord<&Merge::usual>>()},
    };
    for (const auto& [name, procs] : words)
        tcl::createCommand(interp, join({itk.parserNamespace, name}).chars(), procs, itk);
    Tcl_Namespace* parser = tcl::findNamespace(interp, itk.parserNamespace);
    if (parser && !tcl::isOwned(parser))
        tcl::adoptNamespace(parser, tcl::hooksOf<Itk, ParserNamespace>(), itk);
}

} // namespace cloak::itk
