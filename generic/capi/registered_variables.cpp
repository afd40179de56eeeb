#include "capi/registered_variables.h"

#include "capi/registry.h"
#include "tcl/hidden_variable.h"
#include "tcl/spare_stack.h"
#include "variables/supplier.h"

namespace cloak::capi {
namespace {

class RegisteredVariable : public Registration {
public:
    RegisteredVariable(const Name& name, Tcl_Var target, Cloak_CheckProc* given, OwnedData owned)
        : Registration(given, std::move(owned)),
          own_(target ? nullptr : std::make_unique<tcl::HiddenVariable>(data.interp(), name.value())),
          target_(target) {}

    Tcl_Var variable() const { return own_ ? own_->get() : target_.get(); }

    Tcl_Var standIn(const Name& name, Tcl_Obj* message) {
        tcl::HiddenVariable& fresh =
            *standIns_.emplace_back(std::make_unique<tcl::HiddenVariable>(data.interp(), name.value()));
        fresh.forbid(message, variable());
        return fresh.get();
    }

    // May run traces that a script has put on them.
    void dropIdleStandIns() {
        auto idle = std::partition(standIns_.begin(), standIns_.end(),
                                   [](const auto& each) { return each->isInUse(); });
        StandIns doomed(std::make_move_iterator(idle), std::make_move_iterator(standIns_.end()));
        standIns_.erase(idle, standIns_.end());
    }

private:
    using StandIns = std::vector<std::unique_ptr<tcl::HiddenVariable>>;

    std::unique_ptr<tcl::HiddenVariable> own_;
    tcl::VariableRef target_;
    StandIns standIns_;
};

using Variables = Registry<RegisteredVariable>;

bool offersVariable(Scope& from, const Name& name) {
    return firstInAncestry(from.family(), [&](Class& cls) { return Variables::knows(cls, name); });
}

// Each step may run scripts, and the last of them is dropping the registration if those have ended it.
Tcl_Var checkedVariable(Variables::Held&& given, Scope& caller, Object* object, const Name& name) {
    Variables::Held found = std::move(given);
    Tcl_Interp* interp = caller.engine().interp;
    found->dropIdleStandIns();
    bool isAdmitted = found->admit(&caller, object, name) == TCL_OK;
    if (found != Variables::find(caller.family(), name, object)) return nullptr;
    return isAdmitted ? found->variable() : found->standIn(name, Tcl_GetObjResult(interp));
}

Tcl_Var supplyVariable(const Call& call, const Name& name) {
    Scope& caller = call.method().accessScope();
    Object* object = call.hasReceiver() ? call.self : nullptr;
    Variables::Held found = Variables::find(caller.family(), name, object);
    if (!found || !found->check) return found ? found->variable() : nullptr;

    tcl::SpareStack stack(caller.engine().interp);
    SavedResult saved(caller.engine().interp);
    return checkedVariable(std::move(found), caller, object, name);
}

// Made if need be. Null, with a message, on failure.
Tcl_Var namespaceVariable(Tcl_Interp* interp, Tcl_Obj* name) {
    Value fullName = tcl::canonicalVariableName(interp, name);
    Tcl_Var found = fullName ? tcl::findGlobalVariable(interp, fullName) : nullptr;
    if (fullName && !found) failMisuse(interp, {"\"", name, "\" is not a whole namespace variable"});
    return found;
}

constexpr Supplier registeredVariables{offersVariable, supplyVariable};

} // namespace

Tcl_Var registeredVariable(Class& cls, const Name& name, const Object* object) {
    Variables::Held found = Variables::find(cls, name, object);
    return found ? found->variable() : nullptr;
}

extern "C" {

int Cloak_RegisterVariable(Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Tcl_Obj* name,
                           Tcl_Obj* target, Cloak_CheckProc* check, void* clientData,
                           Cloak_DeleteProc* deleteProc) noexcept {
    OwnedData data(interp, clientData, deleteProc);
    Class& owner = *inner(cls);
    if (!acceptsRegistrations(owner, inner(object))) return TCL_ERROR;
    if (!tcl::splitElement(textOf(name)).second.empty())
        return failMisuse(interp, {"can't register \"", name, "\": it names an array element"});
    Tcl_Var shared = target ? namespaceVariable(interp, target) : nullptr;
    if (target && !shared) return TCL_ERROR;
    Ref<Name> key = owner.engine.names.intern(name);
    owner.engine.supplier = &registeredVariables;
    if (!Variables::knows(owner, *key)) ++owner.engine.epoch;
    Variables::add(owner, key, inner(object),
                   std::make_shared<RegisteredVariable>(*key, shared, check, std::move(data)));
    return TCL_OK;
}

int Cloak_UnregisterVariable(Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls,
                             Tcl_Obj* name) noexcept {
    Ref<Name> key = inner(cls)->engine.names.intern(name);
    return Variables::take(*inner(cls), *key, inner(object)) ? TCL_OK
                                                             : failUnregistered(interp, "variable", name);
}

} // extern "C"
} // namespace cloak::capi
