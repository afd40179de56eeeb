#include "variables/bindings.h"

#include "variables/supplier.h"

#include <algorithm>

namespace cloak {

void BoundMembers::link(Tcl_Interp* interp) const {
    for (const SlotMap::Entry& entry : map_->entries) {
        if (Tcl_Var member = variableOf(entry)) tcl::linkCompiledLocal(interp, entry.local, member);
    }
}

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

void Bindings::remap(const Step& step, const Object& object) const {
    std::vector<SlotMap::Entry> entries;
    entries.reserve(bindings_.size());
    for (const Binding& binding : bindings_) {
        std::optional<std::uint32_t> slot;
        if (binding.variable->kind == Variable::Kind::Instance)
            slot = object.layout().slotOf(*binding.variable->storage);
        entries.push_back({binding.local, slot.value_or(SlotMap::noSlot), binding.variable});
    }
    step.lastSlots = make<SlotMap>(object.layout(), stamp_, std::move(entries));
}

void Bindings::askSupplier(Tcl_Interp* interp) const {
    const Call& call = *currentCall(interp);
    // A copy, for the supplier's scripts may have these bindings rebuilt.
    for (const Supplied& each : std::vector(supplied_)) {
        if (Tcl_Var variable = call.self->engine().supplier->supply(call, *each.name))
            tcl::linkCompiledLocal(interp, each.local, variable);
    }
}

} // namespace cloak
