// What a feature can learn from the method that called it, and do later on that method's behalf.
//
// A token is a number that stands for an object, the class whose code asked, and perhaps one method. It lasts
// as long as the object, and unlike a callback it needs no namespace and serves both languages.
#include "dispatch/dispatch.h"
#include "dispatch/refusal.h"
#include "features/inside.h"
#include "features/own/own.h"
#include "variables/members.h"
#include "variables/resolver.h"

#include <map>

namespace cloak::own {
namespace {

struct Token {
    Object* object;
    Ref<Scope> declarer;
    Ref<Scope> accessScope;
    Method::Role role;
    // Null if the token is for any script.
    Ref<Name> method;
};

struct Tokens final : Attachment {
    tsl::robin_map<Tcl_WideInt, const Token*> byNumber;
    Tcl_WideInt last = 0;
};

Value idOf(const Object& object) { return Value::number(static_cast<Tcl_WideInt>(object.id())); }

class Issuer final : public Attachment {
public:
    explicit Issuer(Object& object) : engine_(object.engine()), object_(object) {}
    Issuer(const Issuer&) = delete;
    Issuer& operator=(const Issuer&) = delete;
    ~Issuer() override {
        auto* all = engine_.attachments.find<Tokens>();
        for (const auto& entry : tokens_) {
            if (all) all->byNumber.erase(entry.second.first);
        }
    }

    Tcl_WideInt issue(const Call& call, const Ref<Name>& name) {
        Method& asking = call.method();
        Method::Role role = call.hasReceiver() ? Method::Role::Ordinary : Method::Role::ClassProc;
        auto [place, isNew] = tokens_.try_emplace({&asking.declarer(), role, name.get()});
        auto& [number, token] = place->second;
        if (!isNew) return number;
        Tokens& all = engine_.attachments.ensure<Tokens>();
        token = {&object_, asking.declarer(), asking.accessScope(), role, name};
        number = ++all.last;
        all.byNumber.emplace(number, &token);
        return number;
    }

    void holderEnding() override {
        if (atEnd) runAside(engine_.interp, List{atEnd, idOf(object_)}.items());
    }

