#include "model/lifetime.h"

#include "model/lifetime_steps.h"
#include "model/linearise.h"

namespace cloak {
namespace {

// Deleting a namespace or a command from a destructor nests on the C stack. Past this depth an object's
// teardown waits for the outermost one to finish, so that a chain of objects that own each other can be of
// any length.
constexpr unsigned deepestTeardown = 100;

class Teardown {
public:
    explicit Teardown(Engine& engine) : engine_(engine) { ++engine_.teardownDepth; }
    Teardown(const Teardown&) = delete;
    Teardown& operator=(const Teardown&) = delete;
    ~Teardown() {
        while (engine_.teardownDepth == 1 && !engine_.putOff.empty()) {
            Ref<Object> waiting = std::move(engine_.putOff.back());
            engine_.putOff.pop_back();
            destroy(*waiting);
        }
        --engine_.teardownDepth;
    }

private:
    Engine& engine_;
};

// Returns whether it was put off.
bool destroyOrPutOff(Object& object) {
    if (!object.isAlive()) return false;
    bool isTooDeep = object.engine().teardownDepth >= deepestTeardown;
    if (isTooDeep) {
        object.engine().putOff.emplace_back(object);
    } else {
        destroy(object);
    }
    return isTooDeep;
}

void runDestructors(Object& object) {
    Tcl_Interp* interp = object.interp();
    if (object.isDestructed || Tcl_InterpDeleted(interp)) return;
    object.isDestructed = true;
    if (!object.cls().dialect->hasDestructors(object)) return;
    SavedResult saved(interp);
    tcl::forgetRewrittenUsage(interp);
    Status status = tcl::runNow(interp, [&] { return object.cls().dialect->destruct(object); });
    if (status != TCL_OK && !Tcl_InterpDeleted(interp)) Tcl_BackgroundException(interp, status);
}

// What an object holds must go even if its constructor ran out of stack, or its coroutine is being deleted.
void announceEnd(Object& object) {
    if (Tcl_InterpDeleted(object.interp())) return;
    tcl::LastChance chance(object.interp());
    object.extras()->attachments.announceEnd();
}

Object* takeDependent(Class& cls) {
    if (Edge* edge = cls.classesMixing.takeLast()) return &edge->from.owner();
    if (Edge* edge = cls.subclasses.takeLast()) return &edge->from.owner();
    if (Edge* edge = cls.objectsMixing.takeLast()) return &edge->from.owner();
    return cls.instances.takeLast();
}

void destroyDependents(Class& root) {
    std::vector<Ref<Class>> pending{root};
    while (!pending.empty()) {
        Ref<Class> cls = pending.back();
        Ref<Object> dependent = takeDependent(*cls);
        if (!dependent) {
            pending.pop_back();
            if (cls.get() != &root) Lifetime::dismantle(cls->object);
        } else if (dependent->isAlive() && dependent.get() != &root.object) {
            dependent->stage = Object::Stage::Dying;
            if (Class* inner = dependent->asClass()) {
                pending.emplace_back(inner);
            } else {
                Lifetime::dismantle(*dependent);
            }
        }
    }
}

Status finishDestruction(Tcl_Interp* interp, Status status, Object* object) {
    destroy(*object);
    object->release();
    return status == TCL_OK ? succeed(interp) : status;
}

Status refuseCall(Object&, Tcl_Interp* interp, Args args) {
    if (args.size() < 2) return failUsage(interp, args, 1, "method ?arg ...?");
    return refuseWithoutMethods(interp, args[1]);
}

void deleteCommands(Object& object, Object::Extras& extras) {
    while (!extras.commands.empty()) {
        Tcl_Command command = extras.commands.back();
        extras.commands.pop_back();
        Tcl_DeleteCommandFromToken(object.interp(), command);
    }
}

void dismantleExtras(Object& object, Object::Extras& extras) {
    object.setMapper(nullptr);
    if (extras.own) extras.own->clear();
    if (extras.cls) {
        extras.cls->dissolve();
        object.setClass(object.engine().voidClass.get());
    }
    object.forgetCache();
}

Tcl_Var nameVariable(Object& object) {
    std::optional<std::uint32_t> slot = object.layout().nameSlot();
    return slot ? object.slot(*slot).variable() : nullptr;
}

void refreshNameVariable(Object& object) {
    if (!object.followsRenames) return;
    Tcl_Obj* name = object.name();
    if (Tcl_Var variable = nameVariable(object)) tcl::writeUntraced(variable, name);
}

} // namespace

// As in TclOO, the object goes while its command is being deleted, so the last of its parts still find that.
void Lifetime::dismantle(Object& object) {
    runDestructors(object);
    object.hasEnded = true;
    if (object.extras_) announceEnd(object);
    bool keepsCommand = !object.cls().dialect->rules.callsOutliveObject && !object.namespaceIsDoomed_;
    object.goesWithCommand_ = keepsCommand;
    if (object.command_ && !(keepsCommand && object.commandIsGoing_))
        Tcl_DeleteCommandFromToken(object.interp(), object.command_);
    if (!object.isDestroyed()) takeApart(object);
}

void Lifetime::takeApart(Object& object) {
    if (object.command_ && object.commandIsGoing_ && object.goesWithCommand_)
        tcl::setHandler<refuseCall>(object.command_);
    object.command_ = nullptr;
    object.stage = Object::Stage::Destroyed;
    object.unlink();
    if (object.extras_) deleteCommands(object, *object.extras_);
    object.forgetName();
    if (object.frames > 0) refreshNameVariable(object);
    if (object.extras_) dismantleExtras(object, *object.extras_);

    Tcl_Namespace* ns = object.ns_;
    if (ns) tcl::invalidateCommandLookups(ns);
    // Bodies that run elsewhere do not keep this namespace alive, and still need the variables in it.
    if (ns && object.isBare_ && object.frames > 0) {
        tcl::pin(ns);
        object.namespaceIsPinned_ = true;
    }
    // Deleting the namespace can end the last frame, by deleting a coroutine.
    frameBegan(object);
    if (object.frames == 1) releaseSlots(object);
    if (object.ns_ && !object.namespaceIsDoomed_) tcl::deleteQuietly(object.ns_);
    frameEnded(object);
}

void Lifetime::releaseSlots(Object& object) {
    std::uint32_t index = 0;
    for (const Layout::Entry& entry : object.layout().entries()) {
        object.slot(index++).clear(object.interp(), entry.storage->value());
    }
}

void Lifetime::bury(Object& object) {
    // From here on no body can start on the object, so this happens once.
    object.frames = Object::buried;
    releaseSlots(object);
    if (object.namespaceIsPinned_) tcl::unpin(object.ns_);
    if (object.extras_) object.extras_->attachments.clear();
    object.forgetCache();
    object.release();
}

void Lifetime::commandDeleted(Object& object) {
    Ref<Object> held = object;
    object.release();
    object.commandIsGoing_ = true;
    if (object.goesWithCommand_ && !object.isDestroyed()) return takeApart(object);
    bool isPutOff = destroyOrPutOff(object);
    if (isPutOff) object.name();
    object.command_ = nullptr;
    if (!isPutOff) object.forgetName();
}

void Lifetime::namespaceDoomed(Object& object) {
    object.namespaceIsDoomed_ = true;
    Ref<Object> held = object;
    destroyOrPutOff(object);
    if (object.ns_ && !tcl::isInUse(object.ns_))
        object.ensureExtras().pinnedParent = tcl::pinParent(object.ns_);
}

void Lifetime::namespaceGone(Object& object) {
    Tcl_Namespace* parent = object.extras_ ? object.extras_->pinnedParent : nullptr;
    object.ns_ = nullptr;
    object.release();
    if (parent) tcl::unpin(parent);
}

void destroy(Object& object) {
    if (!object.isAlive()) return;
    Ref<Object> held = object;
    Teardown teardown(object.engine());
    object.stage = Object::Stage::Dying;
    if (Class* cls = object.asClass()) destroyDependents(*cls);
    Lifetime::dismantle(object);
}

Status scheduleDestruction(Object& object, Status status) {
    // A class's instances go before what it holds.
    bool maySchedule = object.extras() && !object.asClass() && !object.hasEnded;
    Attachment* ending = maySchedule ? object.extras()->attachments.wantingToScheduleEnd() : nullptr;
    object.retain();
    if (!ending) return finishDestruction(object.interp(), status, &object);
    object.hasEnded = true;
    tcl::then<finishDestruction>(object.interp(), &object);
    return ending->scheduleEnd(status);
}

Status refuseWithoutMethods(Tcl_Interp* interp, Tcl_Obj* method) {
    return fail(interp, {"TCL", "LOOKUP", "METHOD", method},
                {"impossible to invoke method \"", method, "\": no defined method or unknown method"});
}

void changeClass(Object& object, Class& cls) {
    Ref<Object> held = object;
    bool shouldBeClass = cls.isMetaclass();
    object.setClass(&cls);
    if (object.ns()) tcl::invalidateCommandLookups(object.ns());
    Class* was = object.asClass();
    if (shouldBeClass && !was && object.isAlive()) Lifetime::startClass(object);
    if (shouldBeClass || !was || was->isDissolving) return;

    Teardown teardown(object.engine());
    was->isDissolving = true;
    if (Scope* own = object.ownScope()) {
        Classes others;
        for (const auto& edge : own->mixins()) {
            if (!reaches(*edge->to, *was)) others.push_back(edge->to);
        }
        own->setMixins(others);
    }
    destroyDependents(*was);
    was->dissolve();
    was->isDissolving = false;
    object.stopBeingClass();
    object.forgetCache();
    // Its new class may have been one of its own subclasses.
    if (!object.cls().object.isAlive()) destroy(object);
}

void frameEnded(Object& object) {
    if (--object.frames == 0 && object.isDestroyed()) Lifetime::bury(object);
}

void followRenames(Object& object) {
    if (!object.followsRenames && object.command()) {
        tcl::watchRenames<refreshNameVariable>(object.command(), object);
        Tcl_Var variable = nameVariable(object);
        if (variable && tcl::isPlainlyWritable(variable))
            tcl::forbidWrites<refreshNameVariable>(object.interp(), variable, object);
    }
    object.followsRenames = true;
    refreshNameVariable(object);
}

Tcl_Var currentName(Object& object) {
    followRenames(object);
    return object.nameSlot().variable();
}

void commandDeleted(Object& object) { Lifetime::commandDeleted(object); }

void namespaceDoomed(Object& object) { Lifetime::namespaceDoomed(object); }

void namespaceGone(Object& object) { Lifetime::namespaceGone(object); }

} // namespace cloak
