// The lists behind the filter, mixin, superclass and variable slots, and the words that say more of a
// variable: "field", "transient" and "references".
#include "model/history.h"
#include "model/linearise.h"
#include "oo/lookups.h"
#include "oo/slots.h"
#include "variables/first_values.h"
#include "variables/members.h"
#include "variables/saving_marks.h"

#include <algorithm>
#include <unordered_set>

namespace cloak::oo {
namespace {

Value getFilters(const Definition&, Scope& scope) { return namesOf(scope.filters()); }

Status setFilters(const Definition&, Scope& scope, Args items) {
    std::vector<Ref<Name>> names;
    for (Tcl_Obj* item : items) {
        names.push_back(scope.engine().names.intern(item));
        if (std::count(scope.filters().begin(), scope.filters().end(), names.back()) == 0)
            DefinitionNotes::add(scope, DefinitionNotes::About::Filter, item);
    }
    scope.setFilters(std::move(names));
    return succeed(scope.engine().interp);
}

struct Relation {
    const char* noun;
    const char* notClass;
    const char* cycleCode;
    const char* cycle;
};
constexpr Relation asMixin{"mixin", "may only mix in classes", "SELF_MIXIN",
                           "may not mix a class into itself"};
constexpr Relation asSuperclass{"superclass", "only a class can be a superclass", "CIRCULARITY",
                                "attempt to form circular dependency graph"};

std::optional<Classes> resolveClasses(const Relation& relation, Scope& scope, Args items) {
    Tcl_Interp* interp = scope.engine().interp;
    Classes classes;
    std::unordered_set<const Class*> seen;
    for (Tcl_Obj* item : items) {
        Class* cls = classToUse(Language::of(scope.engine()), item, relation.notClass);
        if (!cls) return std::nullopt;
        if (!seen.insert(cls).second) {
            fail(interp, {"TCL", "OO", "REPETITIOUS"},
                 {"class should only be a direct ", relation.noun, " once"});
            return std::nullopt;
        }
        // A class that is being deleted is no longer known to those that it depends on, so no cycle would
        // show.
        if (scope.level() != Scope::Level::Own &&
            (!scope.owner().isAlive() || reaches(*cls, scope.family()))) {
            fail(interp, {"TCL", "OO", relation.cycleCode},
                 {scope.owner().isAlive() ? relation.cycle : "the class is being deleted"});
            return std::nullopt;
        }
        classes.emplace_back(cls);
    }
    return classes;
}

// Making a twin runs scripts, after which what was checked before it may not hold.
std::optional<Classes> classesFor(const Relation& relation, Scope& scope, Args items) {
    Engine& engine = scope.engine();
    for (int round = 0; round < 2 && !scope.owner().isDestroyed(); ++round) {
        std::uint64_t created = engine.counts.created;
        std::optional<Classes> classes = resolveClasses(relation, scope, items);
        if (!classes || created == engine.counts.created) return classes;
    }
    fail(engine.interp, {"CLOAK", "DELETED"}, {"a class was deleted during the definition"});
    return std::nullopt;
}

Value getMixins(const Definition&, Scope& scope) { return namesOf(scope.mixins()); }

Status setMixins(const Definition&, Scope& scope, Args items) {
    std::optional<Classes> mixins = classesFor(asMixin, scope, items);
    if (!mixins) return TCL_ERROR;
    FirstValues first(scope, *mixins);
    scope.setMixins(*mixins);
    first.give();
    return succeed(scope.engine().interp);
}

Value getSuperclasses(const Definition&, Scope& scope) { return namesOf(scope.family().superclasses()); }

Status setSuperclasses(const Definition&, Scope& scope, Args items) {
    Engine& engine = scope.engine();
    Class& cls = scope.family();
    if (&cls == engine.rootClass.get()) {
        return fail(engine.interp, {"TCL", "OO", "MONKEY_BUSINESS"},
                    {"may not modify the superclass of the root object"});
    }
    bool staysMeta = cls.isMetaclass() && &cls != engine.rootMetaclass.get();
    Tcl_Obj* root = (staysMeta ? engine.rootMetaclass : engine.rootClass)->object.name();
    std::optional<Classes> superclasses =
        classesFor(asSuperclass, scope, items.empty() ? Args(&root, 1) : items);
    if (!superclasses) return TCL_ERROR;
    std::uint64_t epoch = engine.epoch;
    FirstValues first(scope, *superclasses);
    cls.setSuperclasses(*superclasses);
    first.give();
    recompileIfChanged(engine, epoch);
    return succeed(engine.interp);
}

Visibility variableLevel(const Definition& definition) {
    return definition.restriction.value_or(Visibility::Unexported);
}

bool isInstanceVariable(const Variable& variable, Visibility visibility) {
    return variable.kind == Variable::Kind::Instance && variable.visibility == visibility;
}

Ref<Variable> declared(const Scope& scope, const Name& name, Visibility visibility) {
    Variable* nearest = scope.variable(name);
    if (!nearest || isInstanceVariable(*nearest, visibility)) return nearest;
    for (const Ref<Variable>& variable : scope.variables()) {
        if (variable->name.get() == &name && isInstanceVariable(*variable, visibility)) return variable;
    }
    return nullptr;
}

Ref<Variable> newVariable(Scope& scope, const Ref<Name>& name, Visibility visibility) {
    DefinitionNotes::add(scope, DefinitionNotes::About::Variable, name->text());
    return make<Variable>(
        name, visibility == Visibility::Unexported ? name : privateStorageName(scope, *name), visibility);
}

// A declaration may be shared with a copy of the class, or with its history, so it is replaced and not
// changed.
void redeclare(Scope& scope, const Ref<Variable>& old, const Value& initial, bool startsAsArray) {
    Ref<Variable> fresh = make<Variable>(old->name, old->storage, old->visibility);
    fresh->initial = initial;
    fresh->startsAsArray = startsAsArray;
    fresh->attachments = old->attachments;
    std::vector<Ref<Variable>> variables = scope.variables();
    std::replace(variables.begin(), variables.end(), old, fresh);
    scope.setVariables(std::move(variables));
}

Status checkDeclaredNames(Tcl_Interp* interp, Args names) {
    auto isValid = [&](Tcl_Obj* name) { return checkDeclaredName(interp, name) == TCL_OK; };
    return std::all_of(names.begin(), names.end(), isValid) ? succeed(interp) : TCL_ERROR;
}

Value getVariables(const Definition& definition, Scope& scope) {
    return variableNames(scope, variableLevel(definition));
}

Status appendVariables(const Definition& definition, Scope& scope, Args items) {
    if (checkDeclaredNames(scope.engine().interp, items) != TCL_OK) return TCL_ERROR;
    Visibility visibility = variableLevel(definition);
    for (Tcl_Obj* item : items) {
        Ref<Name> name = scope.engine().names.intern(item);
        if (scope.owner().isDestroyed()) break;
        Ref<Variable> old = declared(scope, *name, visibility);
        const History* history = History::of(scope.owner());
        if (!old) {
            scope.declare(newVariable(scope, name, visibility));
        } else if (history && history->hasLaterContributions()) {
            // So that the variable is this file's too, and stays if the other drops it.
            redeclare(scope, old, old->initial, old->startsAsArray);
        }
    }
    return TCL_OK;
}

// A name that stays keeps its declaration, and so its storage, which in a copy is not the one it would get
// now.
Status setVariables(const Definition& definition, Scope& scope, Args items) {
    if (checkDeclaredNames(scope.engine().interp, items) != TCL_OK) return TCL_ERROR;
    Visibility visibility = variableLevel(definition);
    std::vector<Ref<Variable>> variables;
    for (const Ref<Variable>& variable : scope.variables()) {
        if (!isInstanceVariable(*variable, visibility)) variables.push_back(variable);
    }
    NameMap<bool> seen;
    for (Tcl_Obj* item : items) {
        Ref<Name> name = scope.engine().names.intern(item);
        if (!seen.emplace(name.get(), true).second) continue;
        Ref<Variable> kept = declared(scope, *name, visibility);
        variables.push_back(kept ? kept : newVariable(scope, name, visibility));
    }
    scope.setVariables(std::move(variables));
    return TCL_OK;
}

constexpr const char* fieldUsage = "?-array? name ?value?";

Status checkPairs(Tcl_Interp* interp, Tcl_Obj* pairs) {
    Size count = 0;
    if (Tcl_ListObjLength(interp, pairs, &count) != TCL_OK) return TCL_ERROR;
    return count % 2 == 0
               ? TCL_OK
               : fail(interp, {"TCL", "ARGUMENT", "FORMAT"}, {"list must have an even number of elements"});
}

Status fieldWord(Definition& definition, Scope& scope, Tcl_Interp* interp, Args args) {
    bool isArray = args.size() == 4;
    if (isArray && textOf(args[1]) != "-array") return failUsage(interp, args, 1, fieldUsage);
    if (isArray) args = args.from(1);
    if (checkDeclaredName(interp, args[1]) != TCL_OK || (isArray && checkPairs(interp, args[2]) != TCL_OK))
        return TCL_ERROR;
    Ref<Name> name = scope.engine().names.intern(args[1]);
    Visibility visibility = variableLevel(definition);
    Value initial = args.size() == 3 ? args[2] : nullptr;
    scope.engine().attachments.ensure<FirstValues::InUse>();
    if (Ref<Variable> old = declared(scope, *name, visibility)) {
        redeclare(scope, old, initial, isArray);
    } else {
        Ref<Variable> field = newVariable(scope, name, visibility);
        field->initial = initial;
        field->startsAsArray = isArray;
        scope.declare(field);
    }
    return TCL_OK;
}

template <auto Mark>
Status markWord(Definition&, Scope& scope, Tcl_Interp* interp, Args args) {
    return checkDeclaredNames(interp, args.from(1)) == TCL_OK ? Mark(scope.family(), args) : TCL_ERROR;
}

constexpr CommandSpec variableWords[] = {
    {"define::field",
     {1, 3, fieldUsage},
     definitionWord<Subject::Class, fieldWord>,
     Handoff::InNativeDefinition},
    {"define::transient",
     {1, any, "name ?name ...?"},
     definitionWord<Subject::Class, markWord<SavingMarks::addTransients>>,
     Handoff::InNativeDefinition},
    {"define::references",
     {0, any, ""},
     definitionWord<Subject::Class, markWord<SavingMarks::addReferences>>,
     Handoff::InNativeDefinition},
};

constexpr SlotKind memberSlots[] = {
    {"define::filter", Subject::Class, "filterList", getFilters, setFilters, nullptr, false},
    {"define::mixin", Subject::Class, "mixinList", getMixins, setMixins, nullptr, true},
    {"define::superclass", Subject::Class, "superclassList", getSuperclasses, setSuperclasses, nullptr, true},
    {"define::variable", Subject::Class, "variableList", getVariables, setVariables, appendVariables, false},
    {"objdefine::filter", Subject::Object, "filterList", getFilters, setFilters, nullptr, false},
    {"objdefine::mixin", Subject::Object, "mixinList", getMixins, setMixins, nullptr, true},
    {"objdefine::variable", Subject::Object, "variableList", getVariables, setVariables, appendVariables,
     false},
};

} // namespace

Status checkDeclaredName(Tcl_Interp* interp, Tcl_Obj* name) {
    const char* fault = isQualified(textOf(name))                         ? "contain namespace separators"
                        : !tcl::splitElement(textOf(name)).second.empty() ? "refer to an array element"
                                                                          : nullptr;
    if (!fault) return TCL_OK;
    return fail(interp, {"TCL", "OO", "BAD_DECLVAR"},
                {"invalid declared variable name \"", name, "\": must not ", fault});
}

void undeclare(Scope& scope, const std::function<bool(const Variable&)>& isDoomed) {
    std::vector<Ref<Variable>> kept;
    for (const Ref<Variable>& variable : scope.variables()) {
        if (!isDoomed(*variable)) kept.push_back(variable);
    }
    scope.setVariables(std::move(kept));
}

Value variableNames(const Scope& scope, Visibility visibility) {
    List names;
    for (const Ref<Variable>& variable : scope.variables()) {
        if (isInstanceVariable(*variable, visibility)) names.add(variable->name->value());
    }
    return names.value();
}

void addMemberSlots(Language& language) {
    for (const SlotKind& kind : memberSlots) addSlot(language, kind);
    for (const CommandSpec& word : variableWords) language.add(word);
}

} // namespace cloak::oo
