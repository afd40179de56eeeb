// A further command that belongs to an object, and is deleted with it.
#pragma once

#include "model/object.h"

namespace cloak {

class BoundCommand {
public:
    explicit BoundCommand(Object& owner) : object(owner) {}
    BoundCommand(const BoundCommand&) = delete;
    BoundCommand& operator=(const BoundCommand&) = delete;
    virtual ~BoundCommand() = default;

    // Null if the place is taken or the object has been destroyed. Runs no script.
    static Tcl_Command install(std::unique_ptr<BoundCommand> bound, tcl::CommandPlace place);

    // Null if COMMAND is of any other kind.
    static BoundCommand* of(Tcl_Command command);

    virtual Status run(Args args) = 0;

    // What "info cmdtype" calls it.
    virtual const char* typeName() const = 0;

    // Whether it also goes when the object's "my" does.
    virtual bool dependsOnMy() const { return false; }

    const Ref<Object> object;
    // The name under which it has been given out in callbacks, if it has.
    Value callbackName;

private:
    static Status handle(BoundCommand& bound, Tcl_Interp*, Args args) { return bound.run(args); }
    static void deleted(BoundCommand& bound);

    Tcl_Command command_ = nullptr;
};

} // namespace cloak
