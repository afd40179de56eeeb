#include "dispatch/my.h"

#include "dispatch/bound_command.h"
#include "dispatch/dispatch.h"
#include "dispatch/script_method.h"

#include <cctype>

namespace cloak {
namespace {

constexpr const char* sharedMyName = "::cloak::My";

bool isWordCharacter(char c) { return std::isalnum(static_cast<unsigned char>(c)) || c == '_'; }

bool startsCommand(std::string_view before) {
    std::size_t last = before.find_last_not_of(" \t");
    if (last == std::string_view::npos) return true;
    before = before.substr(0, last + 1);
    auto endsWith = [&](std::string_view end) {
        return before.size() >= end.size() && before.substr(before.size() - end.size()) == end;
    };
    if (endsWith("\\\n") || endsWith("{*}{")) return false;
    return std::string_view("[;\n{").find(before.back()) != std::string_view::npos;
}

// The bodies of a class's instances may run in its namespace, where they find its own commands.
Object& meantBy(Object& owner, Args args) {
    if (!owner.asClass() || isQualified(textOf(args[0]))) return owner;
    tcl::Frame frame = tcl::Frame::current(owner.interp());
    const Call* call = frame.context<Call>();
    return call && call->hasReceiver() && frame.ns() == owner.ns() ? *call->self : owner;
}

class OwnMy final : public BoundCommand {
public:
    using BoundCommand::BoundCommand;
    Status run(Args args) override { return dispatch(meantBy(*object, args), Route::Inside, args); }
};

class OwnMyClass final : public BoundCommand {
public:
    using BoundCommand::BoundCommand;
    Status run(Args args) override {
        if (args.size() < 2) return failUsage(object->interp(), args, 1, "methodName ?arg ...?");
        return dispatch(meantBy(*object, args).cls().object, Route::Inside, args);
    }
};

bool hasOrdinaryMy(const Object& object) {
    if (object.isDestroyed()) return false;
    return !object.hasMy || (object.rare()->my && tcl::isUntouched(object.rare()->my));
}

Status sharedMy(Engine& engine, Tcl_Interp* interp, Args args) {
    // The bound word must not be seen by "info level", and so be run in some other frame.
    Dispatcher& dispatcher = Dispatcher::of(engine);
    if (args[0] == dispatcher.sharedMyWord.get()) tcl::replaceFirstWord(args, dispatcher.plainMyWord);
    const Call* call = currentCall(interp);
    if (call && hasOrdinaryMy(*call->self)) return dispatch(*call->self, Route::Inside, args);

    if (call && call->self->isDestroyed() && call->self->ns() != tcl::Frame::current(interp).ns()) {
        return fail(interp, {"TCL", "LOOKUP", "COMMAND", "my"}, {"invalid command name \"my\""});
    }
    Value fresh("my");
    Tcl_Obj* word = fresh;
    return tcl::scheduleInPlace(interp, tcl::spliceUntilDone(interp, {&word, 1}, args.from(1)));
}

void sharedMyDeleted(Engine& engine) { Dispatcher::of(engine).sharedMy = nullptr; }

} // namespace

MyUse myUseIn(std::string_view body) {
    MyUse use = MyUse::None;
    for (std::size_t at = body.find("my"); at != std::string_view::npos; at = body.find("my", at + 2)) {
        char next = at + 2 < body.size() ? body[at + 2] : '\n';
        bool isPart =
            isWordCharacter(next) || (at > 0 && (isWordCharacter(body[at - 1]) || body[at - 1] == '$'));
        if (isPart) continue;
        if (next != ' ' || !startsCommand(body.substr(0, at))) return MyUse::Escapes;
        use = MyUse::Calls;
    }
    return body.find("namespace code") == std::string_view::npos ? use : MyUse::Escapes;
}

void provideMy(Object& object) {
    if (object.hasMy || object.isDestroyed() || scopeOfNamespace(object)) return;
    object.hasMy = true;
    Tcl_Command my = BoundCommand::install(std::make_unique<OwnMy>(object), {object.ns(), "my"});
    object.ensureRare().my = my;
    BoundCommand::install(std::make_unique<OwnMyClass>(object), {object.ns(), "myclass"});
}

void revealMy(Tcl_Interp* interp, Args infoCommands) {
    Engine* engine = Engine::of(interp);
    Tcl_Namespace* ns =
        tcl::namespaceOfName(interp, infoCommands.size() > 1 ? textOf(infoCommands[1]).data() : "*");
    if (Object* owner = engine && ns ? objectOf(*engine, ns) : nullptr) provideMy(*owner);
}

std::optional<Tcl_Command> myForCompiler(Object& owner, const char* name) {
    const Dispatcher& dispatcher = Dispatcher::of(owner.engine());
    bool isBound = dispatcher.compiling && dispatcher.compiling->myUse() == MyUse::Calls && name[2] == '\0';
    return isBound && dispatcher.sharedMy ? std::optional(dispatcher.sharedMy) : std::nullopt;
}

void createSharedMy(Engine& engine) {
    Dispatcher& dispatcher = Dispatcher::of(engine);
    dispatcher.sharedMy =
        tcl::createCommand(engine.interp, sharedMyName, tcl::procsOf<sharedMy, sharedMyDeleted>(), engine);
    dispatcher.sharedMyWord = tcl::wordBoundTo(engine.interp, sharedMyName, "my");
    dispatcher.plainMyWord = Value("my");
}

} // namespace cloak
