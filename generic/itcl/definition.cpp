#include "itcl/definition.h"

#include "dispatch/redefinition.h"
#include "itcl/builtins.h"
#include "itcl/functions.h"
#include "itcl/lookups.h"
#include "itcl/sequence.h"
#include "itcl/storage.h"
#include "model/definition_notes.h"
#include "tcl/origin.h"
#include "tcl/placeholder.h"
#include "variables/members.h"
#include "variables/resolver.h"
#include "variables/saving_marks.h"

#include <cstring>

namespace cloak::itcl {
namespace {

using WordHandler = Status(Language&, Definition&, Args);

template <WordHandler* Handler>
Status definitionWord(Language& language, Tcl_Interp* interp, Args args) {
    Definition* definition = language.definition;
    if (!definition) {
        return fail(interp, {"CLOAK", "ITCL", "CONTEXT"},
                    {"\"", args[0], "\" can only be used in a class definition"});
    }
    if (!definition->cls->isUsable())
        return fail(interp, {"CLOAK", "DELETED"}, {"the class was deleted during its definition"});
    return Handler(language, *definition, args);
}

Status refuseName(Tcl_Interp* interp, const char* kind, Tcl_Obj* name) {
    return fail(interp, {"CLOAK", "ITCL", "NAME", name}, {"bad ", kind, " name \"", name, "\""});
}

Status refuseRepeat(const Class& cls, const char* kind, const Name& name) {
    return fail(cls.engine.interp, {"CLOAK", "ITCL", "DUPLICATE", name.text()},
                {kind, "\"", name.text(), "\" already defined in class \"", nameOf(cls), "\""});
}

Status declareFunction(Definition& definition, Declaration declaration, Method::Role role) {
    Class& cls = *definition.cls;
    if (cls.members.method(*declaration.name)) return refuseRepeat(cls, "", *declaration.name);
    return defineFunction(cls, std::move(declaration), definition.level.value_or(Visibility::Public), role);
}

template <Method::Role Kind>
Status functionWord(Language& language, Definition& definition, Args args) {
    Tcl_Interp* interp = language.engine.interp;
    if (args.size() < 2 || args.size() > 4) return failUsage(interp, args, 1, "name ?args? ?body?");
    bool isProc = Kind == Method::Role::ClassProc;
    if (isQualified(textOf(args[1]))) return refuseName(interp, isProc ? "proc" : "method", args[1]);
    Ref<Name> name = language.engine.names.intern(args[1]);
    Method::Role role = Kind;
    if (!isProc && name == language.constructor) role = Method::Role::Constructor;
    if (!isProc && name == language.destructor) role = Method::Role::Destructor;
    Value parameters = args.size() > 2 ? args[2] : nullptr;
    return declareFunction(definition,
                           {name, parameters, parameters, {}, args.size() > 3 ? args[3] : nullptr}, role);
}

Status constructorWord(Language& language, Definition& definition, Args args) {
    if (args.size() != 3 && args.size() != 4)
        return failUsage(language.engine.interp, args, 1, "args ?init? body");
    Value init = args.size() == 4 ? args[2] : nullptr;
    return declareFunction(definition, {language.constructor, args[1], args[1], init, args.back()},
                           Method::Role::Constructor);
}

Status destructorWord(Language& language, Definition& definition, Args args) {
    if (args.size() != 2) return failUsage(language.engine.interp, args, 1, "body");
    return declareFunction(definition, {language.destructor, {}, Value(""), {}, args[1]},
                           Method::Role::Destructor);
}

// Null, with a message, if CLS cannot have a variable of that name.
Ref<Name> newVariableName(Language& language, Class& cls, Tcl_Obj* word) {
    Ref<Name> name = language.engine.names.intern(word);
    if (isQualified(name->text())) {
        refuseName(language.engine.interp, "variable", word);
    } else if (cls.members.variable(*name) || name == language.self) {
        refuseRepeat(cls, "variable name ", *name);
    } else {
        DefinitionNotes::add(cls.members, DefinitionNotes::About::Variable, word);
        return name;
    }
    return nullptr;
}

Status variableWord(Language& language, Definition& definition, Args args) {
    Class& cls = *definition.cls;
    Visibility visibility = definition.level.value_or(Visibility::Protected);
    bool isOption = visibility == Visibility::Public;
    if (args.size() < 2 || args.size() > (isOption ? 4 : 3))
        return failUsage(cls.engine.interp, args, 1, isOption ? "name ?init? ?config?" : "name ?init?");
    Ref<Name> name = newVariableName(language, cls, args[1]);
    if (!name || (args.size() == 4 && defineConfiguration(cls, name, args[3]) != TCL_OK)) return TCL_ERROR;
    Ref<Variable> variable = make<Variable>(name, privateStorageName(cls.members, *name), visibility);
    if (args.size() > 2) variable->initial = args[2];
    cls.members.declare(variable);
    return TCL_OK;
}

Status commonWord(Language& language, Definition& definition, Args args) {
    Tcl_Interp* interp = language.engine.interp;
    if (args.size() != 2 && args.size() != 3) return failUsage(interp, args, 1, "varname ?init?");
    Class& cls = *definition.cls;
    Ref<Name> name = newVariableName(language, cls, args[1]);
    Ref<Variable> common =
        name ? createCommon(cls, name, definition.level.value_or(Visibility::Protected)) : nullptr;
    if (!common) return TCL_ERROR;
    if (args.size() == 3) common->initial = args[2];
    cls.members.declare(common);
    return common->initial ? startCommon(interp, *common, args[2]) : TCL_OK;
}

// Itcl has neither of the next two words, so a program's own comes first.
Tcl_Command programsOwn(Tcl_Interp* interp, const char* word, Args args) {
    return isQualified(textOf(args[0])) ? nullptr : tcl::commandIn(Tcl_GetGlobalNamespace(interp), word);
}

Status transientWord(Language& language, Definition& definition, Args args) {
    Tcl_Interp* interp = language.engine.interp;
    if (Tcl_Command own = programsOwn(interp, "transient", args))
        return tcl::scheduleInPlace(interp, own, args);
    if (args.size() < 2) return failUsage(interp, args, 1, "name ?name ...?");
    return SavingMarks::addTransients(*definition.cls, args);
}

Status referencesWord(Language& language, Definition& definition, Args args) {
    Tcl_Interp* interp = language.engine.interp;
    if (Tcl_Command own = programsOwn(interp, "references", args))
        return tcl::scheduleInPlace(interp, own, args);
    return SavingMarks::addReferences(*definition.cls, args);
}

Status inheritWord(Language& language, Definition& definition, Args args) {
    if (args.size() < 2) return failUsage(language.engine.interp, args, 1, "class ?class...?");
    return inherit(language, *definition.cls, args.from(1));
}

// A definition may not end with "return", "break" or the like.
Status finishScript(Tcl_Interp* interp, Status status, Texts what) {
    if (status == TCL_OK) return succeed(interp);
    if (status != TCL_ERROR) {
        return fail(interp, {"CLOAK", "ITCL", "DEFINITION"},
                    {join(what), " body ended with code ", std::to_string(status)});
    }
    addErrorInfo(interp,
                 {"\n    (", join(what), " body line ", std::to_string(Tcl_GetErrorLine(interp)), ")"});
    return TCL_ERROR;
}

template <Visibility Level>
Status levelWord(Language& language, Definition& definition, Args args) {
    Tcl_Interp* interp = language.engine.interp;
    if (args.size() < 2) return failUsage(interp, args, 1, "command ?arg arg...?");
    std::optional<Visibility> outer = std::exchange(definition.level, Level);
    Status status = args.size() == 2 ? tcl::evalWord(interp, args[1])
                                     : Tcl_EvalObjv(interp, args.size() - 1, args.begin() + 1, 0);
    definition.level = outer;
    return finishScript(interp, status, {nameOf(Level)});
}

struct ParserNamespace : IdleHooks<Language> {
    static Tcl_Var findVariable(Language& language, Tcl_Namespace*, const char* name,
                                tcl::VariableLookup lookup) {
        Class* cls = language.definition ? language.definition->cls.get() : nullptr;
        if (!cls || !cls->isUsable() || tcl::Frame::current(cls->engine.interp).hasLocals()) return nullptr;
        DefinitionNotes::add(cls->members, DefinitionNotes::About::Use, name);
        return resolveVariable(cls->object, cls->object.ns(), name, lookup);
    }
};

constexpr auto parserHooks = tcl::hooksOf<Language, ParserNamespace>();

Status checkVacant(Engine& engine, tcl::CommandPlace place, Tcl_Namespace* ns, Tcl_Obj* name) {
    Tcl_Interp* interp = engine.interp;
    if (classOf(engine, ns))
        return fail(interp, {"CLOAK", "ITCL", "EXISTS", name}, {"class \"", name, "\" already exists"});
    if (tcl::isTaken(place.ns, place.tail)) {
        return fail(interp, {"CLOAK", "ITCL", "EXISTS", name},
                    {"command \"", name, "\" already exists in namespace \"",
                     Tcl_GetCurrentNamespace(interp)->fullName, "\""});
    }
    return std::strchr(place.tail, '.') ? refuseName(interp, "class", Value(place.tail)) : TCL_OK;
}

// Programs rely on this: a folder that has just come to the front of auto_path wins from here on.
void readIndexesAgain(Tcl_Interp* interp) {
    if (!Tcl_FindCommand(interp, "::auto_load_index", nullptr, TCL_GLOBAL_ONLY)) return;
    SavedResult saved(interp);
    tcl::evalNow(interp, {Value("::auto_load_index")});
}

Ref<Class> createClass(Language& language, Tcl_Obj* name) {
    Tcl_Interp* interp = language.engine.interp;
    readIndexesAgain(interp);
    tcl::CommandPlace place = tcl::placeFor(interp, textOf(name).data());
    if (!place.ns || !place.tail || *place.tail == '\0') {
        fail(interp, {"CLOAK", "ITCL", "NAME", name}, {"invalid class name \"", name, "\""});
        return nullptr;
    }
    if (!language.root->isUsable() || tcl::isDying(place.ns)) {
        fail(interp, {"CLOAK", "DELETED"},
             {"can't create class \"", name, "\": a namespace that it needs has been deleted"});
        return nullptr;
    }
    Tcl_Namespace* ns = Tcl_FindNamespace(interp, place.tail, place.ns, TCL_NAMESPACE_ONLY);
    if (checkVacant(language.engine, place, ns, name) != TCL_OK) return nullptr;
    const char* chars = textOf(name).data();
    Ref<Object> object = createObject(*language.classOfClasses, {chars, ns ? nullptr : chars, ns});
    if (!object) return nullptr;

    Class& cls = object->becomeClass();
    History::noteCreation(*object);
    cls.dialect = &dialect();
    cls.home = Home::Class;
    cls.birthplace = Value(place.ns->fullName);
    cls.setSuperclasses({language.root});
    cls.attachments.ensure<ClassRecord>().automatic->stem = withInitialIn(Case::Lower, place.tail);
    tcl::setHandler<createInstance>(object->command());
    tcl::setPath(object->ns(), {tcl::findNamespace(interp, language.helperNamespace)});
    tcl::resolveCompiledVariables(object->ns());
    return cls;
}

Status readDefinition(Language& language, Class& cls, Args args) {
    Tcl_Interp* interp = language.engine.interp;
    Tcl_Namespace* parser = tcl::namespaceNamed(interp, language.parserNamespace);
    if (!parser) return TCL_ERROR;
    Definition definition{cls, std::nullopt};
    Definition* outer = std::exchange(language.definition, &definition);
    tcl::Frame::push(interp, parser, args);
    Status status = tcl::evalWord(interp, args[2]);
    tcl::Frame::pop(interp);
    language.definition = outer;
    return finishScript(interp, status, {"class \"", args[1], "\""});
}

Status defineAnew(Language& language, Class& cls, Args args) {
    ClassRecord fresh;
    fresh.automatic = ClassRecord::of(cls)->automatic;
    return Reloading::of(language.engine)->redefine(cls, *language.root, [&] {
        cls.attachments.ensure<ClassRecord>() = fresh;
        if (readDefinition(language, cls, args) != TCL_OK) return TCL_ERROR;
        return cls.isUsable() ? addBuiltins(language, cls) : TCL_OK;
    });
}

Status classCommand(Language& language, Tcl_Interp* interp, Args args) {
    if (args.size() != 3) return failUsage(interp, args, 1, "name { definition }");
    Reloading* reloading = Reloading::of(language.engine);
    Class* old = reloading ? reloading->classToRedefine(textOf(args[1]).data()) : nullptr;
    if (old && ClassRecord::of(*old)) return defineAnew(language, *old, args);
    Ref<Class> cls = createClass(language, args[1]);
    if (!cls) return TCL_ERROR;
    if (readDefinition(language, *cls, args) != TCL_OK ||
        (cls->isUsable() && addBuiltins(language, *cls) != TCL_OK)) {
        SavedResult failure(interp, TCL_ERROR);
        destroy(cls->object);
        return TCL_ERROR;
    }
    if (cls->isUsable()) tcl::invalidateResolution(cls->object.ns());
    return TCL_OK;
}

} // namespace

Class* currentClass(Language& language) {
    Tcl_Namespace* ns = Tcl_GetCurrentNamespace(language.engine.interp);
    Class* defined =
        language.definition && tcl::ownerOf(ns, parserHooks) ? language.definition->cls.get() : nullptr;
    return defined && defined->isUsable() ? defined : classOf(language.engine, ns);
}

void installDefinitions(Language& language) {
    const std::pair<const char*, tcl::CommandProcs<Language>> commands[] = {
        {"::itcl::class", tcl::procsOf<classCommand>()},
        {"::itcl::body", tcl::procsOf<bodyCommand>()},
        {"::itcl::configbody", tcl::procsOf<configbodyCommand>()},
        {constructBasesName, tcl::procsOf<constructBases>()},
        {"::itcl::parser::inherit", tcl::procsOf<definitionWord<inheritWord>>()},
        {"::itcl::parser::constructor", tcl::procsOf<definitionWord<constructorWord>>()},
        {"::itcl::parser::destructor", tcl::procsOf<definitionWord<destructorWord>>()},
        {"::itcl::parser::method", tcl::procsOf<definitionWord<functionWord<Method::Role::Ordinary>>>()},
        {"::itcl::parser::proc", tcl::procsOf<definitionWord<functionWord<Method::Role::ClassProc>>>()},
        {"::itcl::parser::variable", tcl::procsOf<definitionWord<variableWord>>()},
        {"::itcl::parser::common", tcl::procsOf<definitionWord<commonWord>>()},
        {"::itcl::parser::transient", tcl::procsOf<definitionWord<transientWord>>()},
        {"::itcl::parser::references", tcl::procsOf<definitionWord<referencesWord>>()},
        {"::itcl::parser::public", tcl::procsOf<definitionWord<levelWord<Visibility::Public>>>()},
        {"::itcl::parser::protected", tcl::procsOf<definitionWord<levelWord<Visibility::Protected>>>()},
        {"::itcl::parser::private", tcl::procsOf<definitionWord<levelWord<Visibility::Private>>>()},
    };
    Tcl_Interp* interp = language.engine.interp;
    for (const auto& [name, procs] : commands) tcl::createCommand(interp, name, procs, language);
    Tcl_Namespace* parser = tcl::findNamespace(interp, language.parserNamespace);
    if (parser && !tcl::isOwned(parser)) tcl::adoptNamespace(parser, parserHooks, language);
}

} // namespace cloak::itcl
