#include "variables/bindings.h"

#include "variables/supplier.h"

#include <algorithm>

namespace cloak {

void Bindings::rebuild(const tcl::Procedure& procedure, const Method& method) {
    Engine& engine = method.engine();
    Scope& declarer = method.declarer();
    declarer.family().observe();
    bindings_.clear();
    supplied_.clear();
    for (const tcl::Procedure::Local& local : procedure.locals()) {
        Name* name = engine.names.find(local.name);
        Variable* member = name ? findVariable(declarer, *name, receiverOf(method)) : nullptr;
        if (member) bindings_.push_back({local.index, member});
        if (name && engine.supplier && engine.supplier->offers(declarer, *name))
            supplied_.push_back({local.index, name});
    }
    version_ = engine.epoch + declarer.variableVersion();
    stamp_ = engine.nextStamp();
}

std::optional<std::uint32_t> Bindings::indexOf(Size local) const {
    if (!supplied_.empty()) return std::nullopt;
    auto found = std::lower_bound(bindings_.begin(), bindings_.end(), local,
                                  [](const Binding& binding, Size wanted) { return binding.local < wanted; });
    if (found == bindings_.end() || found->local != local) return std::nullopt;
    return static_cast<std::uint32_t>(found - bindings_.begin());
}

void Bindings::remap(SlotMap& map, const Object& object) const {
    map.slots.clear();
    for (const Binding& binding : bindings_) {
        const Variable& variable = *binding.variable;
        bool isInSlot = variable.kind == Variable::Kind::Instance;
        map.slots.push_back(isInSlot ? object.layout().slotOf(*variable.storage).value_or(noSlot) : noSlot);
    }
    map.layout = const_cast<Layout*>(&object.layout());
    map.stamp = stamp_;
}

void Bindings::link(Tcl_Interp* interp, const SlotMap& map, Object& object) const {
    std::uint32_t index = 0;
    for (const Binding& binding : bindings_) {
        if (Tcl_Var member = variable(index++, map, object))
            tcl::linkCompiledLocal(interp, binding.local, member);
    }
    if (!supplied_.empty()) linkSupplied(interp);
}

void Bindings::linkSupplied(Tcl_Interp* interp) const {
    const Call& call = *currentCall(interp);
    // A copy, for the supplier's scripts may have these bindings rebuilt.
    for (const Supplied& each : std::vector(supplied_)) {
        if (Tcl_Var variable = call.self->engine().supplier->supply(call, *each.name))
            tcl::linkCompiledLocal(interp, each.local, variable);
    }
}

} // namespace cloak
