#include "variables/bindings.h"

#include <algorithm>

namespace cloak {

void Bindings::rebuild(const tcl::Procedure& procedure, const Method& method) {
    Engine& engine = method.engine();
    Scope& declarer = method.declarer();
    declarer.family().observe();
    bindings_.clear();
    for (const tcl::Procedure::Local& local : procedure.locals()) {
        const Name* name = engine.names.find(local.name);
        Variable* member = name ? findVariable(declarer, *name, receiverOf(method)) : nullptr;
        if (member) bindings_.push_back({local.index, member});
    }
    version_ = engine.epoch + declarer.variableVersion();
    stamp_ = engine.nextStamp();
}

std::optional<std::uint32_t> Bindings::indexOf(Size local) const {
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
}

} // namespace cloak
