#include "features/widget/widget.h"

#include "dispatch/dispatch.h"
#include "dispatch/refusal.h"
#include "features/widget/hull.h"
#include "features/widget/options.h"
#include "model/definition_notes.h"
#include "oo/properties.h"
#include "scripts.h"
#include "variables/members.h"

namespace cloak::widget {
namespace {

template <class Use>
Status withOptions(const Call& call, Use use) {
    Object& widget = *call.self;
    OptionState* state = OptionState::of(widget);
    if (!state)
        return fail(widget.interp(), {"CLOAK", "WIDGET", "HULL"}, {"\"", widget.name(), "\" has no window"});
    Options options(widget, *state);
    return use(options);
}

Status configureMethod(const Call& call, Tcl_Interp*, Args args) {
    Args words = args.from(call.skip);
    return withOptions(call, [&](Options& options) {
        if (words.empty()) return options.describeAll();
        return words.size() == 1 ? options.describe(words[0]) : options.configure(words);
    });
}

// Whether the call on WIDGET comes from Tk's own library, perhaps through methods that override it.
bool isFromTk(Object& widget) {
    tcl::Frame frame = tcl::Frame::current(widget.interp());
    while (frame.context<Call>() && frame.context<Call>()->self == &widget) frame = frame.caller();
    std::string_view home = frame.ns()->fullName;
    return home == "::tk" || home == "::ttk";
}

// Tk finds out from two options whether a window takes the focus. It means the window itself, so no other
// widget answers for it, and the class need not have passed those options on.
Status cgetMethod(const Call& call, Tcl_Interp*, Args args) {
    return withOptions(call, [&](Options& options) {
        std::string_view name = textOf(args.back());
        if ((name != "-takefocus" && name != "-state") || !isFromTk(*call.self))
            return options.get(args.back());
        const Option* own = options.table().find(name);
        if (own && !own->isDelegated()) return options.get(args.back());
        if (name == "-state" && options.get(args.back()) == TCL_OK) return TCL_OK;
        return options.checkAlive(TCL_OK) == TCL_OK ? Hull::of(*call.self)->answerTk(args.back()) : TCL_ERROR;
    });
}

// Takes "config" for "configure", and the like; and gives a hull the calls that it meant for itself.
class Fallback final : public LastResort {
public:
    Status invoke(const Call& call, Args args) override {
        if (args.size() <= call.skip) return invokeNext(call, args, call.skip);
        Ref<Object> widget = call.self;
        Ref<Chain> chain = call.chain;
        Tcl_Interp* interp = widget->interp();
        const char* method = oo::optionMethodFor(*widget, textOf(args[call.skip]));
        Ref<Name> name = method ? engine().names.intern(method) : nullptr;
        if (name && Shape::of(*widget).chain(*name, call.route, currentCaller(engine()))) {
            Tcl_Obj* prefix[] = {args[0], name->value()};
            return dispatch(*widget, call.route,
                            tcl::spliceUntilDone(interp, {prefix, 2}, args.from(call.skip + 1)));
        }
        const Hull* hull = widget->isDestroyed() ? nullptr : Hull::of(*widget);
        Value command = hull ? hull->commandIfCaller() : Value();
        if (widget->isBuried()) return refuseDeletedObject(interp);
        if (!command) return invokeNext(call, args, call.skip);
        Tcl_Obj* word = command;
        return tcl::scheduleForwarded(interp, {&word, 1}, args, call.skip, nullptr);
    }
    std::string_view typeName() const override { return "core method: \"widget fallback\""; }
    Ref<Method> clone(Tcl_Interp*) const override { return make<Fallback>(); }
};

// A definition may name superclasses of its own in place of the base.
void inheritBase(Class& cls) {
    Class& base = *cls.engine.attachments.ensure<Base>().cls;
    if (!cls.isUsable() || !base.isUsable() || derivesFrom(cls, base) || reaches(base, cls)) return;
    Classes superclasses;
    for (const auto& edge : cls.superclasses()) {
        if (!(edge->to == cls.engine.rootClass)) superclasses.push_back(edge->to);
    }
    superclasses.emplace_back(base);
    cls.setSuperclasses(superclasses);
}

Status createMethod(const Call& call, Tcl_Interp* interp, Args args) {
    Class* cls = call.self->asClass();
    if (!cls) return oo::refuseNonClass(interp, call.self->name());
    if (tcl::checkNesting(interp) != TCL_OK) return TCL_ERROR;
    return create(*cls, args, call.skip);
}

// "Class .path ..." is "Class create .path ...", so that a class which hides or overrides "create" is obeyed.
class PathAsMethod final : public LastResort {
public:
    Status invoke(const Call& call, Args args) override {
        bool isPath = args.size() > call.skip && textOf(args[call.skip]).substr(0, 1) == ".";
        const Chain* chain =
            isPath ? Shape::of(*call.self).chain(*create_, call.route, currentCaller(engine())) : nullptr;
        if (!chain) return invokeNext(call, args, call.skip);
        Tcl_Obj* prefix[] = {args[0], create_->value()};
        return dispatch(*call.self, call.route,
                        tcl::spliceUntilDone(call.self->interp(), {prefix, 2}, args.from(call.skip)));
    }
    std::string_view typeName() const override { return "core method: \"widget path\""; }
    Ref<Method> clone(Tcl_Interp*) const override { return make<PathAsMethod>(); }

private:
    void declared() override { create_ = engine().names.intern("create"); }

