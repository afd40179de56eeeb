#include "tcl/command.h"

#include "tcl/internals.h"

#include <atomic>
#include <vector>

namespace cloak::tcl {
namespace {

#if TCL_MAJOR_VERSION * 100 + TCL_MINOR_VERSION >= 901
constexpr auto directProc = &Command::objProc2;
constexpr auto schedulingProc = &Command::nreProc2;
constexpr auto procData = &Command::objClientData2;
#define CLOAK_CREATE_COMMAND Tcl_NRCreateCommand2
#else
constexpr auto directProc = &Command::objProc;
constexpr auto schedulingProc = &Command::nreProc;
constexpr auto procData = &Command::objClientData;
#define CLOAK_CREATE_COMMAND Tcl_NRCreateCommand
#endif

// Tcl's adapter from string arguments to values, which it does not export. Noted from the first command made.
std::atomic<Tcl_CmdProc*> stringAdapter;

Command* originalOf(Tcl_Command command) {
    Tcl_Command original = TclGetOriginalCommand(command);
    return inner(original ? original : command);
}

// What Tcl does when a name in NS may now mean another command.
void invalidateLookups(Namespace* ns) {
    if (ns->numExportPatterns != 0) ns->exportLookupEpoch++;
    if (ns->commandPathLength != 0) ns->cmdRefEpoch++;
    for (NamespacePathEntry* user = ns->commandPathSourceList; user; user = user->nextPtr) {
        if (user->nsPtr) user->creatorNsPtr->cmdRefEpoch++;
    }
}

// The namespace that lies below the global one as NS lies below ANCESTOR, if there is one.
Namespace* globalTwin(Namespace* ns, Namespace* ancestor) {
    if (ns == ancestor) return inner(ns->interp)->globalNsPtr;
    Namespace* parent = globalTwin(ns->parentPtr, ancestor);
    Tcl_HashEntry* child = parent ? Tcl_FindHashEntry(&parent->childTable, ns->name) : nullptr;
    return child ? static_cast<Namespace*>(Tcl_GetHashValue(child)) : nullptr;
}

// From each ancestor of HOME, a new command there may hide one that was found from the global namespace.
// Tcl's function for this uses the evaluation stack, which is not safe in the middle of a lookup.
void invalidateShadowed(Namespace* home, const char* name) {
    Namespace* global = inner(home->interp)->globalNsPtr;
    for (Namespace* ancestor = home; ancestor && ancestor != global; ancestor = ancestor->parentPtr) {
        Namespace* twin = globalTwin(home, ancestor);
        Tcl_HashEntry* hidden = twin ? Tcl_FindHashEntry(&twin->cmdTable, name) : nullptr;
        if (!hidden) continue;
        ancestor->cmdRefEpoch++;
        invalidateLookups(ancestor);
        if (static_cast<Command*>(Tcl_GetHashValue(hidden))->compileProc) ancestor->resolverEpoch++;
    }
}

// Tcl_Import first runs "auto_import", which would read every package index on the path.
Status importWithoutLoading(Tcl_Interp* interp, Tcl_Namespace* into, const char* name) {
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

struct Wrapping {
    CommandWrapper wrapper;
    Command original;
};

Status runWrapped(void* data, Tcl_Interp* interp, ArgCount count, Tcl_Obj* const* words) noexcept {
    const Wrapping& wrapping = *static_cast<Wrapping*>(data);
    const Command& original = wrapping.original;
    auto runOriginal = [&] { return (original.*directProc)(original.*procData, interp, count, words); };
    return guarded(interp, [&] { return wrapping.wrapper(interp, {words, count}, std::ref(runOriginal)); });
}

void deleteWrapping(void* data) {
    std::unique_ptr<Wrapping> wrapping(static_cast<Wrapping*>(data));
    if (wrapping->original.deleteProc) wrapping->original.deleteProc(wrapping->original.deleteData);
}

} // namespace

Tcl_Command detail::createCommand(Tcl_Interp* interp, const char* name, CommandProcs<void> procs,
                                  void* owner) {
    Tcl_Command command =
        CLOAK_CREATE_COMMAND(interp, name, procs.direct, procs.scheduling, owner, procs.deleted);
    if (command) stringAdapter.store(inner(command)->proc, std::memory_order_relaxed);
    return command;
}

Tcl_Command detail::addCommand(Tcl_Namespace* ns, const char* name, CommandProcs<void> procs, void* owner) {
    Namespace* home = inner(ns);
    int isNew = 0;
    Tcl_HashEntry* entry = home->cmdTable.createProc(&home->cmdTable, name, &isNew);
    if (!isNew) return nullptr;

    auto* command = new (allocateForTcl<Command>()) Command();
    Tcl_SetHashValue(entry, command);
    command->hPtr = entry;
    command->nsPtr = home;
    command->refCount = 1;
    command->*directProc = procs.direct;
    command->*schedulingProc = procs.scheduling;
    command->*procData = owner;
    command->proc = stringAdapter.load(std::memory_order_relaxed);
    command->clientData = command;
    command->deleteProc = procs.deleted;
    command->deleteData = owner;
    invalidateLookups(home);
    invalidateShadowed(home, name);
    return outer(command);
}

void* detail::ownerIfDeletedBy(Tcl_Command command, Tcl_CmdDeleteProc* deleted) {
    Command* found = inner(command)->deleteProc == deleted ? inner(command) : originalOf(command);
    return found->deleteProc == deleted ? found->deleteData : nullptr;
}

void detail::setProcs(Tcl_Command command, CommandProc* direct, CommandProc* scheduling) {
    inner(command)->*directProc = direct;
    inner(command)->*schedulingProc = scheduling;
}

void detail::watchRenames(Tcl_Command command, Tcl_CommandTraceProc* renamed, void* owner) {
    if (inner(command)->flags & CMD_DYING) return;
    auto* trace = new (allocateForTcl<CommandTrace>()) CommandTrace();
    trace->traceProc = renamed;
    trace->clientData = owner;
    trace->flags = TCL_TRACE_RENAME;
    trace->refCount = 1;
    trace->nextPtr = std::exchange(inner(command)->tracePtr, trace);
}

HeldCommand::HeldCommand(Tcl_Command command) : command_(command) { inner(command_)->refCount++; }

HeldCommand::~HeldCommand() { TclCleanupCommand(inner(command_)); }

Tcl_Command HeldCommand::get() const { return inner(command_)->flags & CMD_DYING ? nullptr : command_; }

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

CommandProc* procedureOf(Tcl_Command command) { return originalOf(command)->*directProc; }

Value wordBoundTo(Tcl_Interp* interp, const char* fullName, std::string_view text) {
    // The cached lookup of an absolute name holds in every namespace, and never looks at the text again.
    Value word(fullName);
    Tcl_GetCommandFromObj(interp, word);
    Tcl_Obj* bound = word;
    bound->length = static_cast<Size>(text.copy(bound->bytes, static_cast<std::size_t>(bound->length)));
    bound->bytes[bound->length] = '\0';
    return word;
}

void replaceFirstWord(Args args, Tcl_Obj* word) {
    retainValue(word);
    releaseValue(std::exchange(*const_cast<Tcl_Obj**>(args.begin()), word));
}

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
    if (!command || command->*schedulingProc) return;
    if (command->deleteProc && command->deleteProc != deleteWrapping) return;
    auto* wrapping = new Wrapping{std::move(wrapper), *command};
    command->*directProc = runWrapped;
    command->*procData = wrapping;
    command->deleteData = wrapping;
    command->deleteProc = deleteWrapping;
}

void runBefore(Tcl_Interp* interp, const char* name, void (*before)(Tcl_Interp*, Args)) {
    wrapCommand(interp, name, [before](Tcl_Interp* caller, Args args, const Wrapped& original) {
        before(caller, args);
        return original();
    });
}

void compileLikeInfoExists(Tcl_Command command) { inner(command)->compileProc = compileInfoExists; }

void invalidateCompiledCode(Tcl_Interp* interp) { inner(interp)->compileEpoch++; }

} // namespace cloak::tcl
