// What comes with Tcl and knows TclOO's objects is told about ours: the viewers of bytecode, msgcat and the
// indexer of auto_mkindex. The last two are scripts, and are adapted when they have been loaded.
#include "dispatch/script_method.h"
#include "oo/definition.h"
#include "oo/delegate_name.h"
#include "oo/lookups.h"
#include "scripts.h"

namespace cloak::oo {
namespace {

enum class Viewed { Constructor, Destructor, Method, ObjectMethod };

// Null, with a message, if there is none.
const Method* methodToView(Object& object, const Scope* scope, Viewed viewed, Args args) {
    Tcl_Interp* interp = object.interp();
    if (viewed == Viewed::Method || viewed == Viewed::ObjectMethod) {
        const Name* name = object.engine().names.find(args[3]);
        const Method* method = name && scope ? scope->method(*name) : nullptr;
        if (!method) fail(interp, {"TCL", "LOOKUP", "METHOD", args[3]}, {"unknown method \"", args[3], "\""});
        return method;
    }
    bool constructs = viewed == Viewed::Constructor;
    Method::Role role = constructs ? Method::Role::Constructor : Method::Role::Destructor;
    if (const Method* special = object.asClass()->special(role)) return special;
    for (const Method* method : object.asClass()->members.methods()) {
        if (method->role() == role) return method;
    }
    // Tcl spells the codes so.
    fail(interp, {"TCL", "OPERATION", "DISASSEMBLE", constructs ? "CONSRUCTOR" : "DESRUCTOR"},
         {"\"", args[2], "\" has no defined ", constructs ? "constructor" : "destructor"});
    return nullptr;
}

Status viewMethod(const char* viewer, Tcl_Interp* interp, Args args, const tcl::Wrapped& original) {
    static const char* const kinds[] = {"constructor", "destructor", "method", "objmethod", nullptr};
    Engine* engine = Engine::of(interp);
    std::optional<Viewed> chosen =
        args.size() > 2 ? choose<Viewed>(nullptr, args[1], kinds, "") : std::nullopt;
    if (!engine || !chosen) return original();
    const Viewed viewed = *chosen;
    bool isNamed = viewed == Viewed::Method || viewed == Viewed::ObjectMethod;
    if (args.size() != (isNamed ? 4 : 3)) return original();
    Object* delegator = viewed == Viewed::Method ? delegatorNamed(*engine, args[2]) : nullptr;
    Object* object = delegator ? delegator : findObject(*engine, args[2]);
    if (!object) return original();
    if (!delegator && viewed != Viewed::ObjectMethod && !classNamed(Language::of(*engine), args[2]))
        return TCL_ERROR;

    const Scope* scope = delegator                        ? object->asClass()->classLevel()
                         : viewed == Viewed::ObjectMethod ? object->ownScope()
                                                          : &object->asClass()->members;
    Ref<Method> method = const_cast<Method*>(methodToView(*object, scope, viewed, args));
    if (!method || !ensureNamespace(*object)) return TCL_ERROR;
    if (const auto* script = dynamic_cast<const ScriptMethod*>(method.get()))
        return tcl::viewBytecode(interp, {Value(viewer)}, script->procedure(), object->ns());
    return fail(
        interp, {"TCL", "OPERATION", "DISASSEMBLE", "METHODTYPE"},
        {"body not available for this kind of ", isNamed ? "method" : kinds[static_cast<int>(viewed)]});
}

// Each of msgcat's commands asks this procedure whose messages its caller means.
constexpr const char* packageFinder = "::msgcat::PackageNamespaceGet";
constexpr const char* displacedFinder = "::msgcat::PackageNamespaceGetWithoutCloak";

// The object by whose name the messages of FRAME's code go, if that code is ours.
Object* speakerIn(tcl::Frame frame) {
    if (const auto* definition = frame.context<Definition>()) return definition->object.get();
    const Call* call = frame.context<Call>();
    if (!call || call->self->cls().dialect != &dialect()) return nullptr;
    Class& cls = call->self->cls();
    bool isClassLevel = call->method().declarer().level() == Scope::Level::Class;
    return isClassLevel || &cls == cls.engine.rootClass.get() ? call->self : &cls.object;
}

Status findPackage(Engine&, Tcl_Interp* interp, Args args) {
    tcl::Frame asker = tcl::Frame::current(interp).caller();
    if (Object* speaker = asker ? speakerIn(asker) : nullptr) {
        std::string_view name = textOf(speaker->name());
        return succeed(interp, Value(name.substr(0, name.rfind("::"))));
    }
    Value displaced(displacedFinder);
    Tcl_Obj* word = displaced;
    return tcl::scheduleInPlace(interp, tcl::spliceUntilDone(interp, {&word, 1}, args.from(1)));
}

// Tcl announces neither tool's arrival, and either may come by "source", by a package's own script, or a
// second time. Looking after each costs two lookups.
void adaptLoadedTools(Tcl_Interp* interp) {
    Engine* engine = Engine::of(interp);
    if (!engine || Tcl_InterpDeleted(interp)) return;
    constexpr tcl::CommandProcs<Engine> finderProcs = tcl::procsOf<findPackage>();
    Tcl_Command finder = Tcl_FindCommand(interp, packageFinder, nullptr, TCL_GLOBAL_ONLY);
    if (finder && tcl::procedureOf(finder) != finderProcs.direct) {
        SavedResult saved(interp);
        Tcl_DeleteCommand(interp, displacedFinder);
        if (tcl::renameCommand(interp, packageFinder, displacedFinder) == TCL_OK)
            tcl::createCommand(interp, packageFinder, finderProcs, *engine);
    }
    if (!isLoaded(*engine, scripts::indexer) &&
        Tcl_FindCommand(interp, "::auto_mkindex_parser::command", nullptr, 0)) {
        SavedResult saved(interp);
        loadScript(*engine, scripts::indexer);
    }
}

} // namespace

void teachTclsTools(Language& language) {
    Tcl_Interp* interp = language.engine.interp;
    for (const char* viewer : {"::tcl::unsupported::disassemble", "::tcl::unsupported::getbytecode"}) {
        tcl::wrapCommand(interp, viewer,
                         [viewer](Tcl_Interp* caller, Args args, const tcl::Wrapped& original) {
                             return viewMethod(viewer, caller, args, original);
                         });
    }
    for (const char* loader : {"::source", "::package"}) tcl::runAfter(interp, loader, adaptLoadedTools);
    adaptLoadedTools(interp);
}

} // namespace cloak::oo
