#include "capi/foreign_method.h"

#include "dispatch/invoke.h"

namespace cloak::capi {
namespace {

Status endVisit(Tcl_Interp*, Status status, Object* object) {
    frameEnded(*object);
    return status;
}

} // namespace

ForeignMethod::ForeignMethod(Tcl_Interp* interp, Type type, void* data)
    : type_(type), data_(std::make_shared<OwnedData>(
                       interp, data, std::visit([](auto* any) { return any->deleteProc; }, type))) {}

Status ForeignMethod::invoke(const Call& call, Args args) {
    Tcl_Interp* interp = call.self->interp();
    Cloak_ObjectContext context = handle(&persistWithAccess(call));
    frameBegan(*call.self);
    tcl::then<endVisit>(interp, call.self);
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
