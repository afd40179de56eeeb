#include "oo/definition.h"

#include "dispatch/redefinition.h"
#include "dispatch/refusal.h"
#include "dispatch/shape.h"
#include "oo/lookups.h"
#include "oo/native/additions.h"
#include "oo/native/handoff.h"
#include "oo/native/twins.h"
#include "tcl/origin.h"

#include <algorithm>

namespace cloak::oo {
namespace {

constexpr std::size_t longestDefinedName = 30;

// The command of NS that WORD is, or is the only abbreviation of.
Tcl_Command findWord(Tcl_Namespace* ns, Tcl_Obj* word) {
    std::string_view prefix = textOf(word);
    if (prefix.empty() || isQualified(prefix)) return nullptr;
    auto path = [&](std::string_view name) { return join({ns->name, "::", name}); };
    Tcl_Command exact = tcl::commandIn(ns, prefix.data());
    // An addition is left to the ordinary lookup, in which a program's own command comes first.
    if (exact) return isAddition(path(prefix).text()) ? nullptr : exact;
    List names = tcl::commandNamesIn(ns);
    std::vector<std::string_view> matches;
    for (Tcl_Obj* name : names.items()) {
        if (textOf(name).substr(0, prefix.size()) == prefix) matches.push_back(textOf(name));
    }
    for (auto* isLater : {isNewcomer, isCloaksOwn, isAddition}) {
        auto yields = [&](std::string_view name) {
            return isLater(path(name).text()) && isFromSpec(tcl::commandIn(ns, name.data()));
        };
        if (matches.size() > 1)
            matches.erase(std::remove_if(matches.begin(), matches.end(), yields), matches.end());
    }
    return matches.size() == 1 ? tcl::commandIn(ns, matches[0].data()) : nullptr;
}

// Schedules the words of ARGS from FIRST on, with the first of them spelt out if it is an abbreviation.
Status scheduleWords(Tcl_Interp* interp, Tcl_Command command, Args args, Size first) {
    Value name = command ? tcl::fullNameOf(command) : Value(args[first]);
    Tcl_Obj* word = name;
    return tcl::scheduleInPlace(interp, tcl::spliceUntilDone(interp, {&word, 1}, args.from(first + 1)));
}

Status unknownDefinition(Language&, Tcl_Interp* interp, Args args) {
    Tcl_Command command = findWord(Tcl_GetCurrentNamespace(interp), args[1]);
    if (command) return scheduleWords(interp, command, args, 1);
    return refuseMissingCommand(interp, args[1]);
}

// Runs in the current frame. NOUN is what errorInfo calls OBJECT.
Status runDefinition(Object& object, const char* noun, Args args, Size first) {
    Tcl_Interp* interp = object.interp();
    if (args.size() > first + 1) {
        return tcl::runNow(interp, [&] {
            tcl::rewriteUsage(interp, args, first + 1, 1);
            return scheduleWords(interp, findWord(Tcl_GetCurrentNamespace(interp), args[first]), args, first);
        });
    }
    Value formerName = object.name();
    Status status = tcl::evalWord(interp, args[first]);
    if (status == TCL_ERROR) {
        std::string name =
            abridged(textOf(object.command() ? object.name() : formerName.get()), longestDefinedName);
        addErrorInfo(interp, {"\n    (in definition script for ", noun, " \"", name, "\" line ",
                              std::to_string(Tcl_GetErrorLine(interp)), ")"});
    }
    return status;
}

Tcl_Namespace* definitionNamespace(Object& object, Subject subject) {
    // The object's own shape is not asked for: that would mark a class as in use while it is being defined.
    const Scope* own = object.ownScope();
    Order mixed = own && !own->mixins().empty() ? linearise(object) : Order();
    for (const Scope* scope : mixed.empty() ? Shape::of(object.cls()).order() : mixed) {
        auto* chosen = scope->level() == Scope::Level::Instances
                           ? scope->family().attachments.find<DefinitionNamespaces>()
                           : nullptr;
        Tcl_Namespace* ns =
            chosen && (*chosen)[subject] ? tcl::findNamespace(object.interp(), (*chosen)[subject]) : nullptr;
        if (ns) return ns;
    }
    fail(object.interp(), {"TCL", "OO", "MONKEY_BUSINESS"}, {"no definition namespace available"});
    return nullptr;
}

Status defineInFrame(Definition definition, Subject subject, const char* noun, Args args, Size first) {
    Tcl_Interp* interp = definition.object->interp();
    Tcl_Namespace* ns = definitionNamespace(*definition.object, subject);
    if (!ns) return TCL_ERROR;
    tcl::Frame::push(interp, ns, args, definition);
    Status status = guarded(interp, [&] { return runDefinition(*definition.object, noun, args, first); });
    tcl::Frame::pop(interp);
    return status;
}

constexpr const char* nounOf(Subject subject) { return subject == Subject::Class ? "class" : "object"; }

template <Subject On>
Status defineCommand(Language& language, Tcl_Interp* interp, Args args) {
    Object* object = definableNamed(language, args[1]);
    if (!object) return TCL_ERROR;
    if (On == Subject::Class && !object->asClass()) return refuseNonClass(interp, args[1]);
    Ref<Object> held = object;
    auto run = [&] { return define(*object, On, args, 2); };
    // A twin only follows its original.
    Status status = object->asClass() && isTwin(*object) ? run() : changeDefinition(*object, run);
    return object->extras() ? followDefinition(language, object->command(), args.from(2), status) : status;
}

Status selfWord(Language&, Tcl_Interp* interp, Args args) {
    Definition* definition = currentDefinition(interp);
    if (!definition) return TCL_ERROR;
    if (args.size() == 1) return succeed(interp, definition->object->name());
    return defineInFrame(*definition, Subject::Object, "class object", args, 1);
}

template <Subject On, Visibility Level>
Status restrictWord(Language&, Tcl_Interp* interp, Args args) {
    Definition* definition = currentDefinition(interp);
    if (!definition) return TCL_ERROR;
    if (args.size() == 1) return succeed(interp, Value::boolean(definition->restriction == Level));
    std::optional<Visibility> outer = std::exchange(definition->restriction, Level);
    Status status = runDefinition(*definition->object, nounOf(On), args, 1);
    definition->restriction = outer;
    return status;
}

constexpr CommandSpec definitionCommands[] = {
    {"define", {2, any, "className arg ?arg ...?"}, defineCommand<Subject::Class>, Handoff::ForFirstArgument},
    {"objdefine",
     {2, any, "objectName arg ?arg ...?"},
     defineCommand<Subject::Object>,
     Handoff::ForFirstArgument},
    {"UnknownDefinition", {1, any, "word ?arg ...?"}, unknownDefinition, Handoff::Never},
    {"define::self", {0, any, ""}, selfWord, Handoff::InNativeDefinition},
    {"objdefine::self", {0, 0, ""}, selfWord, Handoff::InNativeDefinition},
    {"define::private",
     {0, any, ""},
     restrictWord<Subject::Class, Visibility::Private>,
     Handoff::InNativeDefinition},
    {"objdefine::private",
     {0, any, ""},
     restrictWord<Subject::Object, Visibility::Private>,
     Handoff::InNativeDefinition},
    {"define::protected",
     {0, any, ""},
     restrictWord<Subject::Class, Visibility::Protected>,
     Handoff::InNativeDefinition},
    {"objdefine::protected",
     {0, any, ""},
     restrictWord<Subject::Object, Visibility::Protected>,
     Handoff::InNativeDefinition},
};

} // namespace

Status define(Object& object, Subject subject, Args args, Size first) {
    return defineInFrame({object, std::nullopt}, subject, nounOf(subject), args, first);
}

Definition* currentDefinition(Tcl_Interp* interp) {
    auto* definition = tcl::Frame::current(interp).context<Definition>();
    if (definition && !definition->object->isDestroyed()) return definition;
    fail(interp, {"TCL", "OO", "MONKEY_BUSINESS"},
         {definition ? "this command cannot be called when the object has been deleted"
                     : "this command may only be called from within the context of an ::oo::define or "
                       "::oo::objdefine command"});
    return nullptr;
}

Scope* scopeToDefine(Definition& definition, Subject subject) {
    Object& object = *definition.object;
    if (subject == Subject::Object) return &object.ensureOwnScope();
    if (Class* cls = object.asClass(); cls && !cls->isDissolving) return &cls->members;
    fail(object.interp(), {"TCL", "OO", "MONKEY_BUSINESS"}, {"attempt to misuse API"});
    return nullptr;
}

tcl::Frame frameOutsideDefinitions(Tcl_Interp* interp) {
    tcl::Frame frame = tcl::Frame::current(interp);
    while (frame.context<Definition>() || frame.isNativeDefinition()) frame = frame.caller();
    return frame;
}

Class* classToUse(Language& language, Tcl_Obj* word, const char* notClass) {
    Tcl_Interp* interp = language.engine.interp;
    tcl::Uplevel outside(interp, frameOutsideDefinitions(interp));
    bool isNative = language.hasTakenOver && isNativeObject(language, word);
    Object* object = isNative ? nullptr : definableNamed(language, word);
    if (!object && !isNative) return nullptr;
    Class* cls = object ? object->asClass() : nullptr;
    if (isNative && isNativeClass(language, word) && !(cls = ensureOurHalf(language, word))) return nullptr;
    if (cls && cls->isUsable()) return cls;
    if (cls) {
        fail(interp, {"CLOAK", "DELETED"}, {"class \"", word, "\" is being deleted"});
    } else {
        fail(interp, {"TCL", "LOOKUP", "CLASS", word}, {notClass});
    }
    return nullptr;
}

Visibility visibilityFor(const Definition& definition, Tcl_Obj* name) {
    char first = textOf(name).empty() ? '\0' : textOf(name).front();
    return definition.restriction.value_or(first >= 'a' && first <= 'z' ? Visibility::Public
                                                                        : Visibility::Unexported);
}

void noteIgnoredLevel(const Definition& definition, Scope& scope, Text word) {
    if (definition.restriction) DefinitionNotes::add(scope, DefinitionNotes::About::IgnoredLevel, word);
}

std::optional<Subject> parseDefinitionKind(Tcl_Interp* interp, Tcl_Obj* word) {
    static const char* const kinds[] = {"-class", "-instance", nullptr};
    return choose<Subject>(interp, word, kinds, "kind");
}

Status refuseNonClass(Tcl_Interp* interp, Tcl_Obj* word) {
    return fail(interp, {"TCL", "LOOKUP", "CLASS", word}, {word, " does not refer to a class"});
}

void recompileIfChanged(Engine& engine, std::uint64_t epoch) {
    if (engine.epoch != epoch && engine.memberCommands > 0) tcl::invalidateCompiledCode(engine.interp);
}

void useDefinitionNamespaces(Language& language, std::string_view root) {
    Engine& engine = language.engine;
    for (Subject subject : {Subject::Class, Subject::Object}) {
        Value name = join({root, subject == Subject::Class ? "::define" : "::objdefine"});
        Class& holder = subject == Subject::Class ? *engine.rootMetaclass : *engine.rootClass;
        holder.attachments.ensure<DefinitionNamespaces>()[subject] = name;
        if (Tcl_Namespace* ns = tcl::findNamespace(engine.interp, name))
            Tcl_SetNamespaceUnknownHandler(engine.interp, ns, join({root, "::UnknownDefinition"}));
    }
}

void installDefinitions(Language& language) {
    for (const CommandSpec& word : definitionCommands) language.add(word);
    useDefinitionNamespaces(language, "::cloak");
}

} // namespace cloak::oo
