// Itk: Itcl's mega-widgets. This is what it keeps for an interpreter and for a class.
#pragma once

#include "itcl/language.h"

#include <map>

namespace cloak::itk {

// What an option of a mega-widget is called. Made once for a class, and shared by its instances.
struct Spec : Counted<Spec> {
    Spec(Tcl_Obj* option, Tcl_Obj* inDatabase, Tcl_Obj* classInDatabase)
        : name(textOf(option)), resource(inDatabase), resourceClass(classInDatabase) {}

    const Value name;
    // Both are empty for a public variable.
    const Value resource;
    const Value resourceClass;
};

// The options that a class defines with "itk_option define". Their code is among its configurations.
struct ClassOptions final : DefinitionPart<ClassOptions> {
    struct Entry {
        Ref<Spec> spec;
        Ref<Name> name;
        Value initial;
    };

    const Entry* find(std::string_view name) const;
    // Options are defined only where the class is created.
    void applyChange(const ClassOptions&, const ClassOptions&) {}

    std::vector<Entry> entries;
};

class Merge;

struct Itk final : Attachment {
    explicit Itk(Engine& owner) : engine(owner) {}
    static Itk& of(const Engine& engine) { return *engine.attachments.find<Itk>(); }

    Engine& engine;
    std::map<std::string, Value, std::less<>> usual;
    // Rises when that changes.
    std::uint64_t usualEpoch = 0;
    // The innermost script of option commands that is running.
    Merge* merge = nullptr;

    const Ref<Name> optionArray = engine.names.intern("itk_option");
    const Ref<Name> componentArray = engine.names.intern("itk_component");
    const Value parserNamespace{std::string_view("::itk::option-parser")};
    const Value winfo{std::string_view("::winfo")};
    const Value classWord{std::string_view("class")};
};

// Refuses, with a message, names that Tk's option database would not tell apart.
Status checkResource(Tcl_Interp* interp, Tcl_Obj* resource, Tcl_Obj* resourceClass);

// The subcommands of "itk_option", which is both a definition word and a method.
enum class OptionVerb { Add, Define, Remove };
inline constexpr const char* optionVerbs[] = {"add", "define", "remove", nullptr};

// WORD with a hyphen in front, unless it has one.
Value asSwitch(std::string_view word);

// The methods of itk::Archetype.
Status cgetMethod(const Call& call, Tcl_Interp* interp, Args args);
Status configureMethod(const Call& call, Tcl_Interp* interp, Args args);
Status initializeMethod(const Call& call, Tcl_Interp* interp, Args args);
Status optionsMethod(const Call& call, Tcl_Interp* interp, Args args);
Status componentMethod(const Call& call, Tcl_Interp* interp, Args args);
Status componentsMethod(const Call& call, Tcl_Interp* interp, Args args);

Status install(Engine& engine);

} // namespace cloak::itk
