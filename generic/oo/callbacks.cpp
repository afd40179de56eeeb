// Ways into an object for code outside it: "callback" and "link".
#include "oo/callbacks.h"

#include "dispatch/bound_command.h"
#include "dispatch/dispatch.h"
#include "dispatch/my.h"
#include "dispatch/refusal.h"
#include "model/qualified_name.h"
#include "oo/lookups.h"

namespace cloak::oo {
namespace {

// Stands in for "my" in the callbacks that one class makes on one object. It has that class's access only for
// the methods for which a callback has been made, so holding one callback opens no other private method.
class PrivateEntry final : public BoundCommand {
public:
    PrivateEntry(Object& owner, Scope& maker) : BoundCommand(owner), maker_(maker) {}

    const char* typeName() const override { return "privateObject"; }
    void grant(const Ref<Name>& name) { granted_.emplace(name.get(), name); }

    PrivateCallbacks granted() const {
        PrivateCallbacks all{maker_.get(), {}};
        for (const auto& entry : granted_) all.methods.push_back(entry.first);
        return all;
    }

    Status run(Args args) override {
        const Name* name = args.size() > 1 ? object->engine().names.find(args[1]) : nullptr;
        return dispatchAs(granted_.count(name) > 0 ? maker_.get() : nullptr, *object, Route::Inside, args);
    }

private:
    Ref<Scope> maker_;
    NameMap<Ref<Name>> granted_;
};

bool meansPrivateMethod(Object& object, const Scope& caller, Name& name) {
    auto isPrivate = [&](Name* meant) {
        const Chain* chain = meant ? Shape::of(object).chain(*meant, Route::Inside, &caller) : nullptr;
        return chain && chain->target()->method->visibility() == Visibility::Private;
    };
    std::optional<QualifiedName> qualified = QualifiedName::split(name.text());
    return isPrivate(&name) || (qualified && isPrivate(object.engine().names.find(qualified->member)));
}

// Null where the object's "my" will do. That of a compact class never will: its instances share it.
Tcl_Command privateEntryFor(Object& object, Scope* caller, const Ref<Name>& name) {
    bool sharesMy = object.asClass() && object.asClass()->home == Home::Class;
    if (!caller || (!sharesMy && !meansPrivateMethod(object, *caller, *name))) return nullptr;

    constexpr const char* levels[] = {"", "class", "own"};
    Value tail =
        join({"my", std::to_string(caller->owner().id()), levels[static_cast<int>(caller->level())]});
    Tcl_Command command = tcl::commandIn(object.ns(), tail.chars());
    if (!command)
        command = BoundCommand::install(std::make_unique<PrivateEntry>(object, *caller),
                                        {object.ns(), tail.chars()});
    auto* entry = dynamic_cast<PrivateEntry*>(command ? BoundCommand::of(command) : nullptr);
    if (!entry) return nullptr;
    entry->grant(name);
    return command;
}

Status callbackCommand(Language& language, Tcl_Interp* interp, Args args) {
    // In a class procedure the object is the class.
    const Call* call = currentCall(interp);
    Object* object = call ? call->self : requireObject(language, args[0]);
    if (!object) return TCL_ERROR;
    Value command =
        callbackCommandFor(*object, currentCaller(language.engine), language.engine.names.intern(args[1]));
    if (!command) return TCL_ERROR;
    List words(args);
    Tcl_Obj* first = command;
    Tcl_ListObjReplace(nullptr, words, 0, 1, 1, &first);
    return succeed(interp, words);
}

class LinkedMethod final : public BoundCommand {
public:
    LinkedMethod(Object& owner, Tcl_Obj* method) : BoundCommand(owner), prefix_{Value("my"), method} {}

    Status run(Args args) override {
        Args words = tcl::spliceUntilDone(object->interp(), prefix_.items(), args.from(1));
        tcl::rewriteUsage(object->interp(), args, 1, 2);
        return dispatch(*object, Route::Inside, words);
    }
    const char* typeName() const override { return "alias"; }
    bool dependsOnMy() const override { return true; }

private:
    List prefix_;
};

// Bodies that run in their class's namespace look for commands there. This one passes the call on to the
// command of the same name that their receiver has.
class SharedLink final : public BoundCommand {
public:
    SharedLink(Object& cls, Tcl_Obj* name) : BoundCommand(cls), name_(name) {}

