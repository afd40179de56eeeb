#include "dispatch/copy.h"

#include "dispatch/dispatch.h"
#include "dispatch/dispatcher.h"
#include "dispatch/member_command.h"
#include "tcl/procedure.h"
#include "variables/members.h"

#include <algorithm>

namespace cloak {
namespace {

// Cloning can run an extension's code, and that can destroy either object.
Status checkAlive(const Object& source, const Object& copy) {
    if (!source.isDestroyed() && copy.isAlive()) return TCL_OK;
    return fail(copy.interp(), {"CLOAK", "DELETED"}, {"object deleted while being copied"});
}

Classes usableTargets(const Edges& edges) {
    Classes classes = targetsOf(edges);
    auto isGone = [](const Ref<Class>& cls) { return !cls->isUsable(); };
    classes.erase(std::remove_if(classes.begin(), classes.end(), isGone), classes.end());
    return classes;
}

// An object's own variables keep their storage names, under which their values are about to be copied.
Ref<Variable> cloneVariable(const Ref<Variable>& variable, const Scope& into) {
    if (variable->kind == Variable::Kind::Common) {
        return makeCommon(into.owner().ns(), variable->name, variable->storage, variable->visibility);
    }
    if (into.level() == Scope::Level::Own || variable->visibility < Visibility::Protected) return variable;
    Ref<Variable> own =
        make<Variable>(variable->name, privateStorageName(into, *variable->name), variable->visibility);
    own->initial = variable->initial;
    own->startsAsArray = variable->startsAsArray;
    return own;
}

Status copyScope(const Scope& from, Scope& to) {
    to.setFilters(from.filters());
    to.setMixins(usableTargets(from.mixins()));
    for (const Ref<Variable>& variable : from.variables()) to.declare(cloneVariable(variable, to));

    std::vector<Method*> methods = from.methods();
    for (const Ref<Method>& method : std::vector<Ref<Method>>(methods.begin(), methods.end())) {
        Ref<Name> name = method->name();
        Ref<Method> clone = method->clone(to.engine().interp);
        if (!clone || checkAlive(from.owner(), to.owner()) != TCL_OK) return TCL_ERROR;
        to.define(name, clone, method->visibility(), method->role());
        if (from.command(*name) && exposeAsCommand(to, name) != TCL_OK) return TCL_ERROR;
    }
    return checkAlive(from.owner(), to.owner());
}

Status copyClass(Class& from, Class& to) {
    to.home = from.home;
    if (Classes superclasses = usableTargets(from.superclasses()); !superclasses.empty())
        to.setSuperclasses(superclasses);
    if (copyScope(from.members, to.members) != TCL_OK) return TCL_ERROR;
    if (from.classLevel() && copyScope(*from.classLevel(), to.ensureClassLevel()) != TCL_OK) return TCL_ERROR;
    for (Method::Role role : {Method::Role::Constructor, Method::Role::Destructor}) {
        Ref<Method> special = from.special(role);
        if (!special) continue;
        Ref<Method> clone = special->clone(to.engine.interp);
        if (!clone || checkAlive(from.object, to.object) != TCL_OK) return TCL_ERROR;
        to.setSpecial(role, clone);
    }
    return from.attachments.cloneInto(to.engine.interp, to.attachments);
}

Status copyDefinitions(Object& source, Object& copy) {
    Object::Extras* extras = source.extras();
    if (!extras) return TCL_OK;
    if (extras->mapper) copy.setMapper(extras->mapper);
    if (extras->own && copyScope(*extras->own, copy.ensureOwnScope()) != TCL_OK) return TCL_ERROR;
    if (source.asClass() && copy.asClass() && copyClass(*source.asClass(), *copy.asClass()) != TCL_OK)
        return TCL_ERROR;
    if (extras->attachments.cloneInto(copy.interp(), copy.ensureExtras().attachments) != TCL_OK)
        return TCL_ERROR;
    return checkAlive(source, copy);
}

Status announceCopy(Object& source, Object& copy) {
    Status status = callNow(copy, {copy.name(), Dispatcher::of(copy.engine()).clonedWord, source.name()});
    if (status == TCL_ERROR) addErrorInfo(copy.interp(), {"\n    (while performing post-copy callback)"});
    return status == TCL_OK ? checkAlive(copy, copy) : TCL_ERROR;
}

// Plain values go from slot to slot, so that copying gives neither object a namespace.
bool copyBareSlots(Object& source, Object& copy) {
    if (source.ns() || copy.ns() || &source.layout() != &copy.layout() || copy.isDestroyed()) return false;
    auto count = static_cast<std::uint32_t>(source.layout().entries().size());
    for (std::uint32_t i = 0; i < count; ++i) {
        Tcl_Var from = variableInSlot(source, i);
        Tcl_Var to = variableInSlot(copy, i);
        if (!from || !to || !tcl::isPlainlyWritable(from) || !tcl::isPlainlyWritable(to)) return false;
        if (Tcl_Obj* value = tcl::plainValue(from)) tcl::writePlainly(to, value);
    }
    return true;
}

// What the source no longer has, the copy must not have either.
void dropFirstValues(Object& copy) {
    std::uint32_t index = 0;
    for (const Layout::Entry& entry : copy.layout().entries()) {
        Tcl_Var variable = entry.initial ? variableInSlot(copy, index) : nullptr;
        if (variable && tcl::plainValue(variable) == entry.initial.get()) tcl::unsetPlainly(variable);
        if (variable && entry.startsAsArray) tcl::setContents(copy.interp(), variable, {});
        ++index;
    }
}

Status copyVariable(Tcl_Interp* interp, Tcl_Var source, const Value& from, const Value& to) {
    if (tcl::isUnset(source)) return TCL_OK;
    if (!tcl::isArray(source)) {
        bool isConstant = tcl::isConstant(source);
        Value value = Tcl_ObjGetVar2(interp, from, nullptr, TCL_GLOBAL_ONLY | TCL_LEAVE_ERR_MSG);
        if (value && isConstant) return tcl::evalNow(interp, {Value("::const"), to, value});
        return value && Tcl_ObjSetVar2(interp, to, nullptr, value, TCL_GLOBAL_ONLY | TCL_LEAVE_ERR_MSG)
                   ? TCL_OK
                   : TCL_ERROR;
    }
    Value array("::array");
    if (tcl::evalNow(interp, {array, Value("get"), from}) != TCL_OK) return TCL_ERROR;
    return tcl::evalNow(interp, {array, Value("set"), to, Tcl_GetObjResult(interp)});
}

} // namespace

Ref<Object> copyObject(Object& source, const Birth& birth) {
    Engine& engine = source.engine();
    Ref<Object> held = source;
    if (source.asClass() == engine.rootMetaclass.get()) {
        fail(engine.interp, {"TCL", "OO", "CLONING_CLASS"}, {"may not clone the class of classes"});
        return nullptr;
    }
    if (source.extras() && source.extras()->attachments.checkCopyable(engine.interp) != TCL_OK)
        return nullptr;
    Ref<Object> copy = createObject(source.cls(), birth);
    if (!copy || (copyDefinitions(source, *copy) == TCL_OK && announceCopy(source, *copy) == TCL_OK))
        return copy;
    SavedResult failure(engine.interp, TCL_ERROR);
    destroy(*copy);
    return nullptr;
}

Status copyContents(Object& source, Object& copy) {
    Tcl_Interp* interp = copy.interp();
    if (&source == &copy) return succeed(interp);
    Ref<Object> held = source;
    if (copy.layout().hasInitialValues()) dropFirstValues(copy);
    if (copyBareSlots(source, copy)) return TCL_OK;
    if (!ensureNamespace(source) || !ensureNamespace(copy)) return TCL_ERROR;
    bool areNamed = !source.isBare() && !copy.isBare();
    if (areNamed && !tcl::hasProcs(source.ns()) && tcl::copyPlainly(source.ns(), copy.ns()))
        return succeed(interp);
    Value from(source.ns()->fullName);
    Value to(copy.ns()->fullName);

    // Traces run along the way, and may delete either namespace.
    List commands = tcl::commandNamesIn(source.ns());
    for (Tcl_Obj* name : commands.items()) {
        Tcl_Command command = source.ns() ? tcl::commandIn(source.ns(), textOf(name).data()) : nullptr;
        std::optional<List> definition = command ? tcl::definitionOfProc(command) : std::nullopt;
        if (!definition) continue;
        List words{Value("::proc"), join({to, "::", name})};
        if (tcl::evalNow(interp, words.add(definition->items())) != TCL_OK) return TCL_ERROR;
    }
    List variables = source.ns() ? tcl::variableNamesIn(source.ns()) : List();
    for (Tcl_Obj* name : variables.items()) {
        Value fullName = join({from, "::", name});
        Tcl_Var variable = tcl::findGlobalVariable(interp, fullName);
        if (variable && copyVariable(interp, variable, fullName, join({to, "::", name})) != TCL_OK)
            return TCL_ERROR;
    }
    return succeed(interp);
}

} // namespace cloak
