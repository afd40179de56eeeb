#include "variables/members.h"

#include "model/lifetime.h"
#include "tcl/origin.h"

#include <string>

namespace cloak {
namespace {

Variable* usable(Variable* variable, Receiver receiver) {
    return variable && (receiver == Receiver::Present || variable->kind == Variable::Kind::Common) ? variable
                                                                                                   : nullptr;
}

// A class's own methods count among its instances' where variables are concerned.
Scope& declaringScope(Scope& from) {
    return from.level() == Scope::Level::Class ? from.family().members : from;
}

} // namespace

Variable* findVariable(Scope& from, const Name& name, Receiver receiver) {
    if (Variable* own = declaringScope(from).variable(name)) return usable(own, receiver);
    if (name.inheritedVariables == 0) return nullptr;
    // Where the most specific member decides, a private one hides those behind it.
    auto deciding = [&](Class& cls) {
        Variable* variable = cls.members.variable(name);
        return variable && (variable->isInherited() || cls.dialect->rules.mostSpecificDecides) ? variable
                                                                                               : nullptr;
    };
    Variable* nearest = firstInAncestry(from.family(), deciding);
    return nearest && nearest->isInherited() ? usable(nearest, receiver) : nullptr;
}

Variable* findVariable(Scope& from, const QualifiedName& name, Receiver receiver) {
    const Name* member = from.engine().names.find(name.member);
    if (!member) return nullptr;
    auto named = [&](Class& cls) -> Variable* {
        Variable* variable = cls.members.variable(*member);
        if (!variable || !name.denotes(cls.members)) return nullptr;
        return mayReach(&declaringScope(from), cls.members, variable->visibility) ? variable : nullptr;
    };
    return usable(firstInAncestry(from.family(), named), receiver);
}

Tcl_Var variableInSlot(Object& object, std::uint32_t index) {
    tcl::Slot& slot = object.slot(index);
    if (Tcl_Var variable = slot.variable()) return variable;
    if (!object.ns() || object.isBuried()) return nullptr;
    slot.connect(tcl::declareVariable(object.ns(), object.layout().entries()[index].storage->value()));
    return slot.variable();
}

Tcl_Var locate(Object* object, const Variable& variable) {
    if (variable.kind == Variable::Kind::Common) return variable.cell.get();
    if (object->isBuried()) return nullptr;
    if (std::optional<std::uint32_t> index = object->layout().slotOf(*variable.storage)) {
        Tcl_Var found = variableInSlot(*object, *index);
        if (variable.kind == Variable::Kind::ObjectName) followRenames(*object);
        return found;
    }
    Tcl_Namespace* ns = ensureNamespace(*object);
    return ns ? tcl::declareVariable(ns, variable.storage->value()) : nullptr;
}

tcl::Contents peek(Object& object, const Variable& variable) {
    if (variable.kind == Variable::Kind::Common) return tcl::Contents::of(variable.cell.get());
    if (object.isDestroyed()) return {};
    std::optional<std::uint32_t> index = object.layout().slotOf(*variable.storage);
    Tcl_Var cell = index ? object.slot(*index).variable() : nullptr;
    return tcl::Contents::of(cell || !object.ns() ? cell
                                                  : tcl::variableIn(object.ns(), variable.storage->value()));
}

Value fullNameOf(Object* object, const Variable& variable) {
    variable.storage->isGivenOut = true;
    if (variable.kind == Variable::Kind::Common) return variable.fullName;
    Tcl_Namespace* ns = ensureNamespace(*object);
    if (!ns) return {};
    locate(object, variable);
    if (std::optional<std::uint32_t> index = object->layout().slotOf(*variable.storage))
        object->giveSlotName(*index, ns, variable.storage->value());
    return join({ns->fullName, "::", variable.storage->text()});
}

Ref<Name> privateStorageName(const Scope& declarer, const Name& name) {
    return declarer.engine().names.intern(join({std::to_string(declarer.owner().id()), " : ", name.text()}));
}

bool isPrivateStorage(std::string_view name) {
    std::size_t digits = name.find_first_not_of("0123456789");
    return digits > 0 && digits != std::string_view::npos && name.substr(digits, 3) == " : ";
}

Ref<Variable> makeCommon(Tcl_Namespace* home, const Ref<Name>& name, const Ref<Name>& storage,
                         Visibility visibility) {
    Ref<Variable> common = make<Variable>(name, storage, visibility, Variable::Kind::Common);
    common->cell = tcl::VariableRef(tcl::declareVariable(home, storage->value()));
    common->fullName = join({home->fullName, "::", storage->text()});
    return common;
}

Status startCommon(Tcl_Interp* interp, Variable& common, Tcl_Obj* value) {
    Value spelling = tcl::spellingOfLastWord(interp);
    common.given = spelling ? std::make_unique<Variable::Given>(Variable::Given{value, spelling}) : nullptr;
    return tcl::writeVariable(interp, common.cell.get(), common.name->value(), value) ? TCL_OK : TCL_ERROR;
}

} // namespace cloak
