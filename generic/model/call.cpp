#include "model/call.h"

namespace cloak {
namespace {

const Call* framelessCallIn(Engine& engine, tcl::Frame frame) {
    for (const FramelessCall& running : engine.framelessCalls) {
        if (running.fiber == tcl::currentFiber(engine.interp))
            return running.frame == frame ? running.call : nullptr;
    }
    return nullptr;
}

} // namespace

Scope* scopeOfNamespace(const Object& owner) {
    Class* cls = owner.asClass();
    return cls && cls->dialect->rules.namespaceIsInside ? &cls->members : nullptr;
}

Scope* currentCaller(Engine& engine) {
    tcl::Frame frame = tcl::Frame::current(engine.interp);
    const Call* call = framelessCallIn(engine, frame);
    if (!call) call = frame.context<Call>();
    if (call) return &call->method().accessScope();
    if (frame.isNativeMethod() && engine.outsideCaller) return engine.outsideCaller(engine, frame);
    Object* owner = objectOf(engine, frame.ns());
    return owner ? scopeOfNamespace(*owner) : nullptr;
}

} // namespace cloak
