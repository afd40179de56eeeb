// Call frames that C code gives an object. To the rest of the engine one is the frame of a method, alone on
// its chain, so "my", "self", member variables and access all work in it with no special case.
#include "capi/boundary.h"

#include "dispatch/shape.h"

namespace cloak::capi {
namespace {

struct FrameMethod final : Method {
    Status invoke(const Call&, Args) override { return TCL_OK; }
    std::string_view typeName() const override { return "frame"; }
    Ref<Method> clone(Tcl_Interp*) const override { return make<FrameMethod>(); }
};

struct ObjectFrame : Call {
    ObjectFrame(Object& object, Scope& scope)
        : Call(), visit(&object),
          held(declareAlone(*make<FrameMethod>(), scope, object.engine().names.intern("<frame>"),
                            Visibility::Private, Method::Role::Ordinary)) {
        self = &object;
        chain = held.get();
        step = chain->target();
    }

    Visit visit;
    Ref<Chain> held;
};

Tcl_Namespace* namespaceFor(Object& object, Class* cls) {
    bool runsInClass = cls && scopeOfNamespace(cls->object) && cls->object.ns();
    return runsInClass ? cls->object.ns() : ensureNamespace(object);
}

} // namespace

extern "C" {

int Cloak_PushCallFrameObject(Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls) noexcept {
    Object& self = *inner(object);
    if (self.isDestroyed()) return failDeleted(interp, "object");
    Scope& scope = cls ? inner(cls)->members : self.ensureOwnScope();
    if (cls && !Shape::of(self).contains(scope)) {
        return fail(interp, {"CLOAK", "NOT_INSTANCE"},
                    {"\"", self.name(), "\" is not an instance of \"", scope.owner().name(), "\""});
    }
    Tcl_Namespace* ns = namespaceFor(self, inner(cls));
    if (!ns) return TCL_ERROR;
    tcl::Frame::pushWithLocals<Call>(interp, ns, *std::make_unique<ObjectFrame>(self, scope).release());
    return TCL_OK;
}

int Cloak_PopCallFrameObject(Tcl_Interp* interp) noexcept {
    const Call* call = currentCall(interp);
    if (!call || !dynamic_cast<FrameMethod*>(&call->method()) ||
        !tcl::Frame::current(interp).isNewest(interp))
        return failMisuse(interp, {"the current frame was not pushed by Cloak_PushCallFrameObject"});
    SavedResult saved(interp);
    tcl::Frame::popWithLocals(interp);
    delete static_cast<const ObjectFrame*>(call);
    return TCL_OK;
}

Cloak_Object Cloak_GetCallFrameObject(Tcl_Interp* interp) noexcept {
    const Call* call = currentCall(interp);
    return handle(call && call->hasReceiver() ? call->self : nullptr);
}

} // extern "C"
} // namespace cloak::capi
