#include "dispatch/redefinition.h"

#include "dispatch/dispatcher.h"

namespace cloak {

Reloading* Reloading::of(const Engine& engine) { return Dispatcher::of(engine).reloading; }

void Reloading::setCurrent(Engine& engine, Reloading* reloading) {
    Dispatcher::of(engine).reloading = reloading;
}

} // namespace cloak
