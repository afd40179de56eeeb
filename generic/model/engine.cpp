#include "model/engine.h"

#include "model/class.h"
#include "model/lifetime.h"

namespace cloak {
namespace {

constexpr const char* engineKey = "cloak";

} // namespace

Engine::Engine(Tcl_Interp* owner, const Hooks& given) : interp(owner), hooks(given) {
    voidClass = Object::allocateVoidClass(*this);
}

Engine::~Engine() { voidClass->object.setClass(nullptr); }

Engine& Engine::create(Tcl_Interp* interp, const Hooks& hooks) {
    auto* engine = new Engine(interp, hooks);
    Tcl_SetAssocData(
        interp, engineKey, [](void* data, Tcl_Interp*) { static_cast<Engine*>(data)->close(); }, engine);
    return *engine;
}

Engine* Engine::of(Tcl_Interp* interp) {
    return static_cast<Engine*>(Tcl_GetAssocData(interp, engineKey, nullptr));
}

// By now Tcl has deleted every command, and so every object has been destroyed.
void Engine::close() {
    attachments.clear();
    rootClass = nullptr;
    rootMetaclass = nullptr;
    closed_ = true;
    if (counts.objects == 0) delete this;
}

void Engine::objectFreed() {
    if (--counts.objects == 0 && closed_) delete this;
}

} // namespace cloak