    const char* typeName() const override { return "alias"; }
    Status run(Args args) override {
        Tcl_Interp* interp = object->interp();
        const Call* call = currentCall(interp);
        Tcl_Namespace* own = call && call->self != object.get() ? call->self->ns() : nullptr;
        Tcl_Command command = own ? tcl::commandIn(own, name_.chars()) : nullptr;
        if (!command) command = Tcl_FindCommand(interp, name_.chars(), nullptr, TCL_GLOBAL_ONLY);
        if (command) return tcl::scheduleInPlace(interp, command, args);
        return refuseMissingCommand(interp, args[0]);
    }

private:
    Value name_;
};

void shareLink(Object& object, Tcl_Obj* command) {
    for (const Scope* scope : Shape::of(object).order()) {
        Object& cls = scope->owner();
        if (scope->level() != Scope::Level::Instances || scope->family().home == Home::Object || !cls.ns())
            continue;
        BoundCommand::install(std::make_unique<SharedLink>(cls, command), {cls.ns(), textOf(command).data()});
    }
}

Status placeLink(Object& object, Tcl_Obj* command, Tcl_Obj* method) {
    Tcl_Interp* interp = object.interp();
    if (!ensureNamespace(object)) return TCL_ERROR;
    provideMy(object);
    if (!isQualified(textOf(command))) shareLink(object, command);
    Value name = isAbsolute(textOf(command)) ? Value(command) : join({object.ns()->fullName, "::", command});
    Tcl_DeleteCommand(interp, name.chars());
    tcl::CommandPlace place =
        object.isDestroyed() ? tcl::CommandPlace{} : tcl::placeFor(interp, name.chars());
    if (place.ns && place.tail &&
        BoundCommand::install(std::make_unique<LinkedMethod>(object, method), place))
        return succeed(interp, name);
    return fail(interp, {"CLOAK", "COMMAND", command}, {"can't create the command \"", command, "\""});
}

Status linkCommand(Language& language, Tcl_Interp* interp, Args args) {
    Ref<Object> object = requireObject(language, args[0]);
    if (!object) return TCL_ERROR;
    for (Tcl_Obj* description : args.from(1)) {
        std::optional<List> parts = parseList(interp, description);
        if (!parts) return TCL_ERROR;
        Args names = parts->items();
        if (names.empty() || names.size() > 2) {
            return fail(interp, {"TCL", "OO", "CMDLINK_FORMAT"},
                        {"bad link description; must only have one or two elements"});
        }
        if (placeLink(*object, names[0], names.back()) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

constexpr CommandSpec callbackWords[] = {
    {"Helpers::callback", {1, any, "method ?arg ...?"}, callbackCommand, Handoff::InNativeMethod},
    {"Helpers::mymethod", {1, any, "method ?arg ...?"}, callbackCommand, Handoff::InNativeMethod},
    {"Helpers::link", {0, any, ""}, linkCommand, Handoff::InNativeMethod},
};

} // namespace

Value callbackCommandFor(Object& object, Scope* maker, const Ref<Name>& name) {
    if (!ensureNamespace(object)) return {};
    provideMy(object);
    Tcl_Command entry = privateEntryFor(object, maker, name);
    if (!entry && object.extras()) entry = object.extras()->my;
    if (!entry) {
        fail(object.interp(), {"TCL", "OO", "NO_MY"}, {"no possible safe callback without my"});
        return {};
    }
    // So that its name is at hand when it goes.
    followRenames(object);
    return BoundCommand::of(entry)->callbackName = tcl::fullNameOf(entry);
}

std::optional<PrivateCallbacks> privateCallbacksOf(Tcl_Command command) {
    const auto* entry = dynamic_cast<const PrivateEntry*>(BoundCommand::of(command));
    return entry ? std::optional(entry->granted()) : std::nullopt;
}

void installCallbacks(Language& language) {
    for (const CommandSpec& word : callbackWords) language.add(word);
}

} // namespace cloak::oo
