// Ways into an object for code outside it: "callback" and "link".
#include "dispatch/bound_command.h"
#include "dispatch/dispatch.h"
#include "dispatch/my.h"
#include "model/qualified_name.h"
#include "oo/lookups.h"

namespace cloak::oo {
namespace {

// Stands in for "my" in the callbacks that one class makes on one object. It has that class's access only for
// the methods for which a callback has been made, so holding one callback opens no other private method.
class PrivateEntry final : public BoundCommand {
public:
    PrivateEntry(Object& owner, Scope& maker) : BoundCommand(owner), maker_(maker) {}

    void grant(const Ref<Name>& name) { granted_.emplace(name.get(), name); }

    Status run(Args args) override {
        const Name* name = args.size() > 1 ? object->engine().names.find(args[1]) : nullptr;
        return dispatchAs(granted_.count(name) > 0 ? maker_.get() : nullptr, *object, Route::Inside, args);
    }

private:
    Ref<Scope> maker_;
    NameMap<Ref<Name>> granted_;
};

// Null unless NAME means a private method to the code now running.
Value privateEntryFor(Object& object, const Ref<Name>& name) {
    Scope* caller = currentCaller(object.engine());
    std::optional<QualifiedName> qualified = QualifiedName::split(name->text());
    const Name* bare = qualified && !(caller && caller->method(*name))
                           ? object.engine().names.find(qualified->member)
                           : name.get();
    const Method* method = caller && bare ? caller->method(*bare) : nullptr;
    if (!method || method->visibility() != Visibility::Private) return {};

    Value tail =
        join({"my", std::to_string(caller->owner().id()), caller->level() == Scope::Level::Own ? "own" : ""});
    Tcl_Command command = tcl::commandIn(object.ns(), tail.chars());
    if (!command)
        command = BoundCommand::install(std::make_unique<PrivateEntry>(object, *caller),
                                        {object.ns(), tail.chars()});
    auto* entry = dynamic_cast<PrivateEntry*>(command ? BoundCommand::of(command) : nullptr);
    if (!entry) return {};
    entry->grant(name);
    return tcl::fullNameOf(command);
}

Status callbackCommand(Language& language, Tcl_Interp* interp, Args args) {
    Object* object = requireObject(language, args[0]);
    if (!object || !ensureNamespace(*object)) return TCL_ERROR;
    Value entry = privateEntryFor(*object, language.engine.names.intern(args[1]));
    if (!entry) entry = join({object->ns()->fullName, "::my"});
    return succeed(interp, List{entry}.add(args.from(1)));
}

class LinkedMethod final : public BoundCommand {
public:
    enum class Receiver { Owner, OfCaller };

    LinkedMethod(Object& owner, Tcl_Obj* method, Receiver receiver)
        : BoundCommand(owner), prefix_{Value("my"), method}, receiver_(receiver) {}

    Status run(Args args) override {
        Tcl_Interp* interp = object->interp();
        const Call* call = receiver_ == Receiver::OfCaller ? requireCall(interp, args[0]) : nullptr;
        if (receiver_ == Receiver::OfCaller && !call) return TCL_ERROR;
        Args words = tcl::spliceUntilDone(interp, prefix_.items(), args.from(1));
        tcl::rewriteUsage(interp, args, 1, 2);
        return dispatch(call ? *call->self : *object, Route::Inside, words);
    }

    bool dependsOnMy() const override { return true; }
    bool isFor(Tcl_Obj* method, Receiver receiver) const {
        return receiver == receiver_ && textOf(prefix_.items()[1]) == textOf(method);
    }

private:
    List prefix_;
    Receiver receiver_;
};

Status placeLink(Object& owner, Tcl_Obj* command, Tcl_Obj* method, LinkedMethod::Receiver receiver) {
    Tcl_Interp* interp = owner.interp();
    Ref<Object> held = owner;
    if (!ensureNamespace(owner)) return TCL_ERROR;
    provideMy(owner);
    Value name = isAbsolute(textOf(command)) ? Value(command) : join({owner.ns()->fullName, "::", command});
    if (Tcl_Command old = Tcl_FindCommand(interp, name.chars(), nullptr, TCL_GLOBAL_ONLY)) {
        auto* linked = dynamic_cast<LinkedMethod*>(BoundCommand::of(old));
        if (linked && linked->object.get() == &owner && linked->isFor(method, receiver)) return TCL_OK;
        Tcl_DeleteCommandFromToken(interp, old);
    }
    tcl::CommandPlace place = owner.isDestroyed() ? tcl::CommandPlace{} : tcl::placeFor(interp, name.chars());
    if (place.ns && place.tail &&
        BoundCommand::install(std::make_unique<LinkedMethod>(owner, method, receiver), place))
        return TCL_OK;
    return fail(interp, {"CLOAK", "COMMAND", command}, {"can't create the command \"", command, "\""});
}

// Bodies that run in their class's namespace look for commands there, so a link goes there too, and takes its
// object from the frame.
Status placeLinks(Object& object, Tcl_Obj* command, Tcl_Obj* method) {
    Classes hosts;
    if (!isQualified(textOf(command))) {
        for (Scope* scope : Shape::of(object).order()) {
            if (scope->level() == Scope::Level::Instances && scope->family().home == Home::Class)
                hosts.emplace_back(scope->family());
        }
    }
    for (const Ref<Class>& host : hosts) {
        if (placeLink(host->object, command, method, LinkedMethod::Receiver::OfCaller) != TCL_OK)
            return TCL_ERROR;
    }
    return placeLink(object, command, method, LinkedMethod::Receiver::Owner);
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
        if (placeLinks(*object, names[0], names.back()) != TCL_OK) return TCL_ERROR;
    }
    return succeed(interp);
}

constexpr Word callbackWords[] = {
    {"Helpers::callback", {1, any, "method ?arg ...?"}, callbackCommand, Handoff::InNativeMethod},
    {"Helpers::mymethod", {1, any, "method ?arg ...?"}, callbackCommand, Handoff::InNativeMethod},
    {"Helpers::link", {0, any, ""}, linkCommand, Handoff::InNativeMethod},
};

} // namespace

void installCallbacks(Language& language) {
    for (const Word& word : callbackWords) language.add(word);
}

} // namespace cloak::oo
