// Method-name mappers that are C functions.
#include "capi/boundary.h"

namespace cloak::capi {
namespace {

struct ForeignMapper final : Mapper {
    explicit ForeignMapper(Cloak_ObjectMapMethodNameProc* given) : proc(given) {}

    Status map(Object& object, Value& name, Ref<Class>& start) override {
        Tcl_Interp* interp = object.interp();
        Visit visit(&object);
        Value unshared(name.text());
        Cloak_Class first = nullptr;
        Status status = proc(interp, handle(&object), &first, unshared);
        if (status == TCL_ERROR || status == TCL_BREAK) return status;
        if (status != TCL_OK)
            return failMisuse(interp, {"a method name mapper returned code ", std::to_string(status)});
        name = unshared;
        start = inner(first);
        return TCL_OK;
    }

    Cloak_ObjectMapMethodNameProc* const proc;
};

} // namespace

extern "C" {

Cloak_ObjectMapMethodNameProc* Cloak_ObjectGetMethodNameMapper(Cloak_Object object) noexcept {
    const auto* mapper = dynamic_cast<const ForeignMapper*>(inner(object)->mapper());
    return mapper ? mapper->proc : nullptr;
}

void Cloak_ObjectSetMethodNameMapper(Cloak_Object object, Cloak_ObjectMapMethodNameProc* mapper) noexcept {
    Object& mapped = *inner(object);
    if (mapped.isDestroyed() || (!mapper && !mapped.mapper())) return;
    mapped.setMapper(mapper ? make<ForeignMapper>(mapper) : nullptr);
}

} // extern "C"
} // namespace cloak::capi
