#include "model/lifetime.h"

#include "model/history.h"
#include "model/lifetime_steps.h"
#include "tcl/command_lookups.h"
#include "tcl/placeholder.h"

#include <array>
#include <charconv>

namespace cloak {
namespace {

class AutomaticName {
public:
    explicit AutomaticName(std::uint64_t id) {
        char* end = std::to_chars(text_.data() + 3, text_.data() + text_.size() - 1, id).ptr;
        *end = '\0';
    }
    const char* chars() const { return text_.data(); }

private:
    std::array<char, 24> text_{'O', 'b', 'j'};
};

std::nullptr_t refuseAmidDeletion(Tcl_Interp* interp, const char* what) {
    fail(interp, {"CLOAK", "DELETED"}, {"can't create an object: ", what, " is being deleted"});
    return nullptr;
}

// A number for which neither a command nor a namespace in PARENT has the automatic name.
std::uint64_t unusedId(Engine& engine, Tcl_Namespace* parent) {
    for (;;) {
        AutomaticName name(++engine.lastObjectId);
        if (!tcl::hasChild(parent, name.chars()) && !tcl::commandIn(parent, name.chars()))
            return engine.lastObjectId;
    }
}

Tcl_Namespace* automaticParent(Engine& engine, Home home) {
    Tcl_Namespace* parent = tcl::ensureNamespace(
        engine.interp, home == Home::Class ? engine.places.bareObjects : engine.places.objects);
    return parent && !tcl::isDying(parent) ? parent
                                           : refuseAmidDeletion(engine.interp, "the namespace for it");
}

std::optional<tcl::CommandPlace> vacantPlace(Tcl_Interp* interp, const char* name) {
    tcl::CommandPlace place = tcl::placeFor(interp, name);
    if (!place.ns || !place.tail) {
        fail(interp, {"TCL", "VALUE", "COMMAND"}, {"can't create object \"", name, "\": bad command name"});
    } else if (tcl::isTaken(place.ns, place.tail)) {
        fail(interp, {"TCL", "OO", "OVERWRITE_OBJECT"},
             {"can't create object \"", name, "\": command already exists with that name"});
    } else {
        return place;
    }
    return std::nullopt;
}

Tcl_Namespace* chosenNamespace(Tcl_Interp* interp, const Birth& birth) {
    Tcl_Namespace* ns =
        birth.adopted ? birth.adopted : Tcl_CreateNamespace(interp, birth.namespaceName, nullptr, nullptr);
    // A name that ends in colons can come back as one that already exists.
    if (!ns || (!tcl::isOwned(ns) && ns != Tcl_GetGlobalNamespace(interp))) return ns;
    fail(interp, {"TCL", "OPERATION", "NAMESPACE", "CREATEEXISTING"},
         {"can't create namespace \"", ns->fullName, "\": already exists"});
    return nullptr;
}

} // namespace

void Lifetime::adopt(Object& object, Tcl_Namespace* ns) {
    Engine& engine = object.engine();
    object.retain();
    object.ns_ = ns;
    object.hadNamespace_ = true;
    tcl::adoptNamespace(ns, engine.hooks.ns, object);
    bool hasClassHelpers = engine.places.classHelpers && object.cls().isMetaclass();
    tcl::setPath(ns,
                 {tcl::findNamespace(engine.interp, engine.places.helpers),
                  hasClassHelpers ? tcl::findNamespace(engine.interp, engine.places.classHelpers) : nullptr});
    if (!object.isBare_) return;

    std::uint32_t index = 0;
    for (const Layout::Entry& entry : object.layout().entries())
        object.giveSlotName(index++, ns, entry.storage->value());
}

Ref<Object> Lifetime::create(Class& cls, const Birth& birth) {
    Engine& engine = cls.engine;
    Tcl_Interp* interp = engine.interp;
    std::optional<tcl::CommandPlace> place;
    if (birth.name && !(place = vacantPlace(interp, birth.name))) return nullptr;

    bool isPlaced = birth.namespaceName || birth.adopted;
    Home home = isPlaced || cls.isMetaclass() ? Home::Object : cls.home;
    Tcl_Namespace* parent = nullptr;
    if (!place || (home == Home::Object && !isPlaced)) {
        parent = automaticParent(engine, home);
        if (!parent) return nullptr;
    }
    std::uint64_t id = parent ? unusedId(engine, parent) : ++engine.lastObjectId;
    AutomaticName automatic(id);
    if (!place) place = {parent, automatic.chars()};

    Tcl_Namespace* ns = nullptr;
    if (home == Home::Object) {
        ns = isPlaced ? chosenNamespace(interp, birth) : tcl::addNamespace(parent, automatic.chars());
        if (!ns) return nullptr;
    }

    Ref<Object> object = Object::allocate(cls, home);
    object->id_ = id;
    object->wasAutoNamed = !birth.name;
    object->retain();
    object->retain();
    object->command_ = tcl::fillOrAddCommand(place->ns, place->tail, engine.hooks.command, *object);
    if (ns) adopt(*object, ns);
    // The caller is told an automatic name, and is sure to use it.
    if (!birth.name) tcl::rememberCommand(object->name(), object->command_);
    ++engine.counts.created;
    if (cls.isMetaclass()) {
        startClass(*object).birthplace =
            Value((birth.name ? place->ns : Tcl_GetCurrentNamespace(interp))->fullName);
        History::noteCreation(*object);
    }
    for (BirthWatch& watch : engine.birthWatches) watch.born(*object);
    return object;
}

Class& Lifetime::startClass(Object& object) {
    Engine& engine = object.engine();
    Class& cls = object.becomeClass();
    cls.birthplace = Value("::");
    if (engine.rootClass && engine.rootClass->isUsable()) cls.setSuperclasses({engine.rootClass});
    return cls;
}

Tcl_Namespace* Lifetime::ensureNamespace(Object& object) {
    Engine& engine = object.engine();
    if (object.hadNamespace_ || object.isDestroyed()) {
        fail(engine.interp, {"CLOAK", "DELETED"}, {"the object's namespace has been deleted"});
        return nullptr;
    }
    Tcl_Namespace* parent = automaticParent(engine, Home::Class);
    if (!parent) return nullptr;
    Tcl_Namespace* ns = tcl::addNamespace(parent, AutomaticName(object.id_).chars());
    if (!ns) ns = tcl::addNamespace(parent, AutomaticName(unusedId(engine, parent)).chars());
    if (ns) adopt(object, ns);
    return ns;
}

Ref<Object> createObject(Class& cls, const Birth& birth) {
    if (Tcl_InterpDeleted(cls.engine.interp)) return refuseAmidDeletion(cls.engine.interp, "the interpreter");
    if (!cls.isUsable()) return refuseAmidDeletion(cls.engine.interp, "its class");
    return Lifetime::create(cls, birth);
}

Tcl_Namespace* ensureNamespace(Object& object) {
    return object.ns() ? object.ns() : Lifetime::ensureNamespace(object);
}

Status createRoots(Engine& engine, const Dialect& dialect, const char* className, const char* metaclassName) {
    engine.voidClass->dialect = &dialect;
    Ref<Object> root = Lifetime::create(*engine.voidClass, {className});
    Ref<Object> meta = root ? Lifetime::create(*engine.voidClass, {metaclassName}) : nullptr;
    if (!meta) return TCL_ERROR;
    engine.rootClass = Lifetime::startClass(*root);
    engine.rootClass->dialect = &dialect;
    engine.rootMetaclass = Lifetime::startClass(*meta);
    engine.rootMetaclass->updateMetaclassFlags();
    root->setClass(engine.rootMetaclass.get());
    meta->setClass(engine.rootMetaclass.get());
    return TCL_OK;
}

} // namespace cloak
