// What a feature can learn from the method that called it, and do later on that method's behalf.
//
// A grant is a number that stands for an object, the class whose code asked, and perhaps one method. It lasts
// as long as the object, and unlike a callback it needs no namespace and serves both languages.
#include "dispatch/dispatch.h"
#include "dispatch/refusal.h"
#include "embedded_scripts.h"
#include "features/features.h"
#include "features/inside.h"
#include "variables/members.h"
#include "variables/resolver.h"

#include <map>

namespace cloak::features {
namespace {

struct Grant {
    Object* object;
    Ref<Scope> declarer;
    Ref<Scope> insider;
    Method::Role role;
    // Null if the grant is for any script.
    Ref<Name> method;
};

struct Grants final : Attachment {
    tsl::robin_map<Tcl_WideInt, const Grant*> byNumber;
    Tcl_WideInt last = 0;
};

Value idOf(const Object& object) { return Value::number(static_cast<Tcl_WideInt>(object.id())); }

class Grantor final : public Attachment {
public:
    explicit Grantor(Object& object) : engine_(object.engine()), object_(object) {}
    Grantor(const Grantor&) = delete;
    Grantor& operator=(const Grantor&) = delete;
    ~Grantor() override {
        auto* all = engine_.attachments.find<Grants>();
        for (const auto& entry : grants_) {
            if (all) all->byNumber.erase(entry.second.first);
        }
    }

    Tcl_WideInt grant(const Call& call, const Ref<Name>& name) {
        Method& asking = call.method();
        Method::Role role = call.hasReceiver() ? Method::Role::Ordinary : Method::Role::ClassProc;
        auto [place, isNew] = grants_.try_emplace({&asking.declarer(), role, name.get()});
        auto& [number, grant] = place->second;
        if (!isNew) return number;
        Grants& all = engine_.attachments.ensure<Grants>();
        grant = {&object_, asking.declarer(), asking.insider(), role, name};
        number = ++all.last;
        all.byNumber.emplace(number, &grant);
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
    std::map<std::tuple<const Scope*, Method::Role, const Name*>, std::pair<Tcl_WideInt, Grant>> grants_;
};

Grantor& grantorOf(Object& object) { return object.ensureRare().attachments.ensure<Grantor>(object); }

const Call* requireMethod(Tcl_Interp* interp) {
    const Call* call = currentCall(interp);
    if (!call)
        fail(interp, {"TCL", "OO", "CONTEXT_REQUIRED"},
             {"cloak::own may only be called from inside a method"});
    return call;
}

const Grant* findGrant(Engine& engine, Tcl_Obj* word) {
    Tcl_WideInt number = 0;
    const Grants& all = engine.attachments.ensure<Grants>();
    auto found = Tcl_GetWideIntFromObj(nullptr, word, &number) == TCL_OK ? all.byNumber.find(number)
                                                                         : all.byNumber.end();
    return found == all.byNumber.end() || found->second->object->isDestroyed() ? nullptr : found->second;
}

// The id of the current method's object, which COMMAND will be given as that ends. Empty if it has ended.
Status atEndPrimitive(Engine&, Tcl_Interp* interp, Args args) {
    const Call* call = requireMethod(interp);
    if (!call) return TCL_ERROR;
    if (call->self->hasEnded) return succeed(interp);
    grantorOf(*call->self).atEnd = args[1];
    return succeed(interp, idOf(*call->self));
}

// A command prefix that calls one method, or that runs the words that follow it, with the current method's
// access.
Status grantPrimitive(Engine& engine, Tcl_Interp* interp, Args args) {
    const Call* call = requireMethod(interp);
    if (!call) return TCL_ERROR;
    Ref<Name> method = args.size() == 2 ? engine.names.intern(args[1]) : nullptr;
    List prefix{Value(method ? "::cloak::Engine::call" : "::cloak::Engine::run"),
                Value::number(grantorOf(*call->self).grant(*call, method))};
    return succeed(interp, method ? prefix.add(call->self->name()).add(args[1]) : prefix);
}

Status callPrimitive(Engine& engine, Tcl_Interp* interp, Args args) {
    const Grant* grant = findGrant(engine, args[1]);
    if (!grant || !grant->method || grant->method->text() != textOf(args[3]))
        return fail(interp, {"CLOAK", "DELETED"},
                    {"can't call method \"", args[3], "\" of ", args[2], ", which has been destroyed"});
    return dispatchAs(grant->insider.get(), *grant->object, Route::Inside, args.from(2));
}

Status runGrantedPrimitive(Engine& engine, Tcl_Interp* interp, Args args) {
    const Grant* grant = findGrant(engine, args[1]);
    if (!grant || grant->method) return refuseDeletedObject(interp);
    // The class may have been a mixin that has gone since, or the object may be past running methods.
    if (grant->declarer->owner().isDestroyed()) return tcl::scheduleInPlace(interp, args.from(2));
    return scheduleInside({*grant->object, *grant->declarer, grant->role}, "<cleanup>", Value("args"),
                          Value("{*}$args"), args, 2);
}

// The full name of the member or namespace variable that the current frame means by NAME, or nothing.
Status variablePrimitive(Engine&, Tcl_Interp* interp, Args args) {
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
Status isGoingPrimitive(Engine& engine, Tcl_Interp* interp, Args args) {
    const Object* object = findObject(engine, args[1]);
    return succeed(interp, Value::boolean(object && (object->isDestructed || !object->isAlive())));
}

Status hasLocalsPrimitive(Engine&, Tcl_Interp* interp, Args) {
    return succeed(interp, Value::boolean(tcl::Frame::current(interp).hasLocals()));
}

constexpr Primitive grantPrimitives[] = {
    {"atEnd", {1, 1, "command"}, atEndPrimitive},
    {"grant", {0, 1, "?method?"}, grantPrimitive},
    {"call", {3, oo::any, "grant object method ?arg ...?"}, callPrimitive},
    {"run", {2, oo::any, "grant command ?arg ...?"}, runGrantedPrimitive},
    {"variableName", {1, 1, "name"}, variablePrimitive},
    {"isGoing", {1, 1, "name"}, isGoingPrimitive},
    {"hasLocals", {0, 0, ""}, hasLocalsPrimitive},
};

} // namespace

std::optional<std::vector<Value>> objectsOwnedBy(Object& owner) {
    const auto* grantor = owner.attachment<Grantor>();
    if (!grantor || !grantor->atEnd) return std::vector<Value>();
    Tcl_Interp* interp = owner.interp();
    if (tcl::evalNow(interp, {Value("::cloak::Own::ObjectsOf"), idOf(owner)}) != TCL_OK) return std::nullopt;
    std::optional<List> names = parseList(interp, Value(Tcl_GetObjResult(interp)));
    if (!names) return std::nullopt;
    Args items = names->items();
    return std::vector<Value>(items.begin(), items.end());
}

Status giveTo(Object& owner, Tcl_Obj* object) {
    if (load(owner.engine(), scripts::own) != TCL_OK) return TCL_ERROR;
    if (owner.hasEnded) return TCL_OK;
    grantorOf(owner).atEnd = Value("::cloak::Own::Release");
    return tcl::evalNow(owner.interp(), {Value("::cloak::Own::KeepObject"), idOf(owner), object});
}

void installGrants(Engine& engine) {
    for (const Primitive& primitive : grantPrimitives) add(engine, primitive);
}

} // namespace cloak::features
