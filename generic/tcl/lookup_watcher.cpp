#include "tcl/lookup_watcher.h"

#include "tcl/command.h"
#include "tcl/command_frame.h"
#include "tcl/namespace.h"
#include "tcl/parsing.h"
#include "tcl/variable.h"
#include "tcl/variable_table.h"

#include <algorithm>
#include <deque>
#include <list>
#include <unordered_map>

namespace cloak::tcl {
namespace {

// Keeps Tcl from compiling its own commands inline, but for two whose -errorline would change.
class NoInlining {
public:
    explicit NoInlining(Tcl_Interp* interp) {
        for (const char* home : {"::", "::tcl::mathop"}) {
            Tcl_Namespace* ns = Tcl_FindNamespace(interp, home, nullptr, TCL_GLOBAL_ONLY);
            for (Tcl_Command command : ns ? commandsIn(ns) : std::vector<Tcl_Command>()) {
                std::string_view name = Tcl_GetCommandName(interp, command);
                if (!inner(command)->compileProc || name == "catch" || name == "try") continue;
                compilers_.emplace_back(command, std::exchange(inner(command)->compileProc, decline));
            }
        }
    }
    NoInlining(const NoInlining&) = delete;
    NoInlining& operator=(const NoInlining&) = delete;
    ~NoInlining() {
        for (const auto& [held, compiler] : compilers_) {
            if (held.get() && inner(held.get())->compileProc == decline)
                inner(held.get())->compileProc = compiler;
        }
    }

private:
    static Status decline(Tcl_Interp*, Tcl_Parse*, Command*, CompileEnv*) { return TCL_ERROR; }

    std::list<std::pair<HeldCommand, CompileProc*>> compilers_;
};

// Some text of a program, which starts at PLACE.
struct Source {
    // The place of PART, from line FROM on if it is there.
    std::optional<LookupPlace> find(std::string_view part, Size from) const {
        std::string_view whole = text.text();
        std::optional<LookupPlace> first;
        for (std::size_t at = whole.find(part); at != std::string_view::npos; at = whole.find(part, at + 1)) {
            Size line = place.line + static_cast<Size>(std::count(whole.begin(), whole.begin() + at, '\n'));
            if (line >= from) return LookupPlace{place.file, line, {}};
            if (!first) first = {place.file, line, {}};
        }
        return first;
    }

    Value text;
    LookupPlace place;
};

// The first line of the command that INFO, an errorInfo, blames for a failure to read NAME.
std::optional<std::string_view> commandThatFailed(std::string_view info, std::string_view name) {
    constexpr std::string_view lead = "\n    while executing\n\"";
    std::size_t at = info.find(lead);
    if (at == std::string_view::npos || info.rfind(join({"can't read \"", name}).text(), 0) != 0)
        return std::nullopt;
    std::string_view quoted = info.substr(at + lead.size());
    quoted = quoted.substr(0, quoted.find('\n'));
    return quoted.substr(0, quoted.find_last_not_of(".\"") + 1);
}

class LookupWatcher final : public PlaceFinder {
public:
    explicit LookupWatcher(Tcl_Interp* interp) : state_(*inner(interp)), noInlining_(interp) {
        auto starting = [](void* self, Tcl_Interp* caller, ArgCount, const char* command, Tcl_Command,
                           ArgCount, Tcl_Obj* const*) {
            return guarded(caller, [&] { return static_cast<LookupWatcher*>(self)->commandStarts(command); });
        };
        trace_ = CLOAK_CREATE_TRACE(interp, 0, TCL_ALLOW_INLINE_COMPILATION, starting, this, nullptr);
        for (const CmdFrame* command = state_.cmdFramePtr; command; command = command->nextPtr)
            scriptRunBy(command->nextPtr) = {{}, nearestPlace(command).line, true};
    }
    ~LookupWatcher() override { Tcl_DeleteTrace(reinterpret_cast<Tcl_Interp*>(&state_), trace_); }

    void find(const char* name, const Report& report) override {
        noticeFailure();
        const CmdFrame* runner = state_.cmdFramePtr;
        Script& script = scriptRunBy(runner);
        std::optional<Source> body = bodyRunBy(runner);
        Source source = body ? *body : sourceOf(runner);
        std::optional<LookupPlace> mention =
            body || script.predatesWatch ? source.find(name, script.line) : std::nullopt;
        LookupPlace guess = mention ? *mention : nearestPlace(runner);
        if (!mention && !source.find(join({"$", name}).text(), 0))
            guess.call = static_cast<std::size_t>(state_.cmdCount);

        // No command has this many words to claim them with; a loop's condition can make any number.
        constexpr std::size_t mostPending = 256;
        if (script.pending.size() == mostPending) {
            script.pending.front().report(script.pending.front().guess);
            script.pending.pop_front();
        }
        script.pending.push_back({name, guess, report});
        latest_ = {&script, source, errorInfo()};
    }

