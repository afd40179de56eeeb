#include "dispatch/my.h"

#include "dispatch/bound_command.h"
#include "dispatch/dispatch.h"
#include "dispatch/refusal.h"
#include "dispatch/script_method.h"

#include <algorithm>
#include <cctype>

namespace cloak {
namespace {

constexpr const char* sharedMyName = "::cloak::My";

bool isWordCharacter(char c) { return std::isalnum(static_cast<unsigned char>(c)) || c == '_'; }

bool startsCommand(std::string_view before) {
    std::size_t last = before.find_last_not_of(" \t");
    if (last == std::string_view::npos) return true;
    before = before.substr(0, last + 1);
    if (endsWith(before, "\\\n") || endsWith(before, "{*}{")) return false;
    return std::string_view("[;\n{").find(before.back()) != std::string_view::npos;
}

// The word before "my", or for "coroutine" the one before that, runs or names it outside the body's frame.
bool handsOn(std::string_view before) {
    auto takeWord = [&] {
        before = before.substr(0, before.find_last_not_of(" \t\\\n") + 1);
        std::size_t start = before.find_last_of(" \t\n[{;") + 1;
        return std::exchange(before, before.substr(0, start)).substr(start);
    };
    std::string_view previous = takeWord();
    if (previous == "tailcall" || previous == "yieldto" || previous == "which" || previous == "-command")
        return true;
    return before.substr(before.find_last_of("\n;") + 1).find("coroutine") != std::string_view::npos;
}

// The methods of a compact class's instances run in its namespace, and find its commands there. Only a frame
// can say which object such a command means: guessing the class would let "my destroy" destroy that.
// A class procedure also runs there, for whichever heir it was called on.
Object* meantBy(Object& owner, Args args) {
    if (!owner.asClass()) return &owner;
    tcl::Frame frame = tcl::Frame::current(owner.interp());
    const Call* running = frame.ns() == owner.ns() ? frame.context<Call>() : nullptr;
    if (running && !running->hasReceiver() && !isQualified(textOf(args[0]))) return running->self;
    if (owner.asClass()->home == Home::Object) return &owner;
    for (; frame && frame.ns() == owner.ns(); frame = frame.caller()) {
        const Call* call = frame.context<Call>();
        if (!call) continue;
        if (call->self == &owner || !call->hasReceiver()) return &owner;
        if (!isQualified(textOf(args[0]))) return call->self;
        break;
    }
    fail(owner.interp(), {"CLOAK", "COMPACT", "MY"},
         {"\"", args[0], "\" has no object here, because the methods of \"", owner.name(),
          "\" run in the class's namespace: use callback"});
    return nullptr;
}

class OwnMy final : public BoundCommand {
public:
    using BoundCommand::BoundCommand;
    const char* typeName() const override { return "privateObject"; }
    Status run(Args args) override {
        Object* meant = meantBy(*object, args);
        return meant ? dispatch(*meant, Route::Inside, args) : TCL_ERROR;
    }
};

class OwnMyClass final : public BoundCommand {
public:
    using BoundCommand::BoundCommand;
    const char* typeName() const override { return "privateClass"; }
    Status run(Args args) override {
        if (Tcl_Command programs = textOf(args[0]) == "myclass" ? programsMyClass(*object) : nullptr)
            return tcl::scheduleInPlace(object->interp(), programs, args);
        if (args.size() < 2) return failUsage(object->interp(), args, 1, "methodName ?arg ...?");
        Object* meant = meantBy(*object, args);
        return meant ? dispatch(meant->cls().object, Route::Inside, args) : TCL_ERROR;
    }
};

Status sharedMy(Engine& engine, Tcl_Interp* interp, Args args) {
    // The bound word must not be seen by "info level", and so be run in some other frame.
    Dispatcher::of(engine).sharedMyWord.hideIn(args);
    const Call* call = currentCall(interp);
    if (call && hasOrdinaryMy(*call->self)) return dispatch(*call->self, Route::Inside, args);

    if (call && call->self->isDestroyed() && call->self->ns() != tcl::Frame::current(interp).ns()) {
        return refuseMissingCommand(interp, "my");
    }
    return tcl::scheduleAfresh(interp, args);
}

void sharedMyDeleted(Engine& engine) { Dispatcher::of(engine).sharedMy = nullptr; }

} // namespace

MyUse myUseIn(std::string_view body) {
    if (body.find("namespace code") != std::string_view::npos) return MyUse::HandsOn;
    MyUse use = MyUse::None;
    for (std::size_t at = body.find("my"); at != std::string_view::npos; at = body.find("my", at + 2)) {
        char next = at + 2 < body.size() ? body[at + 2] : '\n';
        bool isPart =
            isWordCharacter(next) || (at > 0 && (isWordCharacter(body[at - 1]) || body[at - 1] == '$'));
        if (isPart) continue;
        bool isCall = next == ' ' && startsCommand(body.substr(0, at));
        if (!isCall && handsOn(body.substr(0, at))) return MyUse::HandsOn;
        use = std::max(use, isCall ? MyUse::Calls : MyUse::Mentions);
    }
    return use;
}

bool hasOrdinaryMy(const Object& object) {
    if (object.isDestroyed()) return false;
    return !object.hasMy || (object.extras()->my && tcl::isUntouched(object.extras()->my));
}

void provideMy(Object& object) {
    if (object.hasMy || object.isDestroyed() || scopeOfNamespace(object)) return;
    object.hasMy = true;
    Tcl_Command my = BoundCommand::install(std::make_unique<OwnMy>(object), {object.ns(), "my"});
    object.ensureExtras().my = my;
    BoundCommand::install(std::make_unique<OwnMyClass>(object), {object.ns(), "myclass"});
}

void revealMy(Tcl_Interp* interp, Args infoCommands) {
    Engine* engine = Engine::of(interp);
    Tcl_Namespace* ns =
        tcl::namespaceOfName(interp, infoCommands.size() > 1 ? textOf(infoCommands[1]).data() : "*");
    if (!engine || !ns) return;
    for (Tcl_Namespace* searched : tcl::searchOrderOf(ns)) {
        if (Object* owner = objectOf(*engine, searched)) provideMy(*owner);
    }
}

void revealMyToExport(Tcl_Interp* interp, Args) {
    Engine* engine = Engine::of(interp);
    if (Object* owner = engine ? objectOf(*engine, Tcl_GetCurrentNamespace(interp)) : nullptr)
        provideMy(*owner);
}

Tcl_Command programsMyClass(const Object& object) {
    if (!Dispatcher::of(object.engine()).myClassYields) return nullptr;
    for (Tcl_Namespace* ns :
         tcl::searchOrderOf(object.ns() ? object.ns() : Tcl_GetGlobalNamespace(object.interp()))) {
        Tcl_Command command = objectOf(object.engine(), ns) ? nullptr : tcl::commandIn(ns, "myclass");
        if (command) return command;
    }
    return nullptr;
}

std::optional<Tcl_Command> myForCompiler(Object& owner, const char* name) {
    const Dispatcher& dispatcher = Dispatcher::of(owner.engine());
    bool isBound = dispatcher.compiling && dispatcher.compiling->myUse() == MyUse::Calls && name[2] == '\0';
    return isBound && dispatcher.sharedMy && dispatcher.sharedMyWord.canBind(owner.interp())
               ? std::optional(dispatcher.sharedMy)
               : std::nullopt;
}

void createSharedMy(Engine& engine) {
    Dispatcher& dispatcher = Dispatcher::of(engine);
    dispatcher.sharedMy =
        tcl::createCommand(engine.interp, sharedMyName, tcl::procsOf<sharedMy, sharedMyDeleted>(), engine);
    dispatcher.sharedMyWord = tcl::BoundWord(engine.interp, sharedMyName, "my");
}

} // namespace cloak
