// The subcommands of "info object" and "info class" that ask about members.
#include "dispatch/forward_method.h"
#include "dispatch/script_method.h"
#include "dispatch/shape.h"
#include "oo/delegate_name.h"
#include "oo/helpers.h"
#include "oo/introspection.h"
#include "oo/method_names.h"
#include "oo/properties.h"
#include "oo/slots.h"

namespace cloak::oo {
namespace {

// What a subcommand asks about: an object's own members, those that a class gives its instances, or those
// that it gives itself and its heirs.
struct Target {
    // Null if it has none.
    Scope* scope() const {
        if (level == Scope::Level::Own) return object.ownScope();
        return level == Scope::Level::Instances ? &object.asClass()->members : object.asClass()->classLevel();
    }
    // That of the objects on which those members are called.
    Shape& shape() const {
        return level == Scope::Level::Instances ? Shape::of(*object.asClass()) : Shape::of(object);
    }
    Value offered(Route route) const {
        if (level == Scope::Level::Own) return namesOf(namesOffered(object, route));
        Class& cls = *object.asClass();
        return namesOf(level == Scope::Level::Instances ? namesOffered(cls, route)
                                                        : namesOfferedByDelegate(cls, route));
    }

    Object& object;
    Scope::Level level;
};

template <Scope::Level Level, auto Query>
Status query(Language& language, Tcl_Interp* interp, Args args) {
    if (Level != Scope::Level::Own && !classNamed(language, args[1])) return TCL_ERROR;
    Object* object = objectNamed(language, args[1]);
    return object ? Query(Target{*object, Level}, interp, args.from(2)) : TCL_ERROR;
}

template <auto Query>
Status queryClassOrDelegate(Language& language, Tcl_Interp* interp, Args args) {
    Object* delegator = delegatorNamed(language.engine, args[1]);
    if (!delegator) return query<Scope::Level::Instances, Query>(language, interp, args);
    return Query(Target{*delegator, Scope::Level::Class}, interp, args.from(2));
}

Status callQuery(Target target, Tcl_Interp* interp, Args args) {
    Shape& shape = target.shape();
    Chain* chain = shape.chain(*target.object.engine().names.intern(args[0]), Route::Outside);
    if (!chain) chain = shape.unknown();
    if (!chain)
        return fail(interp, {"TCL", "LOOKUP", "METHOD", args[0]}, {"cannot construct any call chain"});
    return succeed(interp, describeChain(&shape.filtered(*chain)));
}

const Method* classProcNamed(Target target, const Name& name) {
    const Scope* level =
        target.level == Scope::Level::Instances ? target.object.asClass()->classLevel() : nullptr;
    const Method* method = level ? level->method(name) : nullptr;
    return method && method->role() == Method::Role::ClassProc ? method : nullptr;
}

const Method* methodNamed(Target target, Tcl_Obj* word) {
    const Name* name = target.object.engine().names.find(word);
    const Method* method = name && target.scope() ? target.scope()->method(*name) : nullptr;
    if (name && !method) method = classProcNamed(target, *name);
    if (!method)
        fail(target.object.interp(), {"TCL", "LOOKUP", "METHOD", word}, {"unknown method \"", word, "\""});
    return method;
}

Status showDefinition(Tcl_Interp* interp, const Method& method, Texts errorCode) {
    const auto* script = dynamic_cast<const ScriptMethod*>(&method);
    if (!script) return fail(interp, errorCode, {"definition not available for this kind of method"});
    Value body(script->procedure().source());
    if (method.role() == Method::Role::Destructor && !method.name()) return succeed(interp, body);
    return succeed(interp, List{script->procedure().signature(), body});
}

Status definitionQuery(Target target, Tcl_Interp* interp, Args args) {
    const Method* method = methodNamed(target, args[0]);
    return method ? showDefinition(interp, *method, {"TCL", "LOOKUP", "METHOD", args[0]}) : TCL_ERROR;
}

template <Method::Role Role>
Status specialQuery(Target target, Tcl_Interp* interp, Args) {
    const Method* method = target.object.asClass()->special(Role);
    return method ? showDefinition(interp, *method, {"TCL", "OO", "METHOD_TYPE"}) : TCL_OK;
}

Status forwardQuery(Target target, Tcl_Interp* interp, Args args) {
    const Method* method = methodNamed(target, args[0]);
    if (!method) return TCL_ERROR;
    if (const auto* forward = dynamic_cast<const ForwardMethod*>(method))
        return succeed(interp, List(forward->prefix()));
    return fail(interp, {"TCL", "LOOKUP", "METHOD", args[0]},
                {"prefix argument list not available for this kind of method"});
}

Status methodtypeQuery(Target target, Tcl_Interp* interp, Args args) {
    const Method* method = methodNamed(target, args[0]);
    if (!method) return TCL_ERROR;
    if (method->isImplemented())
        return succeed(interp,
                       Value(method->role() == Method::Role::ClassProc ? "classproc" : method->typeName()));
    return fail(interp, {"TCL", "LOOKUP", "METHOD", args[0]}, {"unknown method \"", args[0], "\""});
}

Status filtersQuery(Target target, Tcl_Interp* interp, Args) {
    return target.scope() ? succeed(interp, namesOf(target.scope()->filters())) : TCL_OK;
}

Status mixinsQuery(Target target, Tcl_Interp* interp, Args) {
    return target.scope() ? succeed(interp, namesOf(target.scope()->mixins())) : TCL_OK;
}

std::optional<Visibility> parseScope(Tcl_Interp* interp, Tcl_Obj* word) {
    static const char* const scopes[] = {"private", "public", "unexported", nullptr};
    static constexpr Visibility meanings[] = {Visibility::Private, Visibility::Public,
                                              Visibility::Unexported};
    if (textOf(word) == "protected") return Visibility::Protected;
    std::optional<int> index = choose(interp, word, scopes, "scope");
    return index ? std::optional(meanings[*index]) : std::nullopt;
}

struct MethodOptions {
    bool all = false;
    Route route = Route::Outside;
    std::optional<Visibility> only;
};

std::optional<MethodOptions> parseMethodOptions(Tcl_Interp* interp, Args args) {
    enum class Option { All, LocalPrivate, Private, Scope };
    static const char* const names[] = {"-all", "-localprivate", "-private", "-scope", nullptr};
    MethodOptions options;
    for (Size i = 0; i < args.size(); ++i) {
        std::optional<Option> option = choose<Option>(interp, args[i], names, "option");
        if (!option) return std::nullopt;
        if (option == Option::All) options.all = true;
        if (option == Option::Private) options.route = Route::Inside;
        if (option == Option::LocalPrivate) options.only = Visibility::Private;
        if (option != Option::Scope) continue;
        ++i;
        if (i == args.size()) {
            fail(interp, {"TCL", "ARGUMENT", "MISSING"}, {"missing option for -scope"});
            return std::nullopt;
        }
        options.only = parseScope(interp, args[i]);
        if (!options.only) return std::nullopt;
    }
    return options;
}

Status methodsQuery(Target target, Tcl_Interp* interp, Args args) {
    std::optional<MethodOptions> options = parseMethodOptions(interp, args);
    if (!options) return TCL_ERROR;
    if (options->all && !options->only) return succeed(interp, target.offered(options->route));
    if (!target.scope()) return TCL_OK;
    Visibility narrowest = options->route == Route::Inside ? Visibility::Protected : Visibility::Public;
    List names;
    for (const Method* method : methodsInTableOrder(*target.scope())) {
        Visibility level =
            method->visibility() == Visibility::Reserved ? Visibility::Unexported : method->visibility();
        if (options->only ? level == options->only : level <= narrowest) names.add(method->name()->value());
    }
    return succeed(interp, names);
}

Status variablesQuery(Target target, Tcl_Interp* interp, Args args) {
    std::string_view option = args.empty() ? "" : textOf(args[0]);
    if (!args.empty() && option != "-private" && option != "-protected") {
        return fail(interp, {"TCL", "OO", "BAD_ARG"},
                    {"option \"", option, "\" is not exactly \"-private\""});
    }
    Visibility visibility = args.empty()           ? Visibility::Unexported
                            : option == "-private" ? Visibility::Private
                                                   : Visibility::Protected;
    return target.scope() ? succeed(interp, variableNames(*target.scope(), visibility)) : TCL_OK;
}

Status propertiesQuery(Target target, Tcl_Interp* interp, Args args) {
    enum class Option { All, Readable, Writable };
    static const char* const options[] = {"-all", "-readable", "-writable", nullptr};
    bool all = false;
    Access access = Access::Read;
    for (Tcl_Obj* word : args) {
        std::optional<Option> option = choose<Option>(interp, word, options, "option");
        if (!option) return TCL_ERROR;
        if (option == Option::All) all = true;
        if (option != Option::All) access = option == Option::Readable ? Access::Read : Access::Write;
    }
    List names;
    for (const Value& name :
         all ? allProperties(target.shape().order(), access) : declaredProperties(target.scope(), access))
        names.add(name);
    return succeed(interp, names);
}

// ARGS is empty, for the public ones, or is "-scope" and a scope.
std::optional<Visibility> parseScopeOption(Tcl_Interp* interp, Args args) {
    static const char* const options[] = {"-scope", nullptr};
    if (args.empty()) return Visibility::Public;
    if (!choose(interp, args[0], options, "option")) return std::nullopt;
    if (args.size() == 2) return parseScope(interp, args[1]);
    fail(interp, {"TCL", "ARGUMENT", "MISSING"}, {"missing option for -scope"});
    return std::nullopt;
}

Status commonsQuery(Target target, Tcl_Interp* interp, Args args) {
    std::optional<Visibility> visibility = parseScopeOption(interp, args);
    if (!visibility) return TCL_ERROR;
    List names;
    for (const Ref<Variable>& variable : target.scope()->variables()) {
        if (variable->kind == Variable::Kind::Common && variable->visibility == visibility)
            names.add(variable->name->value());
    }
    return succeed(interp, names);
}

Status classprocsQuery(Target target, Tcl_Interp* interp, Args args) {
    std::optional<Visibility> visibility = parseScopeOption(interp, args);
    const Scope* level = target.object.asClass()->classLevel();
    if (!visibility || !level) return visibility ? TCL_OK : TCL_ERROR;
    List names;
    for (const Method* method : level->methods()) {
        if (method->role() == Method::Role::ClassProc && method->visibility() == visibility)
            names.add(method->name()->value());
    }
    return succeed(interp, names);
}

template <auto Query>
constexpr CommandSpec ofObject(const char* path, Arity arity) {
    return {path, arity, query<Scope::Level::Own, Query>, Handoff::ForFirstArgument};
}

template <auto Query>
constexpr CommandSpec ofClass(const char* path, Arity arity) {
    return {path, arity, query<Scope::Level::Instances, Query>, Handoff::ForFirstArgument};
}

template <auto Query>
constexpr CommandSpec ofClassOrDelegate(const char* path, Arity arity) {
    return {path, arity, queryClassOrDelegate<Query>, Handoff::ForFirstArgument};
}

constexpr CommandSpec memberQueries[] = {
    ofObject<callQuery>("InfoObject::call", {2, 2, "objName methodName"}),
    ofObject<definitionQuery>("InfoObject::definition", {2, 2, "objName methodName"}),
    ofObject<filtersQuery>("InfoObject::filters", {1, 1, "objName"}),
    ofObject<forwardQuery>("InfoObject::forward", {2, 2, "objName methodName"}),
    ofObject<methodsQuery>("InfoObject::methods", {1, any, "objName ?-option value ...?"}),
    ofObject<methodtypeQuery>("InfoObject::methodtype", {2, 2, "objName methodName"}),
    ofObject<mixinsQuery>("InfoObject::mixins", {1, 1, "objName"}),
    ofObject<propertiesQuery>("InfoObject::properties", {1, any, "objName ?options...?"}),
    ofObject<variablesQuery>("InfoObject::variables", {1, 2, "objName ?-private?"}),
    ofClass<callQuery>("InfoClass::call", {2, 2, "className methodName"}),
    ofClass<classprocsQuery>("InfoClass::classprocs", {1, 3, "className ?-scope scope?"}),
    ofClass<commonsQuery>("InfoClass::commons", {1, 3, "className ?-scope scope?"}),
    ofClass<specialQuery<Method::Role::Constructor>>("InfoClass::constructor", {1, 1, "className"}),
    ofClassOrDelegate<definitionQuery>("InfoClass::definition", {2, 2, "className methodName"}),
    ofClass<specialQuery<Method::Role::Destructor>>("InfoClass::destructor", {1, 1, "className"}),
    ofClass<filtersQuery>("InfoClass::filters", {1, 1, "className"}),
    ofClass<forwardQuery>("InfoClass::forward", {2, 2, "className methodName"}),
    ofClassOrDelegate<methodsQuery>("InfoClass::methods", {1, any, "className ?-option value ...?"}),
    ofClassOrDelegate<methodtypeQuery>("InfoClass::methodtype", {2, 2, "className methodName"}),
    ofClass<mixinsQuery>("InfoClass::mixins", {1, 1, "className"}),
    ofClass<propertiesQuery>("InfoClass::properties", {1, any, "className ?options...?"}),
    ofClass<variablesQuery>("InfoClass::variables", {1, 2, "className ?-private?"}),
};

} // namespace

void addMemberQueries(Language& language) {
    for (const CommandSpec& word : memberQueries) language.add(word);
}

} // namespace cloak::oo
