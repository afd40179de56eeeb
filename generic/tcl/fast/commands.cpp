#include "tcl/fast/commands.h"

#include "tcl/internals.h"
#include "tcl/namespace.h"

namespace cloak::tcl::fast {
namespace {

// Tcl's adapter from string arguments to values, which it does not export. Some releases have none.
Tcl_CmdProc* stringAdapter;

// What Tcl does when a name in NS may now mean another command.
void invalidateLookups(Namespace* ns) {
    if (ns->numExportPatterns != 0) ns->exportLookupEpoch++;
    if (ns->commandPathLength != 0) ns->cmdRefEpoch++;
    for (NamespacePathEntry* user = ns->commandPathSourceList; user; user = user->nextPtr) {
        if (user->nsPtr) user->creatorNsPtr->cmdRefEpoch++;
    }
}

// The namespace that lies below the global one as NS lies below ANCESTOR, if there is one.
Namespace* globalCounterpart(Namespace* ns, Namespace* ancestor) {
    if (ns == ancestor) return inner(ns->interp)->globalNsPtr;
    Namespace* parent = globalCounterpart(ns->parentPtr, ancestor);
    Tcl_HashEntry* child = parent ? Tcl_FindHashEntry(&parent->childTable, ns->name) : nullptr;
    return child ? static_cast<Namespace*>(Tcl_GetHashValue(child)) : nullptr;
}

// From each ancestor of HOME, a new command there may hide one that was found from the global namespace.
// Tcl's function for this uses the evaluation stack, which is not safe in the middle of a lookup.
void invalidateShadowed(Namespace* home, const char* name) {
    Namespace* global = inner(home->interp)->globalNsPtr;
    for (Namespace* ancestor = home; ancestor && ancestor != global; ancestor = ancestor->parentPtr) {
        Namespace* counterpart = globalCounterpart(home, ancestor);
        Tcl_HashEntry* hidden = counterpart ? Tcl_FindHashEntry(&counterpart->cmdTable, name) : nullptr;
        if (!hidden) continue;
        ancestor->cmdRefEpoch++;
        invalidateLookups(ancestor);
        if (static_cast<Command*>(Tcl_GetHashValue(hidden))->compileProc) ancestor->resolverEpoch++;
    }
}

} // namespace

Tcl_Command addCommand(Tcl_Namespace* ns, const char* name, CommandProcs<void> procs, void* owner) {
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
    command->proc = stringAdapter;
    command->clientData = command;
    command->deleteProc = procs.deleted;
    command->deleteData = owner;
    invalidateLookups(home);
    invalidateShadowed(home, name);
    return outer(command);
}

std::optional<Tcl_Command> findUnqualifiedCommand(Tcl_Namespace* ns, const char* name) {
    Namespace* start = inner(ns);
    Interp* interp = inner(start->interp);
    for (const ResolverScheme* scheme = interp->resolverPtr; scheme; scheme = scheme->nextPtr) {
        if (scheme->cmdResProc) return std::nullopt;
    }
    if (start->cmdTable.numEntries > 0) {
        if (Tcl_Command own = commandIn(ns, name)) return own;
    }
    for (Size i = 0; i < start->commandPathLength; ++i) {
        Tcl_Namespace* step = outer(start->commandPathArray[i].nsPtr);
        if (!step || isDying(step)) continue;
        if (Tcl_Command onPath = commandIn(step, name)) return onPath;
    }
    Tcl_Namespace* global = outer(interp->globalNsPtr);
    Tcl_Command found = isDying(global) ? nullptr : commandIn(global, name);
    return found ? std::optional(found) : std::nullopt;
}

// Tcl does not export these compilers, which serve any command, so they are taken from commands that have
// them.
void compileAsDirectCall(Tcl_Command command, Size least, Size most) {
    const char* lender = least == 1 && most == 1   ? "::tcl::info::body"
                         : least == 1 && most == 2 ? "::tcl::dict::keys"
                         : least == 2 && most > 2  ? "::tcl::binary::scan"
                                                   : nullptr;
    const Command* model =
        lender ? inner(Tcl_FindCommand(inner(command)->nsPtr->interp, lender, nullptr, TCL_GLOBAL_ONLY))
               : nullptr;
    if (model && model->cmdEpoch == 0 && !model->deleteProc) inner(command)->compileProc = model->compileProc;
}

// Also learns stringAdapter.
bool probeCommands(Tcl_Namespace* scratch) {
    CommandProc* nothing = [](void*, Tcl_Interp*, ArgCount, Tcl_Obj* const*) { return TCL_OK; };
    CommandProcs<void> procs{nothing, nothing, [](void*) {}};
    Tcl_Command made = detail::createCommand(inner(scratch)->interp, join({scratch->fullName, "::a"}).chars(),
                                             procs, scratch);
    if (!made) return false;
    const Command& theirs = *inner(made);
    stringAdapter = theirs.proc;
    const Command& ours = *inner(fast::addCommand(scratch, "b", procs, scratch));
    auto alike = [&](auto... fields) { return ((ours.*fields == theirs.*fields) && ...); };
    return alike(directProc, schedulingProc, procData, &Command::nsPtr, &Command::refCount,
                 &Command::cmdEpoch, &Command::compileProc, &Command::deleteProc, &Command::deleteData,
                 &Command::flags, &Command::importRefPtr, &Command::tracePtr) &&
           (theirs.clientData == &theirs || (!stringAdapter && !theirs.clientData));
}

} // namespace cloak::tcl::fast