    // The command that is given the object's id when it ends.
    Value atEnd;

private:
    Engine& engine_;
    Object& object_;
    std::map<std::tuple<const Scope*, Method::Role, const Name*>, std::pair<Tcl_WideInt, Token>> tokens_;
};

Issuer& issuerOf(Object& object) { return object.ensureExtras().attachments.ensure<Issuer>(object); }

const Call* requireMethod(Tcl_Interp* interp) {
    const Call* call = currentCall(interp);
    if (!call)
        fail(interp, {"TCL", "OO", "CONTEXT_REQUIRED"},
             {"cloak::own may only be called from inside a method"});
    return call;
}

const Token* findToken(Engine& engine, Tcl_Obj* word) {
    Tcl_WideInt number = 0;
    const Tokens& all = engine.attachments.ensure<Tokens>();
    auto found = Tcl_GetWideIntFromObj(nullptr, word, &number) == TCL_OK ? all.byNumber.find(number)
                                                                         : all.byNumber.end();
    return found == all.byNumber.end() || found->second->object->isDestroyed() ? nullptr : found->second;
}

// The id of the current method's object, which COMMAND will be given as that ends. Empty if it has ended.
Status atEndPrimitive(oo::Language&, Tcl_Interp* interp, Args args) {
    const Call* call = requireMethod(interp);
    if (!call) return TCL_ERROR;
    if (call->self->hasEnded) return succeed(interp);
    issuerOf(*call->self).atEnd = args[1];
    return succeed(interp, idOf(*call->self));
}

// A command prefix that calls one method, or that runs the words that follow it, with the current method's
// access.
Status tokenPrimitive(oo::Language& language, Tcl_Interp* interp, Args args) {
    const Call* call = requireMethod(interp);
    if (!call) return TCL_ERROR;
    Ref<Name> method = args.size() == 2 ? language.engine.names.intern(args[1]) : nullptr;
    List prefix{Value(method ? "::cloak::Engine::call" : "::cloak::Engine::run"),
                Value::number(issuerOf(*call->self).issue(*call, method))};
    return succeed(interp, method ? prefix.add(call->self->name()).add(args[1]) : prefix);
}

Status callPrimitive(oo::Language& language, Tcl_Interp* interp, Args args) {
    const Token* token = findToken(language.engine, args[1]);
    if (!token || !token->method || token->method->text() != textOf(args[3]))
        return fail(interp, {"CLOAK", "DELETED"},
                    {"can't call method \"", args[3], "\" of ", args[2], ", which has been destroyed"});
    return dispatchAs(token->accessScope.get(), *token->object, Route::Inside, args.from(2));
}

Status runPrimitive(oo::Language& language, Tcl_Interp* interp, Args args) {
    const Token* token = findToken(language.engine, args[1]);
    if (!token || token->method) return refuseDeletedObject(interp);
    // The class may have been a mixin that has gone since, or the object may be past running methods.
    if (token->declarer->owner().isDestroyed()) return tcl::scheduleInPlace(interp, args.from(2));
    return features::scheduleInside({*token->object, *token->declarer, token->role}, "<cleanup>",
                                    Value("args"), Value("{*}$args"), args, 2);
}

// The full name of the member or namespace variable that the current frame means by NAME, or nothing.
Status variablePrimitive(oo::Language&, Tcl_Interp* interp, Args args) {
    auto [whole, element] = tcl::splitElement(textOf(args[1]));
    const Call* call = currentCall(interp);
    const Variable* member = call ? memberNamed(*call, whole) : nullptr;
    Value name;
    if (member) {
        name = member->kind == Variable::Kind::Common
                   ? member->fullName
                   : call->self->cls().dialect->fullNameOf(*call->self, *member);
        if (!name) return TCL_ERROR;
    } else if (isAbsolute(whole)) {
        name = Value(whole);
    } else if (isQualified(whole)) {
        name = tcl::fullNameWithin(Tcl_GetCurrentNamespace(interp), Value(whole));
        if (!name) name = join({"::", whole});
    } else if (Tcl_Var local = tcl::findLocalVariable(interp, whole)) {
        name = tcl::fullNameOf(interp, local);
    }
    return name ? succeed(interp, join({name, element})) : succeed(interp);
}

// Whether NAME is an object of ours whose destruction has begun.
Status isGoingPrimitive(oo::Language& language, Tcl_Interp* interp, Args args) {
    const Object* object = findObject(language.engine, args[1]);
    return succeed(interp, Value::boolean(object && (object->isDestructed || !object->isAlive())));
}

Status hasLocalsPrimitive(oo::Language&, Tcl_Interp* interp, Args) {
    return succeed(interp, Value::boolean(tcl::Frame::current(interp).hasLocals()));
}

constexpr oo::CommandSpec tokenPrimitives[] = {
    {"Engine::atEnd", {1, 1, "command"}, atEndPrimitive},
    {"Engine::token", {0, 1, "?method?"}, tokenPrimitive},
    {"Engine::call", {3, oo::any, "token object method ?arg ...?"}, callPrimitive},
    {"Engine::run", {2, oo::any, "token command ?arg ...?"}, runPrimitive},
    {"Engine::variableName", {1, 1, "name"}, variablePrimitive},
    {"Engine::isGoing", {1, 1, "name"}, isGoingPrimitive},
    {"Engine::hasLocals", {0, 0, ""}, hasLocalsPrimitive},
};

} // namespace

std::optional<std::vector<Value>> objectsOwnedBy(Object& owner) {
    const auto* issuer = owner.attachment<Issuer>();
    if (!issuer || !issuer->atEnd) return std::vector<Value>();
    Tcl_Interp* interp = owner.interp();
    if (tcl::evalNow(interp, {Value("::cloak::Own::ObjectsOf"), idOf(owner)}) != TCL_OK) return std::nullopt;
    std::optional<List> names = parseList(interp, Value(Tcl_GetObjResult(interp)));
    if (!names) return std::nullopt;
    Args items = names->items();
    return std::vector<Value>(items.begin(), items.end());
}

Status giveTo(Object& owner, Tcl_Obj* object) {
    if (load(oo::Language::of(owner.engine())) != TCL_OK) return TCL_ERROR;
    if (owner.hasEnded) return TCL_OK;
    issuerOf(owner).atEnd = Value("::cloak::Own::Release");
    return tcl::evalNow(owner.interp(), {Value("::cloak::Own::KeepObject"), idOf(owner), object});
}

void installTokens(oo::Language& language) {
    for (const oo::CommandSpec& spec : tokenPrimitives) language.create(spec);
}

} // namespace cloak::own
