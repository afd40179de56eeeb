// Definition scripts. One runs in a namespace of definition words, in a frame that says what is being
// defined.
#pragma once

#include "model/changes.h"
#include "model/definition_notes.h"
#include "oo/language.h"

namespace cloak::oo {

// Whether words define what a class gives its instances, or what an object has for itself.
enum class Subject : std::uint8_t { Class, Object };

struct Definition {
    static constexpr tcl::FrameMark frameMark = tcl::FrameMark::Definition;

    Engine& engine() const { return object->engine(); }

    Ref<Object> object;
    // Set inside "private" or "protected".
    std::optional<Visibility> restriction;
};

// The namespaces, by name, in which a class wants its instances defined; indexed by Subject.
struct DefinitionNamespaces final : DefinitionPart<DefinitionNamespaces> {
    Value& operator[](Subject subject) { return subject == Subject::Class ? forClasses : forObjects; }
    void applyChange(const DefinitionNamespaces& before, const DefinitionNamespaces& after) {
        cloak::applyChange(forClasses, before.forClasses, after.forClasses);
        cloak::applyChange(forObjects, before.forObjects, after.forObjects);
    }

    Value forClasses;
    Value forObjects;
};

// Runs the definition in ARGS from position FIRST on: one script, or the words of one command.
Status define(Object& object, Subject subject, Args args, Size first);

// The definition that the current frame is for. Null, with a message, if there is none or its object has
// gone.
Definition* currentDefinition(Tcl_Interp* interp);

// The scope that words about SUBJECT change. Null, with a message, if they do not apply to the object.
Scope* scopeToDefine(Definition& definition, Subject subject);

// The frame from which the definitions now running were asked for, where their names are looked up.
tcl::Frame frameOutsideDefinitions(Tcl_Interp* interp);

// A class to inherit from or mix in. NOTCLASS is the message for any other object. Null, with a message, on
// failure. Making a twin runs scripts.
Class* classToUse(Language& language, Tcl_Obj* word, const char* notClass);

// The level in force, or else the one that the first letter of NAME gives.
Visibility visibilityFor(const Definition& definition, Tcl_Obj* name);

// Call from WORD, which takes no level, in case one is in force.
void noteIgnoredLevel(const Definition& definition, Scope& scope, Text word);

// "-class" or "-instance".
std::optional<Subject> parseDefinitionKind(Tcl_Interp* interp, Tcl_Obj* word);

Status refuseNonClass(Tcl_Interp* interp, Tcl_Obj* word);

// The handler of a definition word, made from Status handler(Definition&, Scope&, Tcl_Interp*, Args).
template <Subject On, auto Handler>
Status definitionWord(Language&, Tcl_Interp* interp, Args args) {
    Definition* definition = currentDefinition(interp);
    Scope* scope = definition ? scopeToDefine(*definition, On) : nullptr;
    return scope ? Handler(*definition, *scope, interp, args) : TCL_ERROR;
}

// Has the namespaces of definition words under ROOT accept abbreviations, and makes them the default ones.
void useDefinitionNamespaces(Language& language, std::string_view root);

// Call after a change that may alter which class procedure a bare name means. EPOCH is the engine's before
// it.
void recompileIfChanged(Engine& engine, std::uint64_t epoch);

} // namespace cloak::oo
