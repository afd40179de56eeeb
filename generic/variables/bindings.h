// The locals of one compiled body that are really members. Which they are is settled when the body is
// compiled, and which slots they lie in when it first meets a layout, so that a call only indexes into the
// object. Locals that are not members cost nothing.
#pragma once

#include "tcl/procedure.h"
#include "variables/members.h"

namespace cloak {

// One body's members in one object. Only Bindings makes these, so the map always suits the object.
class BoundMembers {
public:
    // INDEX is from Bindings::indexOf. Null if the object has lost its variables.
    Tcl_Var variable(std::uint32_t index) const { return variableOf(map_->entries[index]); }

    // Links the locals of the frame just entered.
    void link(Tcl_Interp* interp) const;

private:
    friend class Bindings;

    BoundMembers(SlotMap& map, Object& object) : map_(map), object_(object) {}

    Tcl_Var variableOf(const SlotMap::Entry& entry) const {
        return entry.slot != SlotMap::noSlot ? variableInSlot(object_, entry.slot)
                                             : locate(&object_, *entry.variable);
    }

    const Ref<SlotMap> map_;
    Object& object_;
};

class Bindings {
public:
    bool areCurrent(const Scope& declarer, const Engine& engine) const {
        return version_ == engine.epoch + declarer.variableVersion();
    }
    void rebuild(const tcl::Procedure& procedure, const Method& method);

    // Which binding, if any, the compiled local LOCAL is sure to be.
    std::optional<std::uint32_t> indexOf(Size local) const;

    // For a call of STEP on OBJECT.
    BoundMembers in(Object& object, const Step& step) const {
        const SlotMap* last = step.lastSlots.get();
        if (!last || last->stamp != stamp_ || last->layout.get() != &object.layout()) remap(step, object);
        return {*step.lastSlots, object};
    }

    // Links those locals of the frame just entered that the engine's supplier claims. That may run scripts.
    void linkSupplied(Tcl_Interp* interp) const {
        if (!supplied_.empty()) askSupplier(interp);
    }

private:
    struct Binding {
        Size local;
        Ref<Variable> variable;
    };
    struct Supplied {
        Size local;
        Ref<Name> name;
    };

    [[gnu::noinline]] void remap(const Step& step, const Object& object) const;
    void askSupplier(Tcl_Interp* interp) const;

    std::vector<Binding> bindings_;
    // The locals that the engine's supplier may claim at each call.
    std::vector<Supplied> supplied_;
    // The sum of two counts that only rise.
    std::uint64_t version_ = 0;
    std::uint64_t stamp_ = 0;
};

} // namespace cloak