    Ref<Name> create_;
};

Status constructWidgetClass(const Call& call, Tcl_Interp* interp, Args args) {
    if (Class* cls = call.self->asClass()) {
        DefinitionNotes::add(cls->members, DefinitionNotes::About::WindowClass, "");
        inheritBase(*cls);
        tcl::thenRun(interp, [made = Ref<Class>(cls)](Status status) {
            inheritBase(*made);
            return status;
        });
    }
    return invokeNext(call, args, call.skip);
}

Ref<Class> createClass(Engine& engine, const char* name, Class& superclass) {
    Ref<Object> object = createObject(*engine.rootMetaclass, {name});
    if (object && !object->asClass()) oo::refuseNonClass(engine.interp, object->name());
    if (!object || !object->asClass()) return nullptr;
    object->asClass()->setSuperclasses({superclass});
    return object->asClass();
}

void furnishBase(Base& base) {
    Scope& members = base.cls->members;
    Engine& engine = members.engine();
    for (auto [variable, text] :
         {std::pair(&base.win, "win"), std::pair(&base.hull, "hull"), std::pair(&base.options, "options")}) {
        Ref<Name> name = engine.names.intern(text);
        *variable = make<Variable>(name, privateStorageName(members, *name), Visibility::Protected);
        members.declare(*variable);
    }
    oo::defineBuiltin(members, {"configure", Visibility::Public, {0, oo::any, ""}, configureMethod});
    oo::defineBuiltin(members, {"cget", Visibility::Public, {1, 1, "option"}, cgetMethod});
    members.define(engine.names.intern(oo::dialect().rules.fallbackMethod), make<Fallback>(),
                   Visibility::Unexported);
    base.cls->attachments.ensure<oo::ServesOptions>().passesAllOn = [](Object& widget) {
        return OptionTable::of(widget)->passesAllOn();
    };
    Scope& level = base.cls->ensureClassLevel();
    for (const char* name : {"create", "new"})
        oo::defineBuiltin(
            level, {name, Visibility::Public, {1, oo::any, "pathName ?-option value ...?"}, createMethod});
    level.define(engine.names.intern(oo::dialect().rules.fallbackMethod), make<PathAsMethod>(),
                 Visibility::Unexported);
}

} // namespace

Status install(Engine& engine) {
    Tcl_Interp* interp = engine.interp;
    Base& base = engine.attachments.ensure<Base>();
    if (base.cls) return TCL_OK;
    if (!engine.rootClass->isUsable())
        return fail(interp, {"CLOAK", "DELETED"}, {"cloak::object has been destroyed"});
    Ref<Class> root = createClass(engine, "::cloak::Widget::Base", *engine.rootClass);
    Ref<Class> metaclass = root ? createClass(engine, "::cloak::widget", *engine.rootMetaclass) : nullptr;
    if (!metaclass) {
        if (root) destroy(root->object);
        return TCL_ERROR;
    }
    base.cls = root;
    furnishBase(base);
    metaclass->setSpecial(Method::Role::Constructor,
                          make<NativeMethod>("core method: \"widget constructor\"", constructWidgetClass));
    metaclass->attachments.ensure<oo::DefinitionNamespaces>()[oo::Subject::Class] =
        Value("::cloak::Widget::define");
    installWords(oo::Language::of(engine));
    tcl::createCommand(interp, "::cloak::Widget::Gone", tcl::procsOf<Hull::windowGone>(), engine);
    return loadScript(engine, scripts::widget);
}

} // namespace cloak::widget
