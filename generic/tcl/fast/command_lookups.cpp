#include "tcl/fast/command_lookups.h"

#include "tcl/internals.h"

namespace cloak::tcl::fast {
namespace {

// Carrying costs a little for every word, whether or not it runs.
constexpr std::size_t mostCarried = 32;

struct CachedLookup {
    Command* command;
    Namespace* ns;
    decltype(Namespace::nsId) serial;
    decltype(Namespace::cmdRefEpoch) epoch;
    decltype(Command::cmdEpoch) commandEpoch;
    decltype(Command::refCount) references;
};

const Tcl_ObjType* commandNameType;

CachedLookup* cachedLookupOf(const Tcl_Obj* word) {
    return word->typePtr == commandNameType ? static_cast<CachedLookup*>(word->internalRep.twoPtrValue.ptr1)
                                            : nullptr;
}

// Whether the command lies outside TOP. One that appears in a child namespace does not move TOP's epoch.
bool isOutside(const CachedLookup& cached, const Namespace* top, const Namespace* global) {
    if (cached.command->flags & CMD_DYING) return false;
    const Namespace* ns = cached.command->nsPtr;
    while (ns != global && ns && ns != top) ns = ns->parentPtr;
    return ns == global;
}

bool isLike(const Namespace& ns, const Namespace& model) {
    return ns.cmdTable.numEntries == 0 && ns.childTable.numEntries == 0 && ns.commandPathLength == 1 &&
           model.commandPathLength == 1 && ns.commandPathArray[0].nsPtr == model.commandPathArray[0].nsPtr &&
           !inner(ns.interp)->resolverPtr;
}

CommandLookups::Identity identify(Tcl_Namespace* ns) {
    return {ns, static_cast<std::size_t>(inner(ns)->nsId), inner(ns)->cmdRefEpoch};
}

} // namespace

void rememberCommand(Tcl_Obj* fullName, Tcl_Command command) {
    if (fullName->typePtr) return;
    inner(command)->refCount++;
    fullName->internalRep.twoPtrValue = {new (allocateForTcl<CachedLookup>()) CachedLookup{
                                             inner(command), nullptr, 0, 0, inner(command)->cmdEpoch, 1},
                                         nullptr};
    fullName->typePtr = commandNameType;
}

std::vector<Tcl_Obj*> commandWordsOf(const ByteCode& code) {
    std::vector<Tcl_Obj*> words;
    for (Size i = 0; i < code.numLitObjects && words.size() < mostCarried; ++i) {
        const CachedLookup* cached = cachedLookupOf(code.objArrayPtr[i]);
        if (cached && cached->ns == code.nsPtr) words.push_back(code.objArrayPtr[i]);
    }
    return words;
}

void carry(CommandLookups& lookups, Tcl_Namespace* ns, Tcl_Namespace* model) {
    using Identity = CommandLookups::Identity;
    Identity from = std::exchange(lookups.holder, identify(ns));
    Identity now = model && isLike(*inner(ns), *inner(model)) ? identify(model) : Identity{};
    Identity before = std::exchange(lookups.likeness, now);
    if (!now.ns || before.ns != now.ns || before.serial != now.serial || before.epoch != now.epoch) return;
    const Namespace* global = inner(inner(ns)->interp)->globalNsPtr;
    for (const Tcl_Obj* word : lookups.words) {
        CachedLookup* cached = cachedLookupOf(word);
        if (!cached || outer(cached->ns) != from.ns || cached->epoch != from.epoch ||
            static_cast<std::size_t>(cached->serial) != from.serial ||
            !isOutside(*cached, cached->ns, global)) {
            continue;
        }
        cached->ns = inner(ns);
        cached->serial = inner(ns)->nsId;
        cached->epoch = inner(ns)->cmdRefEpoch;
    }
}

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

// Also learns commandNameType.
bool probeLookups(Tcl_Namespace* scratch) {
    Namespace* ns = inner(scratch);
    Command* command = inner(Tcl_FindCommand(ns->interp, "a", scratch, TCL_NAMESPACE_ONLY));
    // Counts that differ from each other show that each is where it is thought to be.
    ns->cmdRefEpoch = 3;
    command->cmdEpoch = 2;
    Value word("a");
    Frame::push(ns->interp, scratch);
    Tcl_GetCommandFromObj(ns->interp, word);
    Frame::pop(ns->interp);
    commandNameType = word.get()->typePtr;
    const CachedLookup* cached = commandNameType ? cachedLookupOf(word) : nullptr;
    return cached && cached->command == command && cached->ns == ns && cached->serial == ns->nsId &&
           cached->epoch == 3 && cached->commandEpoch == 2 && cached->references == 1;
}

} // namespace cloak::tcl::fast
