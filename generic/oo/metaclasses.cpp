// The class of classes, and the abstract, singleton and compact kinds of class.
#include "dispatch/construction.h"
#include "dispatch/redefinition.h"
#include "dispatch/shape.h"
#include "oo/definition.h"
#include "oo/native/additions.h"

namespace cloak::oo {
namespace {

// The metaclass's constructors run again, on the class that is there.
Status constructAnew(Reloading& reloading, Class& metaclass, Class& cls, Args args, Size skip) {
    Engine& engine = cls.engine;
    Ref<Object> object = cls.object;
    Status status =
        reloading.redefine(cls, cls.isMetaclass() ? *engine.rootMetaclass : *engine.rootClass, [&] {
            cls.home = Home::Object;
            object->setClass(&metaclass);
            Chain* chain = Shape::of(metaclass).special(Method::Role::Constructor);
            return tcl::runNow(engine.interp, [&] {
                return chain ? invoke({object.get(), chain, chain->target(), skip}, args) : TCL_OK;
            });
        });
    return status == TCL_OK ? succeed(engine.interp, object->name()) : TCL_ERROR;
}

void noteCreationUntilDone(Object& cls) {
    History::ensure(cls).isCreating = true;
    tcl::thenRun(cls.interp(), [held = Ref<Object>(cls)](Status status) {
        if (History* history = History::of(*held)) history->isCreating = false;
        return status;
    });
}

// NAMES of the arguments are the new object's name and its namespace's.
Status instantiate(const Call& call, Tcl_Interp* interp, Args args, Size names) {
    Class* cls = call.self->asClass();
    if (!cls)
        return fail(interp, {"TCL", "OO", "INSTANTIATE_NONCLASS"},
                    {"object \"", call.self->name(), "\" is not a class"});
    Birth birth;
    for (Size i = 0; i < names; ++i) {
        std::string_view name = textOf(args[call.skip + i]);
        if (name.empty())
            return fail(interp, {"TCL", "OO", "EMPTY_NAME"},
                        {i == 0 ? "object" : "namespace", " name must not be empty"});
        (i == 0 ? birth.name : birth.namespaceName) = name.data();
    }
    Ref<Object> object = createObject(*cls, birth);
    if (!object && birth.name && giveUpName(Language::of(cls->engine), birth.name)) {
        cls = call.self->asClass();
        if (cls) object = createObject(*cls, birth);
    }
    Size skip = call.skip + names;
    if (object && object->asClass()) noteCreationUntilDone(*object);
    if (object) return construct(*object, args, skip);

    Reloading* reloading = birth.name && cls && cls->isUsable() ? Reloading::of(cls->engine) : nullptr;
    if (!reloading) return TCL_ERROR;
    if (!cls->isMetaclass()) {
        Object* kept = reloading->instanceToKeep(*cls, birth.name);
        return kept ? succeed(interp, kept->name()) : TCL_ERROR;
    }
    Class* old = reloading->classToRedefine(birth.name);
    bool isRedefinable = old && old->dialect == &dialect() && !reaches(*cls, *old);
    return isRedefinable ? constructAnew(*reloading, *cls, *old, args, skip) : TCL_ERROR;
}

template <Size Names>
Status instantiateWith(const Call& call, Tcl_Interp* interp, Args args) {
    return instantiate(call, interp, args, Names);
}

Status constructClass(const Call& call, Tcl_Interp* interp, Args args) {
    if (args.size() > call.skip + 1) return failUsage(interp, args, call.skip, "?definitionScript?");
    if (args.size() == call.skip) return TCL_OK;
    if (!call.self->asClass()) return refuseNonClass(interp, call.self->name());
    Value command(Language::of(call.self->engine()).hasTakenOver ? "::oo::define" : "::cloak::define");
    List words{command, call.self->name(), args.back()};
    // By its name, for the sake of tools that trace or wrap it.
    if (!Tcl_FindCommand(interp, command.chars(), nullptr, 0))
        return define(*call.self, Subject::Class, words.items(), 2);
    tcl::keepUntilDone(interp, words);
    return tcl::scheduleInPlace(interp, words.items());
}

Status constructCompactClass(const Call& call, Tcl_Interp* interp, Args args) {
    if (Class* cls = call.self->asClass(); cls && call.self->ns()) {
        cls->home = Home::Class;
        // Its instances' methods must not find the commands that only a class's own methods do.
        tcl::setPath(call.self->ns(), {tcl::findNamespace(interp, cls->engine.places.helpers)});
    }
    return invokeNext(call, args, call.skip);
}

// Programs name this method of the class of classes, with "nextto". A class needs nothing more of it.
Status passOn(const Call& call, Tcl_Interp*, Args args) { return invokeNext(call, args, call.skip); }

Status refuseToDestroy(const Call&, Tcl_Interp* interp, Args) {
    return fail(interp, {"TCL", "OO", "SINGLETON"}, {"may not destroy a singleton object"});
}

Status refuseToClone(const Call&, Tcl_Interp* interp, Args) {
    return fail(interp, {"TCL", "OO", "SINGLETON"}, {"may not clone a singleton object"});
}

Status sealSingleton(Tcl_Interp* interp, Status status, Engine* engine) {
    Object* made = status == TCL_OK ? findObject(*engine, Tcl_GetObjResult(interp)) : nullptr;
    if (!made) return status;
    Class* guard = Language::of(*engine).builtinClass("SingletonInstance");
    if (!guard || !guard->isUsable() || !made->isAlive()) return status;
    Classes mixins{guard};
    for (const auto& edge : made->ensureOwnScope().mixins()) {
        if (edge->to.get() != guard) mixins.push_back(edge->to);
    }
    made->ownScope()->setMixins(mixins);
    return status;
}

Status newSingleton(const Call& call, Tcl_Interp* interp, Args args) {
    if (Class* cls = call.self->asClass()) {
        for (Object& instance : cls->instances) {
            if (instance.isAlive()) return succeed(interp, instance.name());
        }
    }
    tcl::then<sealSingleton>(interp, &call.self->engine());
    return invokeNext(call, args, call.skip);
}

void unexport(Scope& scope, std::initializer_list<const char*> names) {
    for (const char* name : names)
        scope.setVisibility(scope.engine().names.intern(name), Visibility::Unexported);
}

} // namespace

void installMetaclasses(Language& language) {
    Class& meta = *language.engine.rootMetaclass;
    defineBuiltin(meta.members,
                  {"create", Visibility::Public, {1, any, "objectName ?arg ...?"}, instantiateWith<1>});
    defineBuiltin(meta.members, {"new", Visibility::Public, {0, any, "?arg ...?"}, instantiateWith<0>});
    defineBuiltin(meta.members, {"createWithNamespace",
                                 Visibility::Unexported,
                                 {2, any, "objectName namespaceName ?arg ...?"},
                                 instantiateWith<2>});
    meta.setSpecial(Method::Role::Constructor,
                    make<NativeMethod>("core method: \"class constructor\"", constructClass));
    defineBuiltin(meta.members, {"<cloned>", Visibility::Unexported, {1, 1, "originObject"}, passOn});
    unexport(meta.object.ensureOwnScope(), {"new"});

    Class& singleton = language.addClass("singleton", meta);
    unexport(singleton.members, {"create", "createWithNamespace"});
    defineBuiltin(singleton.members, {"new", Visibility::Public, {0, any, "?arg ...?"}, newSingleton, true});
    Scope& guard = language.addClass("SingletonInstance", *language.engine.rootClass).members;
    defineBuiltin(guard, {"destroy", Visibility::Public, {0, any, ""}, refuseToDestroy, true});
    defineBuiltin(guard, {"<cloned>", Visibility::Unexported, {0, any, ""}, refuseToClone, true});

    unexport(language.addClass("abstract", meta).members, {"create", "createWithNamespace", "new"});

    Class& compact = language.addClass("compact", meta);
    compact.setSpecial(Method::Role::Constructor,
                       make<NativeMethod>("core method: \"compact constructor\"", constructCompactClass));
    // It has no counterpart under ::oo.
    language.builtins.pop_back();
}

} // namespace cloak::oo
