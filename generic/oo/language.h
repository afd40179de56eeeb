// cloak's class language, a superset of Tcl 9's TclOO. Each part declares its commands in a table, from which
// they are created under ::cloak and, once that has been taken over, under ::oo as well.
#pragma once

#include "dispatch/invoke.h"
#include "model/lifetime.h"
#include "tcl/native_classes.h"

#include <limits>

namespace cloak::oo {

class Language;

// When a command that has replaced one of Tcl's own must pass a call on to that one.
enum class Handoff : std::uint8_t {
    Never,
    InNativeMethod,
    InNativeDefinition,
    // When that names one of Tcl's own objects.
    ForFirstArgument,
};

// What Tcl's compiler makes of a use of a command.
enum class Compiled : std::uint8_t {
    AsUsual,
    // It goes round its ensemble: for the questions that programs ask all the time.
    AsDirectCall,
    // Alone, the word gives the receiver's name, which a method then reads from its frame.
    AsReceiversName,
};

constexpr Size any = std::numeric_limits<Size>::max();

// How many arguments something takes, and what "wrong # args" calls them.
struct Arity {
    Size least;
    Size most;
    const char* usage;

    bool admits(Size count) const { return count >= least && count <= most; }
};

// One row of a table of commands, of the language or of a feature.
struct CommandSpec {
    // Relative to ::cloak or ::oo.
    const char* path;
    Arity arity;
    Status (*run)(Language&, Tcl_Interp*, Args);
    Handoff handoff = Handoff::Never;
    Compiled compiled = Compiled::AsUsual;
};

class Language final : public Attachment {
public:
    // One of the objects that the language comes with. Most also have a name under ::oo.
    struct Builtin {
        const char* path;
        Ref<Object> object;
        // Otherwise it is a slot.
        bool isClass;
    };

    explicit Language(Engine& owner) : engine(owner) {}

    static Language& of(const Engine& engine) { return *engine.attachments.find<Language>(); }

    // Each takes a static SPEC. The second is for the language's own commands, which ::oo gets too.
    Tcl_Command create(const CommandSpec& spec, std::string_view root = "::cloak");
    void add(const CommandSpec& spec);

    // Makes an instance of CLS called PATH. Loading fails by an exception if the name is taken.
    Object& addObject(Class& cls, const char* path);
    Class& addClass(const char* path, Class& superclass);

    // Null if there is none, or it has stopped being a class.
    Class* builtinClass(std::string_view path) const;

    Engine& engine;
    std::vector<const CommandSpec*> commands;
    std::vector<Builtin> builtins;
    bool hasTakenOver = false;
    std::optional<tcl::HeldCommand> nativeRootClass;
    // Set by the takeover.
    std::optional<tcl::NativeClasses> nativeClasses;
    // The procedure that the commands of Tcl's own objects have.
    tcl::CommandProc* nativeObjectProc = nullptr;
    // How many times over Tcl's own classes have been asked for under their names.
    unsigned nativeDepth = 0;
};

// Defines in SCOPE a method that checks its arity and runs FUNCTION.
struct BuiltinMethod {
    const char* name;
    Visibility visibility;
    Arity arity;
    NativeMethod::Function* function;
    bool isGuard = false;
};
void defineBuiltin(Scope& scope, const BuiltinMethod& method);
bool isBuiltin(const Method& method, NativeMethod::Function* function);
// Nullopt unless METHOD is one of them.
std::optional<Arity> builtinArity(const Method& method);

// Whether COMMAND, or what it imports, was made from a CommandSpec.
bool isFromSpec(Tcl_Command command);

const Dialect& dialect();

// Each of these sets up one part.
void installRootClass(Language& language);
void installMetaclasses(Language& language);
void installHelpers(Language& language);
void installCallbacks(Language& language);
void installDefinitions(Language& language);
void installDefinitionWords(Language& language);
void installSlots(Language& language);
void installProperties(Language& language);
void installMappers(Language& language);
void installDelegation(Language& language);
void installIntrospection(Language& language);
void installNative(Language& language);
void installNativePackages(Language& language);
void teachTclsTools(Language& language);

// Sets up all of them.
Status install(Engine& engine);

} // namespace cloak::oo
