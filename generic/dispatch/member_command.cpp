#include "dispatch/member_command.h"

#include "dispatch/dispatch.h"
#include "dispatch/refusal.h"
#include "dispatch/script_method.h"
#include "model/qualified_name.h"

#include <algorithm>

namespace cloak {
namespace {

struct MemberCommand {
    Ref<Scope> scope;
    Ref<Name> name;
};

const MemberCommand* memberBehind(Tcl_Command command);

const Scope* commandCaller(Engine& engine) {
    tcl::Uplevel naming(engine.interp, tcl::Frame::ofCommand(engine.interp));
    return currentCaller(engine);
}

// A bare name is virtual. A qualified one starts at the method that it names.
Status callOnReceiver(const Method& method, Name& name, Args args) {
    const Call* call = tcl::Frame::ofCommand(method.engine().interp).context<Call>();
    Shape* shape = call && call->hasReceiver() ? &Shape::of(*call->self) : nullptr;
    if (Chain* chain = shape ? shape->chain(name) : nullptr) {
        for (const Step& step : chain->steps) {
            if (step.method.get() != &method) continue;
            bool startsHere = &step == chain->target() || isQualified(textOf(args[0]));
            return startChain(*call->self, *shape, *chain, startsHere ? &step : chain->target(), args, 1);
        }
        // The name is that of an unrelated class's method, and the receiver has one like it.
        const Method& receivers = *chain->target()->method;
        if (receivers.declarer().family().dialect->rules.mostSpecificDecides &&
            mayCall(commandCaller(method.engine()), receivers))
            return startChain(*call->self, *shape, *chain, chain->target(), args, 1);
    }
    return method.declarer().family().dialect->refuseWithoutObject(method, args);
}

// A word may have been handed on since it was looked up, or a real command may have taken its name.
bool isMeantByCaller(const MemberCommand& member, Tcl_Interp* interp, Args args) {
    std::string_view word = textOf(args[0]);
    std::optional<QualifiedName> qualified = QualifiedName::split(word);
    if ((qualified ? qualified->member : word) != member.name->text()) return true;
    if (!isAbsolute(word)) {
        tcl::Frame frame = tcl::Frame::current(interp);
        const Call* call = frame.context<Call>();
        if (!call || !objectOf(member.scope->engine(), frame.ns())) return true;
        if (!qualified && &call->method().declarer().family() == &member.scope->family()) return true;
    }
    Tcl_Command fresh = Tcl_FindCommand(interp, word.data(), nullptr, 0);
    return fresh && memberBehind(fresh) == &member;
}

Status callMember(MemberCommand& member, Tcl_Interp* interp, Args args) {
    Scope& scope = *member.scope;
    if (scope.level() == Scope::Level::Class && !isMeantByCaller(member, interp, args)) {
        return tcl::scheduleAfresh(interp, args);
    }
    Method* method = scope.method(*member.name);
    if (!method || !method->isImplemented()) {
        return refuseMissingCommand(interp, args[0]);
    }
    Visibility visibility = method->visibility();
    if (visibility != Visibility::Public && !mayCall(commandCaller(scope.engine()), *method) &&
        args[0] != Dispatcher::of(scope.engine()).admittedWord.get()) {
        return scope.family().dialect->refuseAccess(*method, args);
    }
    if (method->role() != Method::Role::ClassProc) return callOnReceiver(*method, *member.name, args);
    Chain& chain = Shape::of(scope.family()).alone(*method);
    return invoke({&scope.owner(), &chain, chain.target(), 1}, args);
}

void memberDeleted(MemberCommand& member) {
    member.scope->setCommand(*member.name, nullptr);
    delete &member;
}

constexpr auto memberProcs = tcl::procsOf<callMember, memberDeleted>();

const MemberCommand* memberBehind(Tcl_Command command) { return tcl::ownerOf(command, memberProcs); }

Status tailcallCommand(Engine& engine, Tcl_Interp* interp, Args args) {
    Tcl_Command target =
        args.size() > 1 ? Tcl_FindCommand(interp, textOf(args[1]).data(), nullptr, 0) : nullptr;
    const MemberCommand* member = target ? memberBehind(target) : nullptr;
    const Method* method = member ? member->scope->method(*member->name) : nullptr;
    Tcl_Command own = tcl::commandIn(Tcl_GetGlobalNamespace(interp), "tailcall");
    if (!own) return refuseMissingCommand(interp, args[0]);
    if (method && method->role() == Method::Role::ClassProc && mayCall(currentCaller(engine), *method)) {
        Value word = Dispatcher::of(engine).admittedWord = tcl::fullNameOf(target);
        args = tcl::spliceUntilDone(interp, List{args[0], word}.items(), args.from(2));
    }
    return tcl::scheduleInPlace(interp, own, args);
}

void tailcallDeleted(Engine& engine) { Dispatcher::of(engine).tailcall = nullptr; }

// Marks a class that has had a class procedure. Its code, and that of its heirs, gets our "tailcall".
struct NeedsTailcall final : Attachment {};

void provideTailcall(Class& cls) {
    cls.attachments.ensure<NeedsTailcall>();
    Engine& engine = cls.engine;
    Tcl_Command& tailcall = Dispatcher::of(engine).tailcall;
    if (Tcl_Namespace* home = tailcall ? nullptr : tcl::namespaceOfName(engine.interp, "::cloak::Tailcall"))
        tailcall =
            tcl::addCommand(home, "Tailcall", tcl::procsOf<tailcallCommand, tailcallDeleted>(), engine);
}

// Every qualified name of a member has its class's name in it.
struct RenameWatch final : Attachment {
    explicit RenameWatch(Class& cls) {
        if (cls.object.command()) tcl::watchRenames<renamed>(cls.object.command(), cls);
    }

