#include "dispatch/dispatcher.h"

#include "dispatch/bound_command.h"
#include "dispatch/dispatch.h"
#include "dispatch/member_command.h"
#include "dispatch/my.h"
#include "model/history.h"
#include "model/lifetime.h"
#include "variables/naming.h"
#include "variables/resolver.h"

namespace cloak {
namespace {

struct ObjectNamespace {
    // Tcl looks each command of a body up again whenever the receiver, and so the namespace, changes.
    // Answering here, with no name parsing, is what keeps that cheap.
    static std::optional<Tcl_Command> findCommand(Object& owner, Tcl_Namespace* ns, const char* name) {
        if (isMyName(name)) {
            if (std::optional<Tcl_Command> compiled = myForCompiler(owner, name)) return compiled;
            provideMy(owner);
        }
        if (owner.engine().memberCommands > 0) {
            if (Tcl_Command member = findMemberCommand(owner, ns, name)) return member;
        }
        for (const char* at = name; *at != '\0'; ++at) {
            if (*at == ':') return std::nullopt;
        }
        if (Tcl_Command rival = owner.asClass() ? rivalOfClassHelper(owner.engine(), ns, name) : nullptr)
            return rival;
        return tcl::findUnqualifiedCommand(ns, name);
    }

    static Tcl_Command rivalOfClassHelper(Engine& engine, Tcl_Namespace* ns, const char* name) {
        auto* before = Dispatcher::of(engine).beforeClassHelpers;
        Tcl_Command rival = before ? before(engine.interp, name) : nullptr;
        Tcl_Command usual = rival ? tcl::findOrdinaryCommand(ns, name) : nullptr;
        return usual && tcl::namespaceOf(usual)->fullName == engine.places.classHelpers.text() ? rival
                                                                                               : nullptr;
    }

    static void commandWanted(Object& owner, const char* name) {
        if (isMyName(name)) provideMy(owner);
    }

    static constexpr auto findVariable = resolveVariable;
    static constexpr auto doomed = namespaceDoomed;
    static constexpr auto gone = namespaceGone;
};

Tcl_Command findAbsoluteCommand(Tcl_Interp* interp, const char* name) {
    Engine* engine = isAbsolute(name) ? Engine::of(interp) : nullptr;
    if (!engine) return nullptr;
    Dispatcher::of(*engine).lostCallbacks.noticeLookup(interp, name);
    return findAbsoluteProc(*engine, name);
}

// Tcl knows the types of its own commands only, and calls all others "native".
Status tellCommandType(Tcl_Interp* interp, Args args, const tcl::Wrapped& original) {
    Status status = original();
    Engine* engine = Engine::of(interp);
    if (status != TCL_OK || !engine || textOf(Tcl_GetObjResult(interp)) != "native") return status;
    Tcl_Command command = Tcl_FindCommand(interp, textOf(args[1]).data(), nullptr, 0);
    if (command && objectOf(*engine, command)) return succeed(interp, Value("object"));
    const BoundCommand* bound = command ? BoundCommand::of(command) : nullptr;
    return bound ? succeed(interp, Value(bound->typeName())) : status;
}

void createModelNamespace(Engine& engine) {
    Dispatcher& dispatcher = Dispatcher::of(engine);
    auto gone = [](void* data) { static_cast<Dispatcher*>(data)->model = nullptr; };
    dispatcher.model = Tcl_CreateNamespace(engine.interp, "::cloak::Model", &dispatcher, gone);
    if (dispatcher.model)
        tcl::setPath(dispatcher.model, {tcl::ensureNamespace(engine.interp, engine.places.helpers)});
}

} // namespace

Dispatcher::~Dispatcher() {
    while (spares_) delete std::exchange(spares_, spares_->next);
}

void Dispatcher::takeBack(Call* call) {
    auto* spare = static_cast<Spare*>(call);
#ifdef __SANITIZE_ADDRESS__
    delete spare;
#else
    spare->next = std::exchange(spares_, spare);
#endif
}

std::size_t Dispatcher::FilterKeyHash::operator()(const FilterKey& key) const {
    auto mixed =
        reinterpret_cast<std::uintptr_t>(key.first) * 31 + reinterpret_cast<std::uintptr_t>(key.second);
    return static_cast<std::size_t>((mixed * 0x9E3779B97F4A7C15ULL) >> 32U);
}

void watchAbsoluteNames(Engine& engine) { tcl::resolveGlobalCommands<findAbsoluteCommand>(engine.interp); }

Engine& startEngine(Tcl_Interp* interp) {
    Engine& engine = Engine::create(
        interp, {tcl::procsOf<objectCommand, commandDeleted>(), tcl::hooksOf<Object, ObjectNamespace>()});
    engine.dispatcher = std::make_unique<Dispatcher>();
    engine.places = {Value("::cloak"), Value("::cloak"), Value("::cloak::Helpers"), {}};
    createSharedMy(engine);
    createModelNamespace(engine);
    tcl::runBefore(interp, "::tcl::info::vars", revealMembers);
    tcl::runBefore(interp, "::tcl::info::commands", revealMy);
    tcl::runBefore(interp, "::tcl::namespace::export", revealMyToExport);
    tcl::wrapCommand(interp, "::tcl::info::consts", listConstantMembers);
    tcl::wrapCommand(interp, "::tcl::info::cmdtype", tellCommandType);
    nameMembersOnDemand(interp);
    SourceFiles::watch(engine);
    return engine;
}

} // namespace cloak
