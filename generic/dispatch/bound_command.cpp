#include "dispatch/bound_command.h"

#include "dispatch/dispatcher.h"

#include <algorithm>

namespace cloak {

Tcl_Command BoundCommand::install(std::unique_ptr<BoundCommand> bound, tcl::CommandPlace place) {
    Object& owner = *bound->object;
    if (owner.isDestroyed()) return nullptr;
    bound->command_ = tcl::addCommand(place.ns, place.tail, tcl::procsOf<handle, deleted>(), *bound);
    if (!bound->command_) return nullptr;
    owner.ensureExtras().commands.push_back(bound->command_);
    return bound.release()->command_;
}

BoundCommand* BoundCommand::of(Tcl_Command command) {
    return tcl::ownerOf(command, tcl::procsOf<handle, deleted>());
}

void BoundCommand::deleted(BoundCommand& bound) {
    std::unique_ptr<BoundCommand> owned(&bound);
    Engine& engine = bound.object->engine();
    if (bound.callbackName && !bound.object->isAlive() && !Tcl_InterpDeleted(engine.interp)) {
        Dispatcher::of(engine).lostCallbacks.add(bound.callbackName.text(), bound.object->name());
        watchAbsoluteNames(engine);
    }
    Object::Extras& extras = *bound.object->extras();
    std::vector<Tcl_Command>& commands = extras.commands;
    commands.erase(std::remove(commands.begin(), commands.end(), bound.command_), commands.end());
    if (extras.my != bound.command_) return;

    extras.my = nullptr;
    for (;;) {
        auto next = std::find_if(commands.begin(), commands.end(),
                                 [](Tcl_Command each) { return of(each)->dependsOnMy(); });
        if (next == commands.end()) return;
        Tcl_Command dependent = *next;
        commands.erase(next);
        Tcl_DeleteCommandFromToken(bound.object->interp(), dependent);
    }
}

} // namespace cloak
