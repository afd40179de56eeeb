#include "dispatch/script_method.h"

#include "dispatch/invoke.h"
#include "dispatch/refusal.h"
#include "model/definition_notes.h"
#include "model/lifetime.h"

namespace cloak {
namespace {

Tcl_Obj* describeMethod(const Method& method) { return Tcl_DuplicateObj(displayNameOf(method)); }

Tcl_Obj* describeDeclarer(const Method& method) { return method.declarer().owner().name(); }

void traceError(Tcl_Interp* interp, Tcl_Obj*) noexcept {
    const Call& call = *currentCall(interp);
    call.method().declarer().family().dialect->traceError(call);
}

void endFrame(Call& call) {
    Object& self = *call.self;
    call.chain->release();
    Dispatcher& dispatcher = Dispatcher::of(self.engine());
    dispatcher.takeBack(&call);
    dispatcher.passingAnswers.withdraw();
    frameEnded(self);
}

} // namespace

void notePlaceOf(const Method& method, Scope& scope, Text name) {
    const auto* script = dynamic_cast<const ScriptMethod*>(&method);
    if (!script || !script->procedure().place())
        DefinitionNotes::add(scope, DefinitionNotes::About::Method, name);
}

Value displayNameOf(const Method& method) {
    if (method.name()) return method.name()->value();
    if (method.role() == Method::Role::ClassProc) return Value("<initialise>");
    return Value(method.role() == Method::Role::Constructor ? "<constructor>" : "<destructor>");
}

Ref<ScriptMethod> ScriptMethod::create(Tcl_Interp* interp, Tcl_Obj* parameters, Tcl_Obj* body,
                                       Size wordsAfter) {
    std::unique_ptr<tcl::Procedure> procedure =
        tcl::Procedure::create(interp, parameters, body, tcl::placeOfWord(interp, body, wordsAfter));
    return procedure ? make<ScriptMethod>(std::move(procedure)) : nullptr;
}

Ref<Method> ScriptMethod::clone(Tcl_Interp* interp) const {
    std::unique_ptr<tcl::Procedure> procedure = procedure_->clone(interp);
    return procedure ? make<ScriptMethod>(std::move(procedure)) : nullptr;
}

void ScriptMethod::declared() {
    Scope& scope = declarer();
    engine_ = &scope.engine();
    Class& family = scope.family();
    if (!family.dialect->rules.namespaceIsInside) myUse_ = myUseIn(procedure_->source());
    // A body that hands "my" on needs that word to mean its object when the frame has gone.
    bool staysInClass =
        scope.level() == Scope::Level::Instances && family.home == Home::Class && myUse_ != MyUse::HandsOn;
    host_ = role() == Role::ClassProc || staysInClass ? &scope.owner() : nullptr;

    if (role() != Role::ClassProc) procedure_->offerHiddenLocal();

    Method& self = *this;
    procedure_->describe(tcl::Procedure::detail<describeMethod>("method", self),
                         tcl::Procedure::detail<describeDeclarer>(
                             scope.level() == Scope::Level::Own ? "object" : "class", self));
}

Status ScriptMethod::prepare(Tcl_Namespace* ns) {
    shortcut_ = nullptr;
    if (!procedure_->adoptNamespace(engine_->interp, ns)) {
        Dispatcher& dispatcher = Dispatcher::of(*engine_);
        const ScriptMethod* outer = std::exchange(dispatcher.compiling, this);
        Status status = procedure_->compile(engine_->interp, ns);
        dispatcher.compiling = outer;
        if (status != TCL_OK) return status;
        if (myUse_ == MyUse::Calls) dispatcher.sharedMyWord.bindIn(engine_->interp, *procedure_);
        if (!host_) lookups_.reset(*procedure_);
    }
    bindings_.rebuild(*procedure_, *this);
    shortcut_ = Shortcut::of(*procedure_, ns, bindings_);
    return TCL_OK;
}

Status ScriptMethod::invoke(const Call& call, Args args) {
    Object& home = host_ ? *host_ : *call.self;
    if (!home.ns() || home.isDestroyed() || call.self->isDestroyed()) return invokeHomeless(call, args);
    return run(call, home.ns(), args);
}

Status ScriptMethod::invokeHomeless(const Call& call, Args args) {
    Object& self = *call.self;
    Tcl_Interp* interp = engine_->interp;
    if (self.isDestroyed() && !declarer().family().dialect->rules.callsOutliveObject) {
        // No script runs on what is left of the object, though a method of another kind further on may.
        Call rest = call;
        while (rest.hasNext() && dynamic_cast<ScriptMethod*>(rest.step[1].method.get())) ++rest.step;
        return invokeNext(rest, args, call.skip);
    }
    if (self.isBuried()) return refuseDeletedObject(interp);
    if (host_ && (host_->isDestroyed() || !host_->ns())) {
        return fail(interp, {"CLOAK", "DELETED"},
                    {"can't call \"", displayNameOf(*this), "\": its class has been deleted"});
    }
    Tcl_Namespace* ns = host_ ? host_->ns() : ensureNamespace(self);
    return ns ? run(call, ns, args) : TCL_ERROR;
}

Status ScriptMethod::run(const Call& call, Tcl_Namespace* ns, Args args) {
    Tcl_Interp* interp = engine_->interp;
    Object& self = *call.self;
    if (!procedure_->adoptNamespace(interp, ns) || !bindings_.areCurrent(declarer(), *engine_)) {
        if (prepare(ns) != TCL_OK) return TCL_ERROR;
    }
    const BoundMembers members = bindings_.in(self, *call.step);

    Dispatcher& dispatcher = Dispatcher::of(*engine_);
    if (!procedure_->accepts(args.size() - call.skip)) {
        Status status = declarer().family().dialect->refuseArguments(call, args);
        if (status != TCL_CONTINUE) return status;
    } else if (shortcut_ && shortcut_->run(interp, members, args.from(call.skip))) {
        return TCL_OK;
    }

    lookups_.carryTo(ns, dispatcher.model);
    Call* running = dispatcher.lend(call);
    call.chain->retain();
    frameBegan(self);
    if (procedure_->enter<endFrame>(interp, ns, *running, args, call.skip, traceError) != TCL_OK)
        return TCL_ERROR;
    if (procedure_->hiddenLocal() >= 0)
        tcl::linkCompiledLocal(interp, procedure_->hiddenLocal(), currentName(self));
    members.link(interp);
    bindings_.linkSupplied(interp);
    return TCL_OK;
}

} // namespace cloak
