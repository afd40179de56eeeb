// The definition words that are not slots.
#include "dispatch/forward_method.h"
#include "dispatch/member_command.h"
#include "dispatch/script_method.h"
#include "dispatch/shape.h"
#include "oo/definition.h"
#include "oo/native/twins.h"
#include "oo/slots.h"
#include "variables/first_values.h"

namespace cloak::oo {
namespace {

std::optional<Visibility> parseExportFlag(Tcl_Interp* interp, Tcl_Obj* flag) {
    static const char* const flags[] = {"-export", "-private", "-unexport", nullptr};
    static constexpr Visibility meanings[] = {Visibility::Public, Visibility::Private,
                                              Visibility::Unexported};
    if (textOf(flag) == "-protected") return Visibility::Protected;
    std::optional<int> index = choose(interp, flag, flags, "export flag");
    return index ? std::optional(meanings[*index]) : std::nullopt;
}

// A twin is given the very bodies of its original, which know their file, and may have no text.
Ref<Method> scriptFor(const Scope& scope, Tcl_Obj* parameters, Tcl_Obj* body) {
    Tcl_Interp* interp = scope.engine().interp;
    std::unique_ptr<tcl::Procedure> copy =
        isTwin(scope.owner()) ? tcl::Procedure::ofBody(interp, body) : nullptr;
    return copy ? make<ScriptMethod>(std::move(copy)) : ScriptMethod::create(interp, parameters, body);
}

Status defineScript(Scope& scope, Args nameToBody, Visibility visibility,
                    Method::Role role = Method::Role::Ordinary) {
    Engine& engine = scope.engine();
    Ref<Method> method = scriptFor(scope, nameToBody[nameToBody.size() - 2], nameToBody.back());
    if (!method) return TCL_ERROR;
    notePlaceOf(*method, scope, nameToBody[0]);
    scope.define(engine.names.intern(nameToBody[0]), method, visibility, role);
    return TCL_OK;
}

Status methodWord(Definition& definition, Scope& scope, Tcl_Interp* interp, Args args) {
    std::optional<Visibility> visibility =
        args.size() == 5 ? parseExportFlag(interp, args[2]) : visibilityFor(definition, args[1]);
    return visibility ? defineScript(scope, args.from(1), *visibility) : TCL_ERROR;
}

Status forwardWord(Definition& definition, Scope& scope, Tcl_Interp*, Args args) {
    DefinitionNotes::add(scope, DefinitionNotes::About::Method, args[1]);
    scope.define(scope.engine().names.intern(args[1]), make<ForwardMethod>(args.from(2)),
                 visibilityFor(definition, args[1]));
    return TCL_OK;
}

template <Method::Role Role>
Status specialWord(Definition& definition, Scope& scope, Tcl_Interp*, Args args) {
    Ref<Method> method;
    if (tcl::isPrecompiled(args.back()) || !textOf(args.back()).empty()) {
        method = scriptFor(scope, args.size() == 3 ? Value(args[1]) : Value(""), args.back());
        if (!method) return TCL_ERROR;
        notePlaceOf(*method, scope, Role == Method::Role::Constructor ? "<constructor>" : "<destructor>");
        noteIgnoredLevel(definition, scope, Role == Method::Role::Constructor ? "constructor" : "destructor");
    }
    scope.family().setSpecial(Role, method);
    return TCL_OK;
}

Status classmethodWord(Definition& definition, Scope& scope, Tcl_Interp* interp, Args args) {
    if (args.size() == 3) return failUsage(interp, args, 1, "name ?args body?");
    // As in TclOO, "my" and "myclass" reach a private one from any code of the class or its heirs.
    Visibility visibility = visibilityFor(definition, args[1]);
    if (visibility == Visibility::Private) visibility = Visibility::Reserved;
    if (args.size() == 4 &&
        defineScript(scope.family().ensureClassLevel(), args.from(1), visibility) != TCL_OK) {
        return TCL_ERROR;
    }
    if (definition.object->isDestroyed()) return TCL_OK;
    scope.define(scope.engine().names.intern(args[1]), ForwardMethod::toClass(args[1]),
                 visibilityFor(definition, args[1]));
    return TCL_OK;
}

Status classprocWord(Definition& definition, Scope& scope, Tcl_Interp* interp, Args args) {
    if (isQualified(textOf(args[1])) || isMyName(textOf(args[1]).data())) {
        return fail(interp, {"CLOAK", "NAME", args[1]},
                    {"bad class procedure name \"", args[1],
                     "\": must not be my or myclass, or contain namespace separators"});
    }
    Engine& engine = scope.engine();
    std::uint64_t epoch = engine.epoch;
    Scope& level = scope.family().ensureClassLevel();
    if (defineScript(level, args.from(1), visibilityFor(definition, args[1]), Method::Role::ClassProc) !=
        TCL_OK)
        return TCL_ERROR;
    watchAbsoluteNames(engine);
    Status status = exposeAsCommand(level, engine.names.intern(args[1]));
    recompileIfChanged(engine, epoch);
    return status;
}

Status commonWord(Definition& definition, Scope& scope, Tcl_Interp* interp, Args args) {
    Tcl_Namespace* home = ensureNamespace(scope.owner());
    if (!home || checkDeclaredName(interp, args[1]) != TCL_OK) return TCL_ERROR;
    Ref<Name> name = scope.engine().names.intern(args[1]);
    Visibility visibility = definition.restriction.value_or(Visibility::Public);
    Ref<Variable> common = scope.variable(*name);
    if (!common || common->kind != Variable::Kind::Common || common->visibility != visibility) {
        if (common) undeclare(scope, [&](const Variable& old) { return old.name == name; });
        common = makeCommon(home, name, definition.restriction ? privateStorageName(scope, *name) : name,
                            visibility);
        scope.declare(common);
        DefinitionNotes::add(scope, DefinitionNotes::About::Variable, args[1]);
    }
    return args.size() == 2 ? TCL_OK : startCommon(interp, *common, args[2]);
}

template <Visibility Level>
Status exportWord(Definition& definition, Scope& scope, Tcl_Interp*, Args args) {
    for (Tcl_Obj* name : args.from(1)) {
        if (!definition.object->isDestroyed()) scope.setVisibility(scope.engine().names.intern(name), Level);
    }
    return TCL_OK;
}

Name* existingMethod(Scope& scope, Tcl_Obj* word) {
    Name* name = scope.engine().names.find(word);
    if (name && scope.method(*name)) return name;
    fail(scope.engine().interp, {"TCL", "LOOKUP", "METHOD", word}, {"method ", word, " does not exist"});
    return nullptr;
}

// A class procedure is deleted by the same word, where no method has its name.
bool deleteClassProc(Scope& scope, Tcl_Obj* word) {
    Engine& engine = scope.engine();
    Ref<Name> name = engine.names.intern(word);
    Scope* level = scope.level() == Scope::Level::Instances && !scope.method(*name)
                       ? scope.family().classLevel()
                       : nullptr;
    const Method* proc = level ? level->method(*name) : nullptr;
    if (!proc || proc->role() != Method::Role::ClassProc) return false;
    level->remove(*name);
    if (Tcl_Command command = level->command(*name)) Tcl_DeleteCommandFromToken(engine.interp, command);
    return true;
}

Status deletemethodWord(Definition&, Scope& scope, Tcl_Interp*, Args args) {
    for (Tcl_Obj* word : args.from(1)) {
        if (deleteClassProc(scope, word)) continue;
        Ref<Name> name = existingMethod(scope, word);
        if (!name) return TCL_ERROR;
        scope.remove(*name);
    }
    return TCL_OK;
}

Status renamemethodWord(Definition&, Scope& scope, Tcl_Interp* interp, Args args) {
    Ref<Name> from = existingMethod(scope, args[1]);
    if (!from) return TCL_ERROR;
    Ref<Name> to = scope.engine().names.intern(args[2]);
    if (from == to) return fail(interp, {"TCL", "OO", "RENAME_TO_SELF"}, {"cannot rename method to itself"});
    if (scope.method(*to))
        return fail(interp, {"TCL", "OO", "RENAME_OVER"}, {"method called ", args[2], " already exists"});
    scope.rename(*from, to);
    return TCL_OK;
}

// To "info level" it is a lambda, as in TclOO.
Status initialiseWord(Definition& definition, Scope& scope, Tcl_Interp* interp, Args args) {
    Tcl_Namespace* ns = ensureNamespace(*definition.object);
    Ref<Method> body = ns ? ScriptMethod::create(interp, Value(""), args[1]) : nullptr;
    if (!body) return TCL_ERROR;
    DefinitionNotes::add(scope, DefinitionNotes::About::Use, args[1]);
    Ref<Chain> chain = declareAlone(*body, scope.family().ensureClassLevel(), nullptr, Visibility::Private,
                                    Method::Role::ClassProc);
    List words{Value("apply"), List{Value(""), args[1], Value(ns->fullName)}};
    return tcl::runNow(interp, [&] {
        return invoke({definition.object.get(), chain.get(), chain->target(), 2}, words.items());
    });
}

Status refuseOnRoots(const Object& object, const char* forRoot, const char* forMetaclass) {
    const Engine& engine = object.engine();
    if (&object != &engine.rootClass->object && &object != &engine.rootMetaclass->object) return TCL_OK;
    return fail(engine.interp, {"TCL", "OO", "MONKEY_BUSINESS"},
                {"may not modify the ", &object == &engine.rootClass->object ? forRoot : forMetaclass});
}

Status definitionnamespaceWord(Definition& definition, Scope& scope, Tcl_Interp* interp, Args args) {
    const char* locked = "definition namespace of the root classes";
    if (refuseOnRoots(*definition.object, locked, locked) != TCL_OK) return TCL_ERROR;
    std::optional<Subject> subject = args.size() == 3 ? parseDefinitionKind(interp, args[1]) : Subject::Class;
    if (!subject) return TCL_ERROR;
    Value name;
    if (!textOf(args.back()).empty()) {
        tcl::Uplevel outside(interp, frameOutsideDefinitions(interp));
        Tcl_Namespace* ns = tcl::namespaceNamed(interp, args.back());
        if (!ns) return TCL_ERROR;
        name = Value(ns->fullName);
    }
    scope.family().attachments.ensure<DefinitionNamespaces>()[*subject] = name;
    return TCL_OK;
}

Status classWord(Language& language, Tcl_Interp* interp, Args args) {
    Definition* definition = currentDefinition(interp);
    if (!definition) return TCL_ERROR;
    Object& object = *definition->object;
    if (refuseOnRoots(object, "class of the root object class", "class of the class of classes") != TCL_OK)
        return TCL_ERROR;
    if (args.size() != 2) return failUsage(interp, args, 1, "className");
    Class* cls = classToUse(language, args[1], "the class of an object must be a class");
    if (!cls || !currentDefinition(interp)) return TCL_ERROR;
    if (&cls->object == &object) {
        return fail(interp, {"TCL", "OO", "MONKEY_BUSINESS"},
                    {"may not change classes into an instance of themselves"});
    }
    if (cls == &object.cls()) return succeed(interp);
    FirstValues first({object});
    changeClass(object, *cls);
    first.give();
    return succeed(interp);
}

template <Subject On, auto Handler>
constexpr CommandSpec word(const char* path, Arity arity) {
    return {path, arity, definitionWord<On, Handler>, Handoff::InNativeDefinition};
}

constexpr Arity methodArity{3, 4, "name ?option? args body"};
constexpr Arity forwardArity{2, any, "name cmdName ?arg ...?"};
constexpr Arity namesArity{1, any, "name ?name ...?"};
constexpr Arity renameArity{2, 2, "oldName newName"};

constexpr CommandSpec definitionWords[] = {
    word<Subject::Class, classmethodWord>("define::classmethod", {1, 3, "name ?arg ...?"}),
    word<Subject::Class, classprocWord>("define::classproc", {3, 3, "name args body"}),
    word<Subject::Class, commonWord>("define::common", {1, 2, "name ?value?"}),
    word<Subject::Class, specialWord<Method::Role::Constructor>>("define::constructor",
                                                                 {2, 2, "arguments body"}),
    word<Subject::Class, definitionnamespaceWord>("define::definitionnamespace", {1, 2, "?kind? namespace"}),
    word<Subject::Class, deletemethodWord>("define::deletemethod", namesArity),
    word<Subject::Class, specialWord<Method::Role::Destructor>>("define::destructor", {1, 1, "body"}),
    word<Subject::Class, exportWord<Visibility::Public>>("define::export", namesArity),
    word<Subject::Class, forwardWord>("define::forward", forwardArity),
    word<Subject::Class, initialiseWord>("define::initialise", {1, 1, "body"}),
    word<Subject::Class, methodWord>("define::method", methodArity),
    word<Subject::Class, renamemethodWord>("define::renamemethod", renameArity),
    word<Subject::Class, exportWord<Visibility::Unexported>>("define::unexport", namesArity),
    {"objdefine::class", {0, any, ""}, classWord, Handoff::InNativeDefinition},
    word<Subject::Object, deletemethodWord>("objdefine::deletemethod", namesArity),
    word<Subject::Object, exportWord<Visibility::Public>>("objdefine::export", namesArity),
    word<Subject::Object, forwardWord>("objdefine::forward", forwardArity),
    word<Subject::Object, methodWord>("objdefine::method", methodArity),
    word<Subject::Object, renamemethodWord>("objdefine::renamemethod", renameArity),
    word<Subject::Object, exportWord<Visibility::Unexported>>("objdefine::unexport", namesArity),
};

} // namespace

void installDefinitionWords(Language& language) {
    for (const CommandSpec& each : definitionWords) language.add(each);
    tcl::importCommand(language.engine.interp, "::cloak::define::initialise", "::cloak::define::initialize");
}

} // namespace cloak::oo