    static void renamed(Class& cls) {
        cls.members.forgetCommandLookups();
        for (Tcl_Command command :
             cls.object.ns() ? tcl::commandsIn(cls.object.ns()) : std::vector<Tcl_Command>()) {
            if (memberBehind(command)) tcl::invalidateLookupsOf(command);
        }
    }
};

bool isForLiteral(Engine& engine, const char* name) {
    return Dispatcher::of(engine).compiling || tcl::isCallingByLiteral(engine.interp, name);
}

// Whether a class whose code can run in OWNER's namespace has a command for MEMBER.
bool isContested(Object& owner, const Name& member) {
    auto has = [&](Class& cls) {
        return cls.members.command(member) || (cls.classLevel() && cls.classLevel()->command(member));
    };
    if (owner.isBuried()) return false;
    if (owner.asClass() && firstInAncestry(*owner.asClass(), has)) return true;
    const Order& order = Shape::of(owner).order();
    return std::any_of(order.begin(), order.end(), [&](const Scope* scope) { return has(scope->family()); });
}

const Scope* askingScope(Object& owner, Tcl_Namespace* ns) {
    if (const Scope* inside = scopeOfNamespace(owner)) return inside;
    if (const Method* compiling = Dispatcher::of(owner.engine()).compiling) return &compiling->accessScope();
    tcl::Frame frame = tcl::Frame::current(owner.interp());
    const Call* call = frame.ns() == ns ? frame.context<Call>() : nullptr;
    return call ? &call->method().accessScope() : nullptr;
}

bool isRealCommand(Tcl_Interp* interp, const char* absoluteName, const Name& tail) {
    Tcl_Namespace* ns = tcl::namespaceOfName(interp, absoluteName);
    return ns && tcl::commandIn(ns, tail.text().data());
}

// What NAME, which is MEMBER with or without a qualifier, means to the code of ASKER.
Tcl_Command commandFor(const Scope& asker, const Name& member, const char* name) {
    std::optional<QualifiedName> qualified = QualifiedName::split(name);
    bool yields = qualified && !asker.family().dialect->rules.qualifiedNamesComeFirst;
    if (yields && isRealCommand(asker.engine().interp, join({"::", name}).chars(), member)) return nullptr;

    // A qualified name finds even what is out of reach, so that the refusal can say why. So does any name
    // where the most specific member decides.
    bool findsAll = asker.family().dialect->rules.mostSpecificDecides;
    auto commandIn = [&](const Scope* scope) -> Tcl_Command {
        Tcl_Command command = scope ? scope->command(member) : nullptr;
        if (!command || qualified) return command && qualified->denotes(*scope) ? command : nullptr;
        const Method* method = scope->method(member);
        return findsAll || !method || mayReach(&asker, method->accessScope(), method->visibility()) ? command
                                                                                                    : nullptr;
    };
    return firstInAncestry(asker.family(), [&](Class& cls) {
        Tcl_Command command = commandIn(&cls.members);
        return command ? command : commandIn(cls.classLevel());
    });
}

// Null where "tailcall" should mean what it usually does.
Tcl_Command tailcallFor(Engine& engine, Tcl_Namespace* ns) {
    const Dispatcher& dispatcher = Dispatcher::of(engine);
    const Call* call = tcl::Frame::current(engine.interp).context<Call>();
    const Method* asking = dispatcher.compiling ? dispatcher.compiling : call ? &call->method() : nullptr;
    auto needsOurs = [](Class& cls) { return cls.attachments.find<NeedsTailcall>(); };
    if (!asking || asking->accessScope().family().dialect->rules.namespaceIsInside ||
        !firstInAncestry(asking->accessScope().family(), needsOurs))
        return nullptr;
    Tcl_Command usual = tcl::findOrdinaryCommand(ns, "tailcall");
    return usual && tcl::namespaceOf(usual) == Tcl_GetGlobalNamespace(engine.interp) ? dispatcher.tailcall
                                                                                     : nullptr;
}

} // namespace

// Where private methods can be overridden, whoever may call an override may call what it overrides.
bool mayCall(const Scope* caller, const Method& method) {
    if (mayReach(caller, method.accessScope(), method.visibility())) return true;
    Class& declarer = method.declarer().family();
    if (!caller || !declarer.dialect->rules.mostSpecificDecides || method.role() == Method::Role::ClassProc)
        return false;
    const Method* nearest =
        firstInAncestry(caller->family(), [&](Class& cls) { return cls.members.method(*method.name()); });
    return nearest && derivesFrom(caller->family(), declarer) &&
           mayReach(caller, nearest->accessScope(), nearest->visibility());
}

Tcl_Command findAbsoluteProc(Engine& engine, const char* name) {
    std::optional<QualifiedName> qualified = QualifiedName::split(name);
    const Name* member = qualified ? engine.names.find(qualified->member) : nullptr;
    if (!member || member->commands == 0 || isRealCommand(engine.interp, name, *member)) return nullptr;
    const Object* owner = findObject(engine, Value(qualified->qualifier));
    const Scope* level = owner && owner->asClass() ? owner->asClass()->classLevel() : nullptr;
    Tcl_Command command = level ? level->command(*member) : nullptr;
    if (command && !isForLiteral(engine, name))
        Dispatcher::of(engine).passingAnswers.add(engine.interp, command);
    return command;
}

Status exposeAsCommand(Scope& scope, const Ref<Name>& name) {
    if (scope.command(*name)) return TCL_OK;
    Ref<Object> cls = scope.owner();
    const char* tail = name->text().data();
    if (Tcl_Command other = cls->ns() ? tcl::commandIn(cls->ns(), tail) : nullptr) {
        Tcl_DeleteCommandFromToken(cls->interp(), other);
    }
    auto member = std::make_unique<MemberCommand>(MemberCommand{scope, name});
    Tcl_Command command =
        cls->ns() && cls->isAlive() ? tcl::addCommand(cls->ns(), tail, memberProcs, *member) : nullptr;
    if (!command)
        return fail(cls->interp(), {"CLOAK", "COMMAND", tail},
                    {"can't create the command for \"", tail, "\""});
    scope.setCommand(*member.release()->name, command);
    scope.family().attachments.ensure<RenameWatch>(scope.family());
    if (scope.level() == Scope::Level::Class) provideTailcall(scope.family());
    return TCL_OK;
}

Tcl_Command findMemberCommand(Object& owner, Tcl_Namespace* ns, const char* name) {
    Engine& engine = owner.engine();
    std::optional<QualifiedName> qualified = QualifiedName::split(name);
    const Name* member = engine.names.find(qualified ? qualified->member : name);
    if (!member || member->commands == 0)
        return std::string_view(name) == "tailcall" ? tailcallFor(engine, ns) : nullptr;
    const Scope* asker = askingScope(owner, ns);
    Tcl_Command found = asker ? commandFor(*asker, *member, name) : nullptr;
    if (scopeOfNamespace(owner) || (found ? isForLiteral(engine, name) : !isContested(owner, *member)))
        return found;

    if (!found) found = tcl::findOrdinaryCommand(ns, name);
    if (found) Dispatcher::of(engine).passingAnswers.add(engine.interp, found);
    return found;
}

} // namespace cloak