    void settle() override {
        noticeFailure();
        for (auto& entry : scripts_) entry.second.settle();
    }

private:
    struct Pending {
        std::string name;
        // Where it stands if no command claims it.
        LookupPlace guess;
        Report report;
    };

    // One run of one script.
    struct Script {
        void settle() {
            for (const Pending& lookup : std::exchange(pending, {})) lookup.report(lookup.guess);
        }

        std::deque<Pending> pending;
        // That of its latest command.
        Size line = 0;
        // Then some of its commands are inline.
        bool predatesWatch = false;
    };

    struct Latest {
        Script* script;
        Source source;
        Value errorInfoBefore;
    };

    // The first script of a coroutine is run by no command.
    using Runner = std::pair<const CmdFrame*, const ExecEnv*>;
    struct RunnerHash {
        std::size_t operator()(Runner runner) const { return std::hash<const CmdFrame*>()(runner.first); }
    };

    Script& scriptRunBy(const CmdFrame* runner) { return scripts_[{runner, state_.execEnvPtr}]; }

    Status commandStarts(std::string_view text) {
        noticeFailure();
        const CmdFrame* command = state_.cmdFramePtr;
        if (!command) return TCL_OK;
        // Nothing says when a script ends, but by now the frame of the command that ran it has a new use.
        constexpr std::size_t mostScripts = 10000;
        if (scripts_.size() > mostScripts) {
            settle();
            scripts_.clear();
        } else if (auto ended = scripts_.extract({command, state_.execEnvPtr})) {
            ended.mapped().settle();
        }

        Script& script = scriptRunBy(command->nextPtr);
        LookupPlace place = nearestPlace(command);
        script.line = place.line;
        if (!script.pending.empty()) claim(script.pending, text, place);
        return TCL_OK;
    }

    static void claim(std::deque<Pending>& pending, std::string_view text, const LookupPlace& place) {
        Parsed command(text);
        if (!command.isValid()) return;
        for (const Tcl_Token* token = command.begin(); token != command.end(); ++token) {
            if (token->type != TCL_TOKEN_VARIABLE) continue;
            std::string_view name = splitElement(textOf(token[1])).first;
            auto found = std::find_if(pending.rbegin(), pending.rend(),
                                      [&](const Pending& lookup) { return lookup.name == name; });
            if (found == pending.rend()) continue;
            found->report(place);
            pending.erase(std::next(found).base());
        }
    }

    void noticeFailure() {
        std::optional<Latest> latest = std::exchange(latest_, std::nullopt);
        Value info = latest ? errorInfo() : Value();
        if (!info || info.get() == latest->errorInfoBefore.get()) return;
        Script& script = *latest->script;
        std::optional<std::string_view> failed = commandThatFailed(info.text(), script.pending.back().name);
        std::optional<LookupPlace> place = failed ? latest->source.find(*failed, script.line) : std::nullopt;
        if (!place) return;
        script.pending.back().report(*place);
        script.pending.pop_back();
    }

    // Runs no trace.
    Value errorInfo() const {
        if (state_.errorInfo) return state_.errorInfo;
        const Var* variable = findIn(state_.globalNsPtr->varTable, state_.eiVar);
        return variable && TclIsVarScalar(variable) ? variable->value.objPtr : nullptr;
    }

    // The body of the procedure that RUNNER has called, if it came from a file.
    std::optional<Source> bodyRunBy(const CmdFrame* runner) const {
        const Proc* proc =
            !runner || runner->framePtr != state_.framePtr ? state_.framePtr->procPtr : nullptr;
        Tcl_HashEntry* entry =
            proc && proc->bodyPtr->bytes ? Tcl_FindHashEntry(state_.linePBodyPtr, proc) : nullptr;
        if (!entry) return std::nullopt;
        return Source{proc->bodyPtr, nearestPlace(static_cast<const CmdFrame*>(Tcl_GetHashValue(entry)))};
    }

    static Source sourceOf(const CmdFrame* runner) {
        return {Value(runner ? commandTextOf(withSource(*runner)) : ""), nearestPlace(runner)};
    }

    Interp& state_;
    NoInlining noInlining_;
    Tcl_Trace trace_;
    std::unordered_map<Runner, Script, RunnerHash> scripts_;
    // The last lookup, until anything else has happened.
    std::optional<Latest> latest_;
};

} // namespace

std::unique_ptr<PlaceFinder> makeLookupWatcher(Tcl_Interp* interp) {
    return std::make_unique<LookupWatcher>(interp);
}

} // namespace cloak::tcl
