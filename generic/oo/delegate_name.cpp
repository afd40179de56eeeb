#include "oo/delegate_name.h"

#include "oo/lookups.h"

namespace cloak::oo {
namespace {

constexpr std::string_view delegateTail = ":: oo ::delegate";

Status delegateNameCommand(Language& language, Tcl_Interp* interp, Args args) {
    Class* cls = classNamed(language, args[1]);
    Tcl_Namespace* ns = cls ? ensureNamespace(cls->object) : nullptr;
    return ns ? succeed(interp, join({ns->fullName, delegateTail})) : TCL_ERROR;
}

constexpr CommandSpec delegateNameWord{
    "DelegateName", {1, 1, "class"}, delegateNameCommand, Handoff::ForFirstArgument};

} // namespace

bool isDelegateName(std::string_view name) {
    return name.size() > delegateTail.size() &&
           name.substr(name.size() - delegateTail.size()) == delegateTail;
}

Object* delegatorNamed(Engine& engine, Tcl_Obj* word) {
    std::string_view name = textOf(word);
    if (!isDelegateName(name)) return nullptr;
    name.remove_suffix(delegateTail.size());
    Tcl_Namespace* ns = tcl::findNamespace(engine.interp, Value(name));
    Object* owner = ns ? objectOf(engine, ns) : nullptr;
    return owner && owner->asClass() ? owner : nullptr;
}

void installDelegateName(Language& language) { language.add(delegateNameWord); }

} // namespace cloak::oo
