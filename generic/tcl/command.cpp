#include "tcl/command.h"

#include "tcl/fast/commands.h"
#include "tcl/fast/mode.h"
#include "tcl/internals.h"
#include "tcl/namespace.h"
#include "tcl/spare_stack.h"

#include <algorithm>
#include <vector>

namespace cloak::tcl {
namespace {

// Tcl_Import first runs "auto_import", which would read every package index on the path.
Status importWithoutLoading(Tcl_Interp* interp, Tcl_Namespace* into, const char* name) {
    if (Tcl_InterpDeleted(interp)) return checkNesting(interp);
    Tcl_HashEntry* loader = Tcl_FindHashEntry(&inner(interp)->globalNsPtr->cmdTable, "auto_import");
    void* command = loader ? std::exchange(loader->clientData, nullptr) : nullptr;
    Status status = Tcl_Import(interp, into, name, 0);
    if (loader) loader->clientData = command;
    return status;
}

Status compileInfoExists(Tcl_Interp* interp, Tcl_Parse* parse, Command*, CompileEnv* code) noexcept {
    if (parse->numWords != 3) return TCL_ERROR;
    const Tcl_Token* word = parse->tokenPtr + parse->tokenPtr->numComponents + 1;
    if (std::string_view(word->start, static_cast<std::size_t>(word->size)) != "exists") return TCL_ERROR;
    Command* info = inner(Tcl_FindCommand(interp, "::info", nullptr, TCL_GLOBAL_ONLY));
    bool isInlined = info && info->compileProc && info->compileProc != compileInfoExists &&
                     !(info->flags & CMD_HAS_EXEC_TRACES);
    return isInlined ? info->compileProc(interp, parse, info, code) : TCL_ERROR;
}

bool isInGlobalTree(const Namespace* ns) {
    while (ns->parentPtr) ns = ns->parentPtr;
    return ns == inner(ns->interp)->globalNsPtr;
}

// For a place that no absolute name leads to: renaming alone takes a name that is relative to a namespace.
Tcl_Command addByRenaming(Namespace* home, const char* name, CommandProcs<void> procs, void* owner) {
    Tcl_Interp* interp = home->interp;
    std::string temporary = "::cloak arriving";
    while (Tcl_FindCommand(interp, temporary.c_str(), nullptr, 0)) temporary += '+';
    Tcl_Command command = *name ? detail::createCommand(interp, temporary.c_str(), procs, owner) : nullptr;
    if (!command) return nullptr;
    SavedResult saved(interp);
    Namespace* current = std::exchange(inner(interp)->varFramePtr->nsPtr, home);
    Status status = TclRenameCommand(interp, temporary.c_str(), name);
    inner(interp)->varFramePtr->nsPtr = current;
    inner(command)->cmdEpoch = 0;
    if (status == TCL_OK) return command;
    inner(command)->deleteProc = nullptr;
    Tcl_DeleteCommandFromToken(interp, command);
    return nullptr;
}

struct Wrapping {
    CommandWrapper wrapper;
    Command original;
};

Status runWrapped(Wrapping& wrapping, Tcl_Interp* interp, Args args) {
    const Command& original = wrapping.original;
    CommandProc* proc = original.*schedulingProc ? original.*schedulingProc : original.*directProc;
    auto runOriginal = [&] {
        return proc(original.*procData, interp, static_cast<ArgCount>(args.size()), args.begin());
    };
    return wrapping.wrapper(interp, args, std::ref(runOriginal));
}

struct FixedWord {
    Value name;
    CommandProc* proc;
    void* data;
    Tcl_CmdDeleteProc* deleted;
    void* deleteData;
};

// The command may be deleted while it runs.
Status runWithFixedWord(FixedWord& fixed, Tcl_Interp* interp, Args args) {
    std::array<Tcl_Obj*, 8> few;
    std::vector<Tcl_Obj*> many(
        args.size() > static_cast<Size>(few.size()) ? static_cast<std::size_t>(args.size()) : 0);
    Tcl_Obj** words = many.empty() ? few.data() : many.data();
    std::copy(args.begin(), args.end(), words);
    Value name = fixed.name;
    words[0] = name;
    return fixed.proc(fixed.data, interp, static_cast<ArgCount>(args.size()), words);
}

void deleteFixedWord(FixedWord& fixed) {
    std::unique_ptr<FixedWord> owned(&fixed);
    if (fixed.deleted) fixed.deleted(fixed.deleteData);
}

void deleteWrapping(Wrapping& wrapping) {
    std::unique_ptr<Wrapping> owned(&wrapping);
    if (wrapping.original.deleteProc) wrapping.original.deleteProc(wrapping.original.deleteData);
}

} // namespace

Tcl_Command detail::createCommand(Tcl_Interp* interp, const char* name, CommandProcs<void> procs,
                                  void* owner) {
    // Tcl 9 would set the scheduling procedure of the command that it has refused to make.
    if (Tcl_InterpDeleted(interp)) return nullptr;
    return CLOAK_CREATE_COMMAND(interp, name, procs.direct, procs.scheduling, owner, procs.deleted);
}

Tcl_Command detail::addCommand(Tcl_Namespace* ns, const char* name, CommandProcs<void> procs, void* owner) {
    if (fast::isOn()) return fast::addCommand(ns, name, procs, owner);
    if (commandIn(ns, name)) return nullptr;
    Interp& state = *inner(inner(ns)->interp);
    // Tcl keeps a word or two on its stack for each enclosing namespace, and this may be in mid-lookup.
    SpareStack stack(inner(ns)->interp, 32 + 2 * std::string_view(ns->fullName).size());
    Value fullName = join({inner(ns) == state.globalNsPtr ? "" : ns->fullName, "::", name});
    if (!isInGlobalTree(inner(ns)) || fullName.text().find(":::") != std::string_view::npos)
        return addByRenaming(inner(ns), name, procs, owner);
    return createCommand(inner(ns)->interp, fullName.chars(), procs, owner);
}

void* detail::ownerIfDeletedBy(Tcl_Command command, Tcl_CmdDeleteProc* deleted) {
    Command* found = inner(command)->deleteProc == deleted ? inner(command) : inner(originalOf(command));
    return found->deleteProc == deleted ? found->deleteData : nullptr;
}

void detail::setProcs(Tcl_Command command, CommandProc* direct, CommandProc* scheduling) {
    inner(command)->*directProc = direct;
    inner(command)->*schedulingProc = scheduling;
}

void detail::traceCommand(Tcl_Command command, int operation, Tcl_CommandTraceProc* traced, void* owner,
                          Turn turn) {
    if (inner(command)->flags & CMD_DYING) return;
    // Tcl traces a command by its name, which a hidden one lacks. So a resolver answers for it.
    static thread_local Tcl_Command meant;
    meant = command;
    Namespace& global = *inner(inner(command)->nsPtr->interp)->globalNsPtr;
    Tcl_ResolveCmdProc* resolver =
        std::exchange(global.cmdResProc, [](Tcl_Interp*, const char*, Tcl_Namespace*, int, Tcl_Command* out) {
            *out = meant;
            return TCL_OK;
        });
    Tcl_TraceCommand(global.interp, "::", operation, traced, owner);
    global.cmdResProc = resolver;

    if (turn == Turn::First) return;
    // Last is safest for a renaming: a trace that renames the command again sets off no others.
    CommandTrace** place = &inner(command)->tracePtr;
    CommandTrace* ours = std::exchange(*place, (*place)->nextPtr);
    while (*place) place = &(*place)->nextPtr;
    ours->nextPtr = nullptr;
    *place = ours;
}

HeldCommand::HeldCommand(Tcl_Command command) : command_(command) { inner(command_)->refCount++; }

HeldCommand::~HeldCommand() { TclCleanupCommand(inner(command_)); }

Tcl_Command HeldCommand::get() const { return inner(command_)->flags & CMD_DYING ? nullptr : command_; }

Tcl_Command originalOf(Tcl_Command command) {
    Tcl_Command original = TclGetOriginalCommand(command);
    return original ? original : command;
}

Value fullNameOf(Tcl_Command command) {
    const Command& named = *inner(command);
    if (!named.hPtr) return Value("");
    std::string_view prefix = named.nsPtr->fullName;
    return join({prefix, prefix == "::" ? "" : "::", static_cast<const char*>(named.hPtr->key.string)});
}

Tcl_Namespace* namespaceOf(Tcl_Command command) { return outer(inner(command)->nsPtr); }

std::optional<unsigned> nameEpochOf(Tcl_Command command) {
    const Command& named = *inner(command);
    // Tcl moves the epoch on only after the rename traces, which hold a reference, have run.
    if (named.tracePtr && (named.flags & TCL_TRACE_RENAME)) return std::nullopt;
    return static_cast<unsigned>(named.cmdEpoch);
}

bool isUntouched(Tcl_Command command) {
    return inner(command)->cmdEpoch == 0 && !(inner(command)->flags & CMD_HAS_EXEC_TRACES);
}

bool isPlainlyCompiled(Tcl_Command command) {
    return !(inner(command)->*schedulingProc) && !inner(command)->tracePtr;
}

Status askPlainly(Tcl_Interp* interp, Args words) {
    Tcl_Command token = Tcl_GetCommandFromObj(interp, words[0]);
    if (!token || !isPlainlyCompiled(token))
        return Tcl_EvalObjv(interp, words.size(), words.begin(), TCL_EVAL_GLOBAL | TCL_EVAL_NOERR);
    Tcl_ResetResult(interp);
    return (inner(token)->*directProc)(inner(token)->*procData, interp, static_cast<ArgCount>(words.size()),
                                       words.begin());
}

CommandProc* procedureOf(Tcl_Command command) { return inner(originalOf(command))->*directProc; }

Status renameCommand(Tcl_Interp* interp, const char* from, const char* to) {
    return TclRenameCommand(interp, from, to);
}

Status importCommand(Tcl_Interp* interp, const char* from, const char* to) {
    Tcl_Command original = Tcl_FindCommand(interp, from, nullptr, TCL_LEAVE_ERR_MSG);
    // An import first has the name of its original, so it is made where that cannot clash.
    Tcl_Namespace* scratch =
        original ? Tcl_CreateNamespace(interp, "::cloak::Importing", nullptr, nullptr) : nullptr;
    if (!scratch) return TCL_ERROR;
    Tcl_Namespace* home = namespaceOf(original);
    List exports;
    Tcl_AppendExportList(interp, home, exports);
    Tcl_Export(interp, home, "*", 1);
    Status status = importWithoutLoading(interp, scratch, from);
    Tcl_Export(interp, home, "::", 1);
    Tcl_ResetResult(interp);
    for (Tcl_Obj* pattern : exports.items()) Tcl_Export(interp, home, textOf(pattern).data(), 0);
    Value imported = join({scratch->fullName, "::", Tcl_GetCommandName(interp, original)});
    if (status == TCL_OK) status = renameCommand(interp, imported.chars(), to);
    Tcl_DeleteNamespace(scratch);
    return status;
}

Status supplant(Tcl_Interp* interp, const char* from, const char* to, const char* successor) {
    std::vector<std::pair<Value, Value>> imports;
    if (Tcl_Command old = Tcl_FindCommand(interp, from, nullptr, TCL_GLOBAL_ONLY)) {
        std::string_view tail = Tcl_GetCommandName(interp, old);
        for (ImportRef* import = inner(old)->importRefPtr; import; import = import->nextPtr) {
            Command* imported = import->importedCmdPtr;
            if (tail != Tcl_GetCommandName(interp, outer(imported))) continue;
            imports.emplace_back(Value(imported->nsPtr->fullName), fullNameOf(outer(imported)));
        }
        if (renameCommand(interp, from, to) != TCL_OK) return TCL_ERROR;
    }
    if (renameCommand(interp, successor, from) != TCL_OK) return TCL_ERROR;
    for (const auto& [home, name] : imports) {
        Tcl_DeleteCommand(interp, name.chars());
        Tcl_Namespace* ns = Tcl_FindNamespace(interp, home.chars(), nullptr, TCL_GLOBAL_ONLY);
        if (ns && importWithoutLoading(interp, ns, from) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

void wrapCommand(Tcl_Interp* interp, const char* name, CommandWrapper wrapper) {
    Command* command = inner(Tcl_FindCommand(interp, name, nullptr, TCL_GLOBAL_ONLY));
    constexpr CommandProcs<Wrapping> procs = procsOf<runWrapped, deleteWrapping>();
    if (!command || (command->deleteProc && command->deleteProc != procs.deleted)) return;
    auto* wrapping = new Wrapping{std::move(wrapper), *command};
    bool schedules = command->*schedulingProc != nullptr;
    detail::setProcs(outer(command), schedules ? procs.direct : procs.scheduling,
                     schedules ? procs.scheduling : nullptr);
    command->*procData = command->deleteData = wrapping;
    command->deleteProc = procs.deleted;
}

void fixFirstWord(Tcl_Command token, Value name) {
    Command* command = inner(token);
    constexpr CommandProcs<FixedWord> procs = procsOf<runWithFixedWord, deleteFixedWord>();
    auto* fixed = new FixedWord{std::move(name), command->*directProc, command->*procData,
                                command->deleteProc, command->deleteData};
    detail::setProcs(token, procs.scheduling, nullptr);
    command->*procData = command->deleteData = fixed;
    command->deleteProc = procs.deleted;
}

void runBefore(Tcl_Interp* interp, const char* name, void (*before)(Tcl_Interp*, Args)) {
    wrapCommand(interp, name, [before](Tcl_Interp* caller, Args args, const Wrapped& original) {
        before(caller, args);
        return original();
    });
}

void runAfter(Tcl_Interp* interp, const char* name, void (*after)(Tcl_Interp*)) {
    Command* command = inner(Tcl_FindCommand(interp, name, nullptr, TCL_GLOBAL_ONLY));
    if (!command || !(command->*schedulingProc)) return;
    wrapCommand(interp, name, [after](Tcl_Interp* caller, Args, const Wrapped& original) {
        thenRun(caller, [caller, after](Status status) {
            if (status == TCL_OK) after(caller);
            return status;
        });
        return original();
    });
}

void runAround(Tcl_Interp* interp, const char* name,
               std::function<std::function<void()>(Tcl_Interp*)> before) {
    Command* command = inner(Tcl_FindCommand(interp, name, nullptr, TCL_GLOBAL_ONLY));
    if (!command || !(command->*schedulingProc)) return;
    wrapCommand(interp, name,
                [before = std::move(before)](Tcl_Interp* caller, Args, const Wrapped& original) {
                    thenRun(caller, [after = before(caller)](Status status) {
                        if (after) after();
                        return status;
                    });
                    return original();
                });
}

void compileLikeInfoExists(Tcl_Command command) { inner(command)->compileProc = compileInfoExists; }

void compileAsDirectCall(Tcl_Command command, Size least, Size most) {
    if (fast::isOn()) fast::compileAsDirectCall(command, least, most);
}

void invalidateLookupsOf(Tcl_Command command) { inner(command)->cmdEpoch++; }

void invalidateCompiledCode(Tcl_Interp* interp) { inner(interp)->compileEpoch++; }

} // namespace cloak::tcl
