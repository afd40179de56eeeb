// Commands that an extension has registered. One real command in the class's namespace stands for all the
// registrations of a name, and is found as a member's command is. Tcl caches what a name resolves to, so the
// choice among them, and the check, are made at each call.
#include "capi/registry.h"

#include "dispatch/refusal.h"

namespace cloak::capi {
namespace {

struct RegisteredCommand : Registration {
    RegisteredCommand(Cloak_CommandProc* run, Cloak_CheckProc* given, OwnedData owned)
        : Registration(given, std::move(owned)), proc(run) {}

    Cloak_CommandProc* const proc;
};

using Commands = Registry<RegisteredCommand>;

struct Gateway {
    Ref<Class> cls;
    Ref<Name> name;
};

Status callThrough(Gateway& gateway, Tcl_Interp* interp, Args args);

void gatewayDeleted(Gateway& gateway) {
    std::unique_ptr<Gateway> owned(&gateway);
    gateway.cls->members.setCommand(*gateway.name, nullptr);
    Commands::forget(*gateway.cls, *gateway.name);
}

constexpr auto gatewayProcs = tcl::procsOf<callThrough, gatewayDeleted>();

// With nothing registered for this object, the name means what it would have meant anyway.
Status callOrdinary(Tcl_Interp* interp, const Name& name, Args args) {
    const char* tail = name.text().data();
    for (Tcl_Namespace* ns : {Tcl_GetCurrentNamespace(interp), Tcl_GetGlobalNamespace(interp)}) {
        Tcl_Command command = tcl::findOrdinaryCommand(ns, tail);
        if (command && !tcl::ownerOf(command, gatewayProcs) && !isQualified(textOf(args[0])))
            return tcl::scheduleInPlace(interp, command, args);
    }
    return refuseMissingCommand(interp, args[0]);
}

Status callThrough(Gateway& gateway, Tcl_Interp* interp, Args args) {
    Ref<Name> name = gateway.name;
    Object* object = inner(Cloak_GetCallFrameObject(interp));
    Commands::Held found = Commands::find(*gateway.cls, *name, object);
    if (!found) return callOrdinary(interp, *name, args);
    tcl::thenRun(interp, [found](Status status) { return status; });
    if (found->admit(currentCaller(gateway.cls->engine), object, *name) != TCL_OK) return TCL_ERROR;
    Tcl_ResetResult(interp);
    return found->proc(found->data.get(), interp, handle(object), args.size(), args.begin());
}

Status ensureGateway(Class& cls, const Ref<Name>& name) {
    if (Commands::knows(cls, *name)) return TCL_OK;
    const char* tail = name->text().data();
    auto gateway = std::make_unique<Gateway>(Gateway{cls, name});
    bool hasRoom = cls.object.ns() && !cls.members.command(*name);
    Tcl_Command command = hasRoom ? tcl::addCommand(cls.object.ns(), tail, gatewayProcs, *gateway) : nullptr;
    if (!command) {
        return fail(cls.engine.interp, {"CLOAK", "COMMAND", tail},
                    {"can't register \"", tail, "\": the class already has a command of that name"});
    }
    cls.members.setCommand(*gateway.release()->name, command);
    tcl::invalidateCompiledCode(cls.engine.interp);
    return TCL_OK;
}

} // namespace

extern "C" {

int Cloak_RegisterCommand(Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Tcl_Obj* name,
                          Cloak_CommandProc* proc, Cloak_CheckProc* check, void* clientData,
                          Cloak_DeleteProc* deleteProc) noexcept {
    OwnedData data(interp, clientData, deleteProc);
    Class& owner = *inner(cls);
    if (!acceptsRegistrations(owner, inner(object))) return TCL_ERROR;
    if (!proc || isQualified(textOf(name)))
        return failMisuse(interp,
                          {"can't register \"", name, "\": it needs a procedure and an unqualified name"});
    Ref<Name> key = owner.engine.names.intern(name);
    if (ensureGateway(owner, key) != TCL_OK) return TCL_ERROR;
    Commands::add(owner, key, inner(object),
                  std::make_shared<RegisteredCommand>(proc, check, std::move(data)));
    return TCL_OK;
}

int Cloak_UnregisterCommand(Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls,
                            Tcl_Obj* name) noexcept {
    Class& owner = *inner(cls);
    Ref<Name> key = owner.engine.names.intern(name);
    Commands::Held taken = Commands::take(owner, *key, inner(object));
    if (!taken) return failUnregistered(interp, "command", name);
    if (!Commands::knows(owner, *key)) Tcl_DeleteCommandFromToken(interp, owner.members.command(*key));
    return TCL_OK;
}

} // extern "C"
} // namespace cloak::capi
