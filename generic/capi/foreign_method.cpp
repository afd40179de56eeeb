#include "capi/foreign_method.h"

namespace cloak::capi {

ForeignMethod::ForeignMethod(Tcl_Interp* interp, Type type, void* data)
    : type_(type), data_(std::make_shared<OwnedData>(
                       interp, data, std::visit([](auto* any) { return any->deleteProc; }, type))) {}

// Makes CALL last, and lends its access to the current frame, until what is scheduled next has finished.
const Call& ForeignMethod::begin(const Call& call) {
    Engine& engine = call.self->engine();
    Running* running = spare_ ? spare_.release() : new Running;
    running->kept = call;
    running->call = &running->kept;
    running->fiber = tcl::currentFiber(engine.interp);
    running->frame = tcl::Frame::current(engine.interp);
    engine.framelessCalls.prepend(*running);
    call.chain->retain();
    call.self->retain();
    frameBegan(*call.self);
    tcl::then<end>(engine.interp, running);
    return running->kept;
}

Status ForeignMethod::end(Tcl_Interp*, Status status, Running* running) {
    Call call = running->kept;
    running->unlink();
    static_cast<ForeignMethod&>(call.method()).spare_.reset(running);
    call.chain->release();
    frameEnded(*call.self);
    call.self->release();
    return status;
}

Status ForeignMethod::invoke(const Call& call, Args args) {
    Tcl_Interp* interp = data_->interp();
    Cloak_ObjectContext context = handle(&begin(call));
    if (const auto* wide = std::get_if<const Cloak_MethodType2*>(&type_))
        return (*wide)->callProc(data(), interp, context, args.size(), args.begin());

    auto count = static_cast<int>(args.size());
    if (count != args.size())
        return fail(interp, {"TCL", "LIMIT", "ARGUMENTS"}, {"too many arguments for this method"});
    return std::get<const Cloak_MethodType*>(type_)->callProc(data(), interp, context, count, args.begin());
}

std::string_view ForeignMethod::typeName() const {
    const char* name = std::visit([](auto* any) { return any->name; }, type_);
    return name ? name : "";
}

Ref<Method> ForeignMethod::clone(Tcl_Interp* interp) const {
    // The clone procedure may delete this method.
    Type type = type_;
    std::shared_ptr<OwnedData> data = data_;
    std::optional<void*> cloned = data->cloneWith(std::visit([](auto* any) { return any->cloneProc; }, type));
    return cloned ? make<ForeignMethod>(interp, type, *cloned) : nullptr;
}

} // namespace cloak::capi
