// The [incr Tcl] class language: what it keeps for an interpreter and for a class.
//
// Its classes are the engine's, in a graph of their own. Each is an instance of one hidden class and derives
// from another, which holds "this", "info" and the handler of unknown methods. Constructors and destructors
// are methods with those names, so that qualified calls and "chain" reach them as they reach any other.
#pragma once

#include "model/call.h"
#include "model/lifetime.h"

#include <string>
#include <unordered_map>

namespace cloak::itcl {

struct Definition;
class Ensemble;
struct Progress;

struct Language final : Attachment {
    explicit Language(Engine& owner);

    static Language& of(const Engine& engine) { return *engine.attachments.find<Language>(); }

    // Creates NAME in helperNamespace.
    void addToPath(const char* name, tcl::CommandProcs<Language> procs);

    Engine& engine;
    Ref<Class> root;
    Ref<Class> classOfClasses;
    const Ref<Name> constructor;
    const Ref<Name> destructor;
    const Ref<Name> self;
    const Value parserNamespace{std::string_view("::itcl::parser")};
    const Value ensembleParserNamespace{std::string_view("::itcl::internal::ensemble")};
    // On the path of every class.
    const Value helperNamespace{std::string_view("::itcl::internal::helpers")};
    const Value tclInfo{std::string_view("::info")};

    // The innermost definitions that are being read. They cannot yield, so they nest.
    Definition* definition = nullptr;
    Ensemble* ensemble = nullptr;

    // What a body of the form @NAME can stand for, beside the built-ins and the commands of
    // procedureNamespace.
    std::unordered_map<std::string_view, Status (*)(const Call&, Tcl_Interp*, Args)> procedures;
    const Value procedureNamespace{std::string_view("::itcl::internal::procedures")};

    // By their commands.
    std::unordered_map<Tcl_Command, Ensemble*> ensembles;
    std::uint64_t ensemblesMade = 0;

    // The objects that are part of the way through several constructors, or destructors; see sequence.h.
    using Underway = tsl::robin_map<const Object*, Progress*>;
    Underway constructing;
    Underway destructing;
};

// A method or proc as it was written. Each value is null until it has been given.
struct Declaration {
    Ref<Name> name;
    // The parameters in the class definition, which every later body must match.
    Value promised;
    Value parameters;
    Value init;
    Value body;
};

// The code that "configure" runs for a public variable.
struct Configuration {
    Ref<Name> name;
    Value source;
    Ref<Chain> chain;
};

// The names that "#auto" has given a class's objects.
struct AutomaticNames {
    // What it stands for, before its number.
    std::string stem;
    std::uint64_t count = 0;
    // Whether any had more than a namespace in front of that.
    bool hasPrefixes = false;
};

// The mark of a class of this language.
struct ClassRecord final : DefinitionPart<ClassRecord> {
    static ClassRecord* of(const Class& cls) { return cls.attachments.find<ClassRecord>(); }

    void applyChange(const ClassRecord& before, const ClassRecord& after);
    // Whether NAME is declared here, with parameters that its body in OTHER has.
    bool acceptsBody(const Name& name, const ClassRecord& other) const;

    // No part of the definition, so every version of the record has the same.
    std::shared_ptr<AutomaticNames> automatic = std::make_shared<AutomaticNames>();
    NameMap<Declaration> functions;
    // By the names of public variables, and of the options that Itk adds, which start with a hyphen.
    NameMap<Configuration> configurations;
};

// A base for the hooks of the namespaces in which definitions are read; see tcl::hooksOf.
template <class Owner>
struct IdleHooks {
    static std::optional<Tcl_Command> findCommand(Owner&, Tcl_Namespace*, const char*) {
        return std::nullopt;
    }
    static Tcl_Var findVariable(Owner&, Tcl_Namespace*, const char*, tcl::VariableLookup) { return nullptr; }
    static void commandWanted(Owner&, const char*) {}
    static void doomed(Owner&) {}
    static void gone(Owner&) {}
};

const Dialect& dialect();

inline constexpr std::string_view undefined = "<undefined>";
inline Value orUndefined(const Value& value) { return value ? value : Value(undefined); }

const char* nameOf(Visibility visibility);

// Each installs the commands of one source file.
void installDefinitions(Language& language);
void installBuiltins(Language& language);
void installScoping(Language& language);
void installEnsembles(Language& language);
void installFinding(Language& language);
void installDeletion(Language& language);
void installStubs(Language& language);

// The procedure of a class's command.
Status createInstance(Object& cls, Tcl_Interp* interp, Args args);
// Schedules the constructors of OBJECT, which is new. The result is NAME.
Status constructInstance(Object& object, Tcl_Obj* name, Args args, Size skip);

// Schedules the destructors of OBJECT, and destroys it if they succeed.
Status scheduleDeletion(Object& object);

} // namespace cloak::itcl
