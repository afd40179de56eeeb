#include "features/own/own.h"

#include "features/own/events.h"

namespace cloak::own {
namespace {

struct KindSpec {
    const char* name;
    oo::Arity arity;
    Made (*make)(Ledger&, Args);
};

constexpr KindSpec channelKind{"channel", {1, 1, "channel"}, makeChannel};
constexpr KindSpec cleanupKind{"cleanup", {1, oo::any, "command ?arg ...?"}, makeCleanup};
constexpr KindSpec objectKind{"object", {1, 1, "name"}, makeObject};
constexpr KindSpec windowKind{"window", {1, 1, "path"}, makeWindow};

constexpr KindSpec ownedKinds[] = {
    {"after", {2, oo::any, "ms|idle method ?arg ...?"}, makeTimer},
    {"bind", {3, oo::any, "tag event method ?arg ...?"}, makeBinding},
    channelKind,
    cleanupKind,
    {"listen", {3, oo::any, "object name method ?arg ...?"}, makeTie},
    objectKind,
    {"trace", {3, oo::any, "variable operations method ?arg ...?"}, makeTrace},
    windowKind,
    {},
};
constexpr KindSpec scopedKinds[] = {channelKind, cleanupKind, objectKind, windowKind, {}};

// Null, with a message, unless ARGS name one of KINDS and suit it.
const KindSpec* chooseKind(Tcl_Interp* interp, Args args, const KindSpec* kinds) {
    int index = 0;
    if (Tcl_GetIndexFromObjStruct(interp, args[1], kinds, sizeof(KindSpec), "kind", 0, &index) != TCL_OK)
        return nullptr;
    if (kinds[index].arity.admits(args.size() - 2)) return &kinds[index];
    failUsage(interp, args, 2, kinds[index].arity.usage);
    return nullptr;
}

Status refuseOutsideMethod(Tcl_Interp* interp, const char* command) {
    return fail(interp, {"TCL", "OO", "CONTEXT_REQUIRED"},
                {command, " may only be called from inside a method"});
}

Status ownCommand(oo::Language& language, Tcl_Interp* interp, Args args) {
    const KindSpec* kind = chooseKind(interp, args, ownedKinds);
    if (!kind) return TCL_ERROR;
    const Call* call = currentCall(interp);
    if (!call) return refuseOutsideMethod(interp, "cloak::own");
    Made made = kind->make(Ledger::of(language.engine), args.from(2));
    if (!made.thing) return TCL_ERROR;
    Holdings::addTo(*call->self, made.thing, made.handle);
    return succeed(interp, made.handle);
}

Status scopedCommand(oo::Language& language, Tcl_Interp* interp, Args args) {
    const KindSpec* kind = args.size() == 2 ? &objectKind : chooseKind(interp, args, scopedKinds);
    if (!kind) return TCL_ERROR;
    if (!tcl::Frame::current(interp).hasLocals())
        return fail(interp, {"CLOAK", "SCOPED"},
                    {"cloak::scoped may only be called from inside a procedure or a method"});
    Ledger& ledger = Ledger::of(language.engine);
    Made made = kind->make(ledger, args.from(args.size() == 2 ? 1 : 2));
    if (!made.thing) return TCL_ERROR;
    Holdings::ofFrame(ledger).add(made.thing, made.handle);
    return succeed(interp, made.handle);
}

// Several traces, bindings or cleanups may read the same, and an object that was restored may remember
// another's tie. So one of those is meant if HANDLE is the very value that was returned for it, or else if it
// is the caller's newest. Only a caller that can own nothing is taken to mean anyone's.
Thing* thingMeant(Ledger& ledger, Tcl_Obj* handle) {
    Tcl_Interp* interp = ledger.engine.interp;
    const Call* call = currentCall(interp);
    auto frame = ledger.byFrame.find(tcl::Frame::current(interp).get());
    const Holdings* frames = frame == ledger.byFrame.end() ? nullptr : frame->second;
    Thing* callers = nullptr;
    Thing* anyones = nullptr;
    for (auto [each, end] = ledger.byHandle.equal_range(textOf(handle)); each != end; ++each) {
        Thing* thing = each->second;
        if (thing->handle() == handle) return thing;
        if (thing->owner() == frames || (call && thing->owner() == Holdings::of(*call->self)))
            callers = thing;
        if ((!call && !frames) || (thing->isUnique() && thing->kind != Thing::Kind::Listen)) anyones = thing;
    }
    return callers ? callers : anyones;
}

Status disownCommand(oo::Language& language, Tcl_Interp* interp, Args args) {
    Ledger& ledger = Ledger::of(language.engine);
    Tcl_Command command = Tcl_FindCommand(interp, textOf(args[1]).data(), nullptr, 0);
    if (auto found = ledger.byCommand.find(command ? tcl::originalOf(command) : nullptr);
        found != ledger.byCommand.end())
        found->second->forget();
    if (Thing* thing = thingMeant(ledger, args[1])) thing->forget();
    return succeed(interp, args[1]);
}

Status emitCommand(oo::Language&, Tcl_Interp* interp, Args args) {
    const Call* call = currentCall(interp);
    return call ? scheduleEmission(*call->self, args[1], args.from(2))
                : refuseOutsideMethod(interp, "cloak::emit");
}

constexpr oo::CommandSpec commands[] = {
    {"disown", {1, 1, "thing"}, disownCommand},
    {"emit", {1, oo::any, "name ?arg ...?"}, emitCommand},
    {"own", {1, oo::any, "kind ?arg ...?"}, ownCommand},
    {"scoped", {1, oo::any, "?kind? thing ?arg ...?"}, scopedCommand},
};

} // namespace

void install(oo::Language& language) {
    for (const oo::CommandSpec& spec : commands) language.create(spec);
}

std::vector<Value> objectsOwnedBy(const Object& owner) {
    std::vector<Value> names;
    const Holdings* holdings = Holdings::of(owner);
    if (!holdings) return names;
    for (const Thing& thing : holdings->things()) {
        if (thing.kind == Thing::Kind::Object && !thing.isGone())
            names.push_back(tcl::fullNameOf(thing.command()));
    }
    return names;
}

void giveTo(Object& owner, Object& object) {
    if (!owner.hasEnded && object.command()) Holdings::addTo(owner, thingFor(object.command()), nullptr);
}

} // namespace cloak::own
