// Running the steps of a chain.
#pragma once

#include "dispatch/dispatcher.h"

namespace cloak {

void noteFilterState(const Call& call);

// Whether a call on OBJECT now would come from one of its filters, and so must not be filtered again.
bool isInFilter(const Object& object);

// Schedules one step. The caller keeps ARGS alive until it has finished.
inline Status invoke(const Call& call, Args args) {
    if (call.chain->filters > 0) noteFilterState(call);
    return call.method().invoke(call, args);
}

// Schedules CALL's step as it has been redefined since the chain was built.
[[gnu::noinline]] Status invokeRedefined(const Call& call, Args args);

// Schedules STEP, a later one of CALL's chain, in the current frame.
inline Status invokeStep(const Call& call, const Step* step, Args args, Size skip) {
    Call next{call.self, call.chain, step, skip, call.route};
    return step->method->isReplaced() ? invokeRedefined(next, args) : invoke(next, args);
}

// "method", "constructor" or "destructor".
const char* nounFor(const Chain& chain);

[[gnu::noinline]] Status refuseNext(const Call& call);

// Schedules the step after CALL's, or reports that there is none.
inline Status invokeNext(const Call& call, Args args, Size skip) {
    return call.hasNext() ? invokeStep(call, call.step + 1, args, skip) : refuseNext(call);
}

// A copy of CALL that, with its object and its chain, lasts until what is scheduled next has finished.
const Call& persist(const Call& call);

// A method that is a C++ function. CALL's object and chain last until the function returns.
class NativeMethod final : public Method {
public:
    using Function = Status(const Call&, Tcl_Interp*, Args);

    // TYPE is a constant.
    NativeMethod(const char* type, Function* function) : type_(type), function_(function) {}

    Status invoke(const Call& call, Args args) override;
    std::string_view typeName() const override { return type_; }
    Ref<Method> clone(Tcl_Interp*) const override { return make<NativeMethod>(type_, function_); }

    static bool isRunBy(const Method& method, Function* function);

private:
    const char* type_;
    Function* function_;
};

} // namespace cloak
