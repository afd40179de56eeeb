// The subcommands that ask how objects and classes are related, and the ensembles that hold them all.
#include "oo/introspection.h"

#include "model/linearise.h"
#include "oo/definition.h"
#include "oo/native/additions.h"
#include "oo/native/handoff.h"
#include "oo/native/twins.h"

#include <algorithm>

namespace cloak::oo {
namespace {

bool mixesIn(const Object& object, const Class& cls) {
    const Scope* own = object.ownScope();
    return own && std::any_of(own->mixins().begin(), own->mixins().end(),
                              [&](const auto& edge) { return reaches(*edge->to, cls); });
}

// Answers with those of ALL that match the pattern in ARGS, if there is one.
Status answerMatching(Tcl_Interp* interp, const List& all, Args args) {
    if (args.size() < 3) return succeed(interp, all);
    List names;
    for (Tcl_Obj* name : all.items()) {
        if (Tcl_StringMatch(textOf(name).data(), textOf(args[2]).data())) names.add(name);
    }
    return succeed(interp, names);
}

Status objectClass(Language& language, Tcl_Interp* interp, Args args) {
    Object* object = objectNamed(language, args[1]);
    if (!object) return TCL_ERROR;
    if (args.size() == 2) return succeed(interp, object->cls().object.name());
    if (isNativeClass(language, args[2]) && !ourHalf(language, args[2]))
        return succeed(interp, Value::boolean(false));
    const Class* cls = classNamed(language, args[2]);
    return cls ? succeed(interp, Value::boolean(mixesIn(*object, *cls) || reaches(object->cls(), *cls)))
               : TCL_ERROR;
}

Status objectCreationId(Language& language, Tcl_Interp* interp, Args args) {
    const Object* object = objectNamed(language, args[1]);
    return object ? succeed(interp, Value::number(static_cast<Tcl_WideInt>(object->id()))) : TCL_ERROR;
}

// A compiled call no longer has the words that were written.
Status failIsa(Tcl_Interp* interp, Args args, const char* usage) {
    if (textOf(args[0]) != "::oo::InfoObject::isa") return failUsage(interp, args, 2, usage);
    tcl::forgetRewrittenUsage(interp);
    return failUsage(interp, List{Value("info"), Value("object"), Value("isa"), args[1]}.items(), 4, usage);
}

Status objectIsa(Language& language, Tcl_Interp* interp, Args args) {
    // Programs ask this about any value, and a lookup that fails is dear, so there is only one.
    Tcl_Command subject = Tcl_GetCommandFromObj(interp, args[2]);
    if (language.hasTakenOver && isNativeObject(language, subject))
        return handOff(language, "InfoObject::isa", Handoff::Never, args);

    enum class Category { Class, Metaclass, Mixin, Object, Typeof };
    static const char* const categories[] = {"class", "metaclass", "mixin", "object", "typeof", nullptr};
    std::optional<Category> category = choose<Category>(interp, args[1], categories, "category");
    if (!category) return TCL_ERROR;
    bool needsClass = category == Category::Mixin || category == Category::Typeof;
    if (args.size() != (needsClass ? 4 : 3))
        return failIsa(interp, args, needsClass ? "objName className" : "objName");

    const Object* object = subject ? objectOf(language.engine, subject) : nullptr;
    // It counts as one for as long as it has its command.
    if (object && object->isDestroyed() && category != Category::Object) object = nullptr;
    const Object* other = needsClass ? objectOrTwin(language, args[3]) : object;
    const Class* cls = object && other ? other->asClass() : nullptr;
    bool answer = category == Category::Object ? object != nullptr : cls != nullptr;
    if (cls && category == Category::Metaclass) answer = cls->isMetaclass();
    if (cls && category == Category::Mixin) answer = mixesIn(*object, *cls);
    if (cls && category == Category::Typeof) answer = reaches(object->cls(), *cls);
    return succeed(interp, Value::boolean(answer));
}

Status objectNamespace(Language& language, Tcl_Interp* interp, Args args) {
    Object* object = objectNamed(language, args[1]);
    Tcl_Namespace* ns = object ? ensureNamespace(*object) : nullptr;
    return ns ? succeed(interp, Value(ns->fullName)) : TCL_ERROR;
}

Status objectVars(Language& language, Tcl_Interp* interp, Args args) {
    Object* object = objectNamed(language, args[1]);
    if (!object) return TCL_ERROR;
    List all = object->ns() ? tcl::variableNamesIn(object->ns()) : List();
    std::uint32_t index = 0;
    for (const Layout::Entry& entry : object->layout().entries()) {
        Tcl_Var bare = object->ns() ? nullptr : object->slot(index++).variable();
        if (bare && !tcl::isUnset(bare)) all.add(entry.storage->value());
    }
    return answerMatching(interp, all, args);
}

Object& memberOf(Object& object) { return object; }
Object& memberOf(Edge& edge) { return edge.from.owner(); }

// Those of Tcl's own TclOO come first, and those that mix the class in follow the others.
template <auto Members, auto Mixers>
Status classDependents(Language& language, Tcl_Interp* interp, Args args) {
    constexpr std::string_view question =
        std::is_same_v<decltype(Members), decltype(Mixers)> ? "subclasses" : "instances";
    bool isNative = language.hasTakenOver && isNativeObject(language, args[1]);
    Class* cls = isNative ? ourHalf(language, args[1]) : classNamed(language, args[1]);
    if (!cls)
        return isNative ? handOff(language, join({"InfoClass::", question}).text(), Handoff::ForFirstArgument,
                                  args)
                        : TCL_ERROR;
    Ref<Class> held = cls;
    Value native = nativeHalf(*cls);
    List all = native ? nativeDependents(language, native, question) : List();
    auto add = [&](Object& object) {
        if (!isTwin(object)) all.add(object.name());
    };
    for (auto& member : cls->*Members) add(memberOf(member));
    for (Edge& edge : cls->*Mixers) add(memberOf(edge));
    return answerMatching(interp, all, args);
}

Status classSuperclasses(Language& language, Tcl_Interp* interp, Args args) {
    const Class* cls = classNamed(language, args[1]);
    return cls ? succeed(interp, namesOf(cls->superclasses())) : TCL_ERROR;
}

Status classDefinitionNamespace(Language& language, Tcl_Interp* interp, Args args) {
    const Class* cls = classNamed(language, args[1]);
    std::optional<Subject> subject =
        cls && args.size() == 3 ? parseDefinitionKind(interp, args[2]) : Subject::Class;
    if (!cls || !subject) return TCL_ERROR;
    auto* chosen = cls->attachments.find<DefinitionNamespaces>();
    return chosen && (*chosen)[*subject] ? succeed(interp, (*chosen)[*subject]) : TCL_OK;
}

// The subcommands that no TclOO has are kept out of the ensembles' maps, where they would spoil its
// abbreviations and change its messages, and are found here. So is an abbreviation that only an addition
// makes ambiguous.
Status unknownQuery(Language& language, Tcl_Interp* interp, Args args) {
    std::string_view ensemble = textOf(args[1]);
    std::size_t tail = ensemble.rfind("::");
    if (tail == std::string_view::npos) return TCL_OK;
    Value wanted = join({ensemble.substr(tail + 2), "::", args[2]});
    std::vector<std::string_view> meant;
    for (const CommandSpec* word : language.commands) {
        std::string_view path = word->path;
        if (isAddition(path) ? path == wanted.text() : path.substr(0, wanted.text().size()) == wanted.text())
            meant.push_back(path);
    }
    return meant.size() == 1 ? succeed(interp, List{join({ensemble.substr(0, tail + 2), meant[0]})}) : TCL_OK;
}

constexpr Handoff byObject = Handoff::ForFirstArgument;
constexpr CommandSpec relationQueries[] = {
    {"InfoObject::class", {1, 2, "objName ?className?"}, objectClass, byObject, Compiled::AsDirectCall},
    {"InfoObject::creationid", {1, 1, "objName"}, objectCreationId, byObject},
    {"InfoObject::isa",
     {2, any, "category objName ?arg ...?"},
     objectIsa,
     Handoff::Never,
     Compiled::AsDirectCall},
    {"InfoObject::namespace", {1, 1, "objName"}, objectNamespace, byObject, Compiled::AsDirectCall},
    {"InfoObject::vars", {1, 2, "objName ?pattern?"}, objectVars, byObject},
    {"InfoClass::definitionnamespace", {1, 2, "className ?kind?"}, classDefinitionNamespace, byObject},
    {"InfoClass::instances",
     {1, 2, "className ?pattern?"},
     classDependents<&Class::instances, &Class::objectsMixing>,
     Handoff::Never},
    {"InfoClass::subclasses",
     {1, 2, "className ?pattern?"},
     classDependents<&Class::subclasses, &Class::classesMixing>,
     Handoff::Never},
    {"InfoClass::superclasses", {1, 1, "className"}, classSuperclasses, byObject},
    {"UnknownQuery", {2, any, "ensemble subcommand ?arg ...?"}, unknownQuery, Handoff::Never},
};

// The ensemble NAME, made if need be, with ENTRIES (a name and a command by turns) added to its map.
Tcl_Command extendEnsemble(Tcl_Interp* interp, const Value& name, const Value& ns, const List& entries) {
    Tcl_Command ensemble = Tcl_FindEnsemble(interp, name, 0);
    if (!ensemble)
        ensemble =
            Tcl_CreateEnsemble(interp, name.chars(), tcl::ensureNamespace(interp, ns), TCL_ENSEMBLE_PREFIX);
    Tcl_Obj* present = nullptr;
    Tcl_GetEnsembleMappingDict(nullptr, ensemble, &present);
    Value map = present ? Tcl_DuplicateObj(present) : Tcl_NewDictObj();
    Args words = entries.items();
    for (Size i = 0; i < words.size(); i += 2) {
        Tcl_Obj* programs = nullptr;
        if (isAddition(join({name.text().substr(name.text().rfind(':') + 1), "::", words[i]}).text()))
            Tcl_DictObjGet(nullptr, map, words[i], &programs);
        if (!programs) Tcl_DictObjPut(nullptr, map, words[i], words[i + 1]);
    }
    Tcl_SetEnsembleMappingDict(interp, ensemble, map);
    return ensemble;
}

} // namespace

void assembleInfoEnsembles(Language& language, std::string_view root) {
    Tcl_Interp* interp = language.engine.interp;
    for (std::string_view ensemble : {"InfoObject::", "InfoClass::"}) {
        List entries;
        for (const CommandSpec* word : language.commands) {
            std::string_view path = word->path;
            if (path.substr(0, ensemble.size()) != ensemble || isCloaksOwn(path)) continue;
            entries.add(path.substr(ensemble.size())).add(join({root, "::", path}));
        }
        Value name = join({root, "::", ensemble.substr(0, ensemble.size() - 2)});
        Tcl_SetEnsembleUnknownHandler(interp, extendEnsemble(interp, name, name, entries),
                                      join({root, "::UnknownQuery"}));
    }
}

void installIntrospection(Language& language) {
    for (const CommandSpec& word : relationQueries) language.add(word);
    addMemberQueries(language);
    assembleInfoEnsembles(language, "::cloak");
    extendEnsemble(
        language.engine.interp, Value("::cloak::info"), Value("::cloak"),
        {Value("class"), Value("::cloak::InfoClass"), Value("object"), Value("::cloak::InfoObject")});
}

} // namespace cloak::oo
