#include "dispatch/invoke.h"

namespace cloak {
namespace {

enum class FilterState { None, InFilter, InMethod };

// The object is only a key by now, and may have been freed.
template <FilterState Previous>
Status restoreFilterState(Tcl_Interp* interp, Status status, Dispatcher* dispatcher, Object* object) {
    Dispatcher::FilterKey key{object, tcl::currentFiber(interp)};
    if (Previous == FilterState::None) {
        dispatcher->inFilter.erase(key);
    } else {
        dispatcher->inFilter[key] = Previous == FilterState::InFilter;
    }
    return status;
}

Status endPersisted(Tcl_Interp*, Status status, Call* call) {
    Object& self = *call->self;
    call->chain->release();
    Dispatcher::of(self.engine()).takeBack(call);
    self.release();
    return status;
}

} // namespace

const char* nounFor(const Chain& chain) {
    if (chain.purpose == Chain::Purpose::Constructor) return "constructor";
    return chain.purpose == Chain::Purpose::Destructor ? "destructor" : "method";
}

void noteFilterState(const Call& call) {
    Tcl_Interp* interp = call.self->interp();
    Dispatcher* dispatcher = &Dispatcher::of(call.self->engine());
    auto [place, isNew] =
        dispatcher->inFilter.try_emplace({call.self, tcl::currentFiber(interp)}, call.isFilter());
    if (isNew) {
        tcl::then<restoreFilterState<FilterState::None>>(interp, dispatcher, call.self);
        return;
    }
    bool wasInFilter = std::exchange(place.value(), call.isFilter());
    if (wasInFilter == call.isFilter()) return;
    if (call.isFilter()) {
        tcl::then<restoreFilterState<FilterState::InMethod>>(interp, dispatcher, call.self);
    } else {
        tcl::then<restoreFilterState<FilterState::InFilter>>(interp, dispatcher, call.self);
    }
}

// A coroutine that a filter resumes is inside that filter. One that is suspended in a filter concerns no one
// else.
bool isInFilter(const Object& object) {
    const auto& states = Dispatcher::of(object.engine()).inFilter;
    if (states.empty()) return false;
    for (tcl::Fiber* fiber = tcl::currentFiber(object.interp()); fiber; fiber = tcl::resumerOf(fiber)) {
        auto found = states.find({&object, fiber});
        if (found != states.end()) return found->second;
    }
    return false;
}

Status invokeRedefined(const Call& call, Args args) {
    Method* current = call.method().declarer().method(*call.method().name());
    if (!current || !current->isImplemented() || current->role() != call.method().role())
        return invoke(call, args);
    Ref<Chain> chain = make<Chain>(call.chain->purpose);
    chain->filters = call.chain->filters;
    chain->steps = call.chain->steps;
    Step& step = chain->steps[static_cast<std::size_t>(call.step - call.chain->steps.data())];
    step = Step(*current, step.filterOf.get());
    return invoke({call.self, chain.get(), &step, call.skip, call.route}, args);
}

Status refuseNext(const Call& call) {
    return fail(call.self->interp(), {"TCL", "OO", "NOTHING_NEXT"},
                {"no next ", nounFor(*call.chain), " implementation"});
}

const Call& persist(const Call& call) {
    Call* kept = Dispatcher::of(call.self->engine()).lend(call);
    call.self->retain();
    call.chain->retain();
    tcl::then<endPersisted>(call.self->interp(), kept);
    return *kept;
}

Status NativeMethod::invoke(const Call& call, Args args) {
    Ref<Object> self = call.self;
    Ref<Chain> chain = call.chain;
    return function_(call, self->interp(), args);
}

bool NativeMethod::isRunBy(const Method& method, Function* function) {
    const auto* native = dynamic_cast<const NativeMethod*>(&method);
    return native && native->function_ == function;
}

} // namespace cloak
