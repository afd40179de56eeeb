#include "itcl/procedures.h"

#include "dispatch/invoke.h"
#include "dispatch/refusal.h"
#include "itcl/builtins.h"
#include "itcl/lookups.h"

namespace cloak::itcl {
namespace {

Status leaveProcedure(Tcl_Interp* interp, Status status, Object* self) {
    tcl::Frame::popWithLocals(interp);
    frameEnded(*self);
    return status;
}

// An embedding program's procedure, which is a command. It runs in a frame in which members have their plain
// names.
class Registered final : public Method {
public:
    explicit Registered(Value command) : command_(std::move(command)) {}

    Status invoke(const Call& call, Args args) override {
        Tcl_Interp* interp = engine().interp;
        Tcl_Command command = Tcl_FindCommand(interp, command_.chars(), nullptr, TCL_LEAVE_ERR_MSG);
        if (!command) return TCL_ERROR;
        Object& cls = declarer().owner();
        if (cls.isDestroyed() || !cls.ns() || call.self->isBuried()) return refuseDeletedObject(interp);
        auto& kept = const_cast<Call&>(persist(call));
        frameBegan(*call.self);
        tcl::Frame::pushWithLocals(interp, cls.ns(), kept);
        tcl::then<leaveProcedure>(interp, call.self);
        Tcl_Obj* first = name()->value();
        return tcl::scheduleInPlace(interp, command,
                                    tcl::spliceUntilDone(interp, {&first, 1}, args.from(call.skip)));
    }
    std::string_view typeName() const override { return "registered"; }
    Ref<Method> clone(Tcl_Interp*) const override { return make<Registered>(command_); }

private:
    const Value command_;
};

} // namespace

Ref<Method> procedureCalled(Language& language, const Value& body) {
    if (Ref<Method> builtin = builtinCalled(body.text())) return builtin;
    std::string_view name = body.text().substr(1);
    if (auto found = language.procedures.find(name); found != language.procedures.end())
        return make<NativeMethod>("builtin", found->second);
    Value command = join({language.procedureNamespace, "::", name});
    if (Tcl_FindCommand(language.engine.interp, command.chars(), nullptr, 0))
        return make<Registered>(command);
    fail(language.engine.interp, {"CLOAK", "ITCL", "PROCEDURE", name},
         {"no registered C procedure with name \"", name, "\""});
    return nullptr;
}

} // namespace cloak::itcl
