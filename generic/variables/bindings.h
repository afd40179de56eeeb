// The locals of one compiled body that are really members. Which they are is settled when the body is
// compiled, and which slots they lie in when it first meets a layout, so that a call only indexes into the
// object. Locals that are not members cost nothing.
#pragma once

#include "tcl/procedure.h"
#include "variables/members.h"

namespace cloak {

class Bindings {
public:
    bool areCurrent(const Scope& declarer, const Engine& engine) const {
        return version_ == engine.epoch + declarer.variableVersion();
    }
    void rebuild(const tcl::Procedure& procedure, const Method& method);

    // Which binding, if any, the compiled local LOCAL is sure to be.
    std::optional<std::uint32_t> indexOf(Size local) const;

    // Makes MAP right for OBJECT. The functions that follow rely on that.
    void prepare(SlotMap& map, const Object& object) const {
        if (map.stamp != stamp_ || map.layout.get() != &object.layout()) remap(map, object);
    }

    // Null if the object has lost its variables.
    Tcl_Var variable(std::uint32_t index, const SlotMap& map, Object& object) const {
        std::uint32_t slot = map.slots[index];
        return slot != noSlot ? variableInSlot(object, slot) : locate(&object, *bindings_[index].variable);
    }

    // Only where the engine has no supplier. False if the object has lost its variables.
    bool link(tcl::LeafCall& call, const SlotMap& map, Object& object) const {
        std::uint32_t index = 0;
        for (const Binding& binding : bindings_) {
            Tcl_Var member = variable(index++, map, object);
            if (!member) return false;
            call.link(binding.local, member);
        }
        return true;
    }

    // Links the locals of the frame just entered. A supplier may run scripts.
    void link(Tcl_Interp* interp, const SlotMap& map, Object& object) const;

private:
    struct Binding {
        Size local;
        Ref<Variable> variable;
    };
    struct Supplied {
        Size local;
        Ref<Name> name;
    };
    static constexpr std::uint32_t noSlot = ~0U;

    void remap(SlotMap& map, const Object& object) const;
    void linkSupplied(Tcl_Interp* interp) const;

    std::vector<Binding> bindings_;
    // The locals that the engine's supplier may claim at each call.
    std::vector<Supplied> supplied_;
    // The sum of two counts that only rise.
    std::uint64_t version_ = 0;
    std::uint64_t stamp_ = 0;
};

} // namespace cloak
