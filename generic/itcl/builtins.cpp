#include "itcl/builtins.h"

#include "dispatch/dispatch.h"
#include "dispatch/refusal.h"
#include "itcl/functions.h"
#include "itcl/lookups.h"
#include "model/qualified_name.h"

#include <map>

namespace cloak::itcl {
namespace {

// The name is looked up from the class that has this method, and failing that from the object's.
Status isa(Object& object, Args args, Size skip) {
    Engine& engine = object.engine();
    if (args.size() != skip + 1) return failUsage(engine.interp, args, skip, "className");
    Ref<Object> held = object;
    auto homeOf = [&](const Class* cls) {
        return cls && cls->object.ns() ? cls->object.ns() : Tcl_GetGlobalNamespace(engine.interp);
    };
    Tcl_Namespace* context = homeOf(findAnyFunction(object.cls(), "isa").declarer);
    Class* cls = findClass(engine, args[skip], context);
    if (!cls) cls = findClass(engine, args[skip], homeOf(&object.cls()));
    if (!cls) cls = requireClass(engine, args[skip], context);
    return cls ? succeed(engine.interp, Value::boolean(derivesFrom(object.cls(), *cls))) : TCL_ERROR;
}

using Behaviour = Status(Object&, Args, Size);

template <Behaviour* Run>
Status asMethod(const Call& call, Tcl_Interp* interp, Args args) {
    return call.hasReceiver() ? Run(*call.self, args, call.skip) : refuseWithoutReceiver(interp);
}

template <Behaviour* Run>
Status asCommand(Language&, Tcl_Interp* interp, Args args) {
    Object* receiver = currentReceiver(interp);
    return receiver ? Run(*receiver, args, 1) : refuseWithoutReceiver(interp);
}

struct Builtin {
    const char* name;
    const char* usage;
    NativeMethod::Function* method;
    tcl::CommandProcs<Language> command;
};

template <Behaviour* Run>
constexpr Builtin builtin(const char* name, const char* usage) {
    return {name, usage, asMethod<Run>, tcl::procsOf<asCommand<Run>>()};
}

constexpr std::string_view builtinPrefix = "@itcl-builtin-";
constexpr Builtin builtins[] = {
    builtin<cget>("cget", "-option"),
    builtin<configure>("configure", "?-option? ?value -option value...?"),
    builtin<isa>("isa", "className"),
};

Status infoMethod(const Call& call, Tcl_Interp*, Args args) {
    Object* receiver = call.hasReceiver() ? call.self : nullptr;
    Class* cls = receiver ? &receiver->cls() : call.self->asClass();
    return info(Language::of(call.self->engine()), cls, receiver, args.from(call.skip));
}

Status infoCommand(Language& language, Tcl_Interp* interp, Args args) {
    Class* cls = classOf(language.engine, Tcl_GetCurrentNamespace(interp));
    return info(language, cls, cls ? currentReceiver(interp) : nullptr, args.from(1));
}

// Itcl 4's objects answer to "destroy", as all of TclOO's do.
Status unknownMethod(const Call& call, Tcl_Interp*, Args args) {
    Args rest = args.from(call.skip);
    if (rest.size() == 1 && textOf(rest[0]) == "destroy") return scheduleDeletion(*call.self);
    return refuseMethod(*call.self, rest.empty() ? nullptr : rest[0]);
}

Status thisCommand(Language&, Tcl_Interp* interp, Args args) {
    Object* receiver = currentReceiver(interp);
    if (!receiver) return refuseWithoutReceiver(interp);
    return args.size() == 1 ? succeed(interp, receiver->name()) : dispatch(*receiver, Route::Outside, args);
}

Status selfCommand(Language& language, Tcl_Interp* interp, Args args) {
    return args.size() == 1 ? thisCommand(language, interp, args) : failUsage(interp, args, 1, "");
}

// A command that the code of every class finds by its bare name, unless a member has that name.
struct Helper {
    Language& language;
    Ref<Name> name;
    Status (*run)(Language&, Tcl_Interp*, Args);
};

Status runHelper(Helper& helper, Tcl_Interp* interp, Args args) {
    return helper.run(helper.language, interp, args);
}

void helperDeleted(Helper& helper) {
    helper.language.root->members.setCommand(*helper.name, nullptr);
    delete &helper;
}

Tcl_Command addHelper(Language& language, const char* name, Status (*run)(Language&, Tcl_Interp*, Args)) {
    auto helper = std::make_unique<Helper>(Helper{language, language.engine.names.intern(name), run});
    Tcl_Command command =
        tcl::createCommand(language.engine.interp, join({"::itcl::builtin::", name}).chars(),
                           tcl::procsOf<runHelper, helperDeleted>(), *helper);
    if (command) language.root->members.setCommand(*helper.release()->name, command);
    return command;
}

// The function that NAME would have called, had it been in reach.
const Method* hiddenFunction(Object& object, std::string_view name) {
    if (const Method* named = findAnyFunction(object.cls(), name).member) return named;
    std::optional<QualifiedName> qualified = QualifiedName::split(name);
    if (!qualified ||
        !firstInAncestry(object.cls(), [&](Class& cls) { return qualified->denotes(cls.members); }))
        return nullptr;
    const Method* sameNamed = findAnyFunction(object.cls(), qualified->member).member;
    bool isHidden = sameNamed && !Shape::of(object).chain(*sameNamed->name(), Route::Outside,
                                                          currentCaller(object.engine()));
    return isHidden ? sameNamed : nullptr;
}

Status explain(const Method* hidden) {
    return hidden && hidden->visibility() != Visibility::Public ? explainRefusal(*hidden) : TCL_ERROR;
}

enum class Listed { All, Callable };

// The usage of each of OBJECT's methods, or of each that the code now running may call.
std::map<std::string_view, std::string> usagesOf(Object& object, Listed listed) {
    std::map<std::string_view, std::string> usages;
    const Scope* caller = currentCaller(object.engine());
    for (Class* cls : heritageOf(object.cls())) {
        for (Method* method : cls->members.methods()) {
            Route route = listed == Listed::All ? Route::Inside : Route::Outside;
            const Chain* chain = Shape::of(object).chain(*method->name(), route, caller);
            const Declaration* declaration = declarationOf(*method);
            if (!chain || chain->target()->method.get() != method || !declaration) continue;
            if (method->role() != Method::Role::Ordinary) continue;
            usages[method->name()->text()] = declaration->parameters ? usageOf(declaration->parameters) : "";
        }
    }
    return usages;
}

} // namespace

Status refuseAsUnknown(Tcl_Interp* interp, Tcl_Obj* name) {
    return fail(interp, {"CLOAK", "ITCL", "ACCESS", name}, {"invalid command name \"", name, "\""});
}

Status refuseMethod(Object& object, Tcl_Obj* name) {
    const char* word = object.command() ? Tcl_GetCommandName(object.interp(), object.command()) : "";
    const Method* hidden = name ? hiddenFunction(object, textOf(name)) : nullptr;
    if (hidden) name = hidden->name()->value();
    if (hidden && currentReceiver(object.interp())) {
        refuseAsUnknown(object.interp(), name);
        return explain(hidden);
    }
    std::string choices = "should be one of...";
    for (const auto& [method, usage] : usagesOf(object, hidden ? Listed::Callable : Listed::All)) {
        choices += join({"\n  ", word, " ", method, usage.empty() ? "" : " ", usage}).text();
    }
    if (!name) return fail(object.interp(), {"TCL", "WRONGARGS"}, {"wrong # args: ", choices});
    fail(object.interp(), {"TCL", "LOOKUP", "METHOD", name}, {"bad option \"", name, "\": ", choices});
    return explain(hidden);
}

Ref<Method> builtinCalled(std::string_view body) {
    if (body.substr(0, builtinPrefix.size()) != builtinPrefix) return nullptr;
    std::string_view name = body.substr(builtinPrefix.size());
    for (const Builtin& each : builtins) {
        if (name == each.name) return make<NativeMethod>("builtin", each.method);
    }
    return name == "info" ? make<NativeMethod>("builtin", infoMethod) : nullptr;
}

Status addBuiltins(Language& language, Class& cls) {
    bool isBaseless = cls.superclasses().size() == 1 && cls.superclasses().front()->to == language.root;
    for (const Builtin& each : builtins) {
        if (!isBaseless) {
            // This lets Class::configure be written for any class.
            tcl::addCommand(cls.object.ns(), each.name, each.command, language);
            continue;
        }
        Ref<Name> name = language.engine.names.intern(each.name);
        if (!cls.isUsable() || cls.members.method(*name)) continue;
        Value usage(each.usage);
        Declaration declaration{name, usage, usage, {}, join({builtinPrefix, each.name})};
        if (defineFunction(cls, declaration, Visibility::Public, Method::Role::Ordinary) != TCL_OK)
            return TCL_ERROR;
    }
    return TCL_OK;
}

void installBuiltins(Language& language) {
    Engine& engine = language.engine;
    Scope& root = language.root->members;
    root.declare(
        make<Variable>(language.self, language.self, Visibility::Protected, Variable::Kind::ObjectName));
    root.define(engine.names.intern("info"), make<NativeMethod>("builtin", infoMethod), Visibility::Public);
    root.define(engine.names.intern(dialect().rules.unknownMethod),
                make<NativeMethod>("builtin", unknownMethod), Visibility::Unexported);

    for (const Builtin& each : builtins) {
        tcl::createCommand(engine.interp, join({"::itcl::builtin::", each.name}).chars(), each.command,
                           language);
    }
    tcl::createCommand(engine.interp, "::itcl::builtin::Info", tcl::procsOf<infoCommand>(), language);
    // Itcl 4's methods are TclOO's, and some programs use these two of its words.
    language.addToPath("next", tcl::procsOf<chainCommand>());
    language.addToPath("self", tcl::procsOf<selfCommand>());
    addHelper(language, "chain", chainCommand);
    addHelper(language, "this", thisCommand);
    if (Tcl_Command command = addHelper(language, "info", infoCommand)) tcl::compileLikeInfoExists(command);
}

} // namespace cloak::itcl
