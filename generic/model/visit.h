// A trace on a variable may destroy its object, whose variables must last until Tcl has finished with that
// one. So code that is no method's body counts as one for as long as it needs them.
#pragma once

#include "model/lifetime.h"

namespace cloak {

class Visit {
public:
    // OBJECT may be null.
    explicit Visit(Object* object) : object_(object) {
        if (object_) frameBegan(*object_);
    }
    Visit(const Visit&) = delete;
    Visit& operator=(const Visit&) = delete;
    // May run traces, if the object has been destroyed meanwhile.
    ~Visit() {
        if (object_) frameEnded(*object_);
    }

private:
    Ref<Object> object_;
};

} // namespace cloak
