#include "tcl/command_lookups.h"

#include "tcl/internals.h"

#include <atomic>

namespace cloak::tcl {
namespace {

// Carrying costs a little for every word, whether or not it runs.
constexpr std::size_t mostCarried = 32;

// What a command's name caches, which no header declares.
struct CachedLookup {
    Command* command;
    Namespace* ns;
    decltype(Namespace::nsId) serial;
    decltype(Namespace::cmdRefEpoch) epoch;
    decltype(Command::cmdEpoch) commandEpoch;
    decltype(Command::refCount) references;
};

// Null unless the probe succeeded.
std::atomic<const Tcl_ObjType*> commandNameType;

CachedLookup* cachedLookupOf(const Tcl_Obj* word) {
    bool isCommand = word->typePtr && word->typePtr == commandNameType.load(std::memory_order_relaxed);
    return isCommand ? static_cast<CachedLookup*>(word->internalRep.twoPtrValue.ptr1) : nullptr;
}

// A command that appears in a child namespace does not move its parent's epoch.
bool isBelow(const CachedLookup& cached, const Namespace* top) {
    if (cached.command->flags & CMD_DYING) return true;
    const Namespace* ns = cached.command->nsPtr;
    while (ns && ns != top) ns = ns->parentPtr;
    return ns != nullptr;
}

bool isLike(const Namespace& ns, const Namespace& model) {
    return ns.cmdTable.numEntries == 0 && ns.childTable.numEntries == 0 && ns.commandPathLength == 1 &&
           model.commandPathLength == 1 && ns.commandPathArray[0].nsPtr == model.commandPathArray[0].nsPtr &&
           !inner(ns.interp)->resolverPtr;
}

} // namespace

CommandLookups::Identity CommandLookups::identify(Tcl_Namespace* ns) {
    return {ns, static_cast<std::size_t>(inner(ns)->nsId), inner(ns)->cmdRefEpoch};
}

void CommandLookups::probe(Tcl_Interp* interp, Tcl_Namespace* ns) {
    Value word("namespace");
    Frame::push(interp, ns);
    Command* command = inner(Tcl_GetCommandFromObj(interp, word));
    Frame::pop(interp);
    if (!command) return;
    const auto* cached = static_cast<CachedLookup*>(word.get()->internalRep.twoPtrValue.ptr1);
    if (cached->command == command && cached->ns == inner(ns) && cached->serial == inner(ns)->nsId &&
        cached->epoch == inner(ns)->cmdRefEpoch && cached->epoch != 0 &&
        cached->commandEpoch == command->cmdEpoch && cached->references == 1) {
        commandNameType.store(word.get()->typePtr, std::memory_order_relaxed);
    }
}

void rememberCommand(Tcl_Obj* fullName, Tcl_Command command) {
    const Tcl_ObjType* type = commandNameType.load(std::memory_order_relaxed);
    if (!type || fullName->typePtr) return;
    inner(command)->refCount++;
    fullName->internalRep.twoPtrValue = {new (allocateForTcl<CachedLookup>()) CachedLookup{
                                             inner(command), nullptr, 0, 0, inner(command)->cmdEpoch, 1},
                                         nullptr};
    fullName->typePtr = type;
}

void CommandLookups::reset(const Procedure& procedure) {
    const ByteCode& code = *procedure.code();
    *this = {};
    for (Size i = 0; i < code.numLitObjects && words_.size() < mostCarried; ++i) {
        const CachedLookup* cached = cachedLookupOf(code.objArrayPtr[i]);
        if (cached && cached->ns == code.nsPtr && !isBelow(*cached, code.nsPtr))
            words_.push_back(code.objArrayPtr[i]);
    }
}

bool CommandLookups::isWorthCarryingTo(Tcl_Namespace* ns) const {
    return !words_.empty() && static_cast<std::size_t>(inner(ns)->nsId) != holder_.serial;
}

void CommandLookups::carryTo(Tcl_Namespace* ns, Tcl_Namespace* model) {
    Identity from = std::exchange(holder_, identify(ns));
    Identity before =
        std::exchange(model_, model && isLike(*inner(ns), *inner(model)) ? identify(model) : Identity{});
    if (!model_.ns || before.ns != model_.ns || before.serial != model_.serial ||
        before.epoch != model_.epoch)
        return;
    for (const Tcl_Obj* word : words_) {
        CachedLookup* cached = cachedLookupOf(word);
        if (!cached || outer(cached->ns) != from.ns || cached->epoch != from.epoch ||
            static_cast<std::size_t>(cached->serial) != from.serial) {
            continue;
        }
        cached->ns = inner(ns);
        cached->serial = inner(ns)->nsId;
        cached->epoch = inner(ns)->cmdRefEpoch;
    }
}

} // namespace cloak::tcl
