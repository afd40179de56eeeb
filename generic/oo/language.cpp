#include "oo/language.h"

#include "oo/delegate_name.h"
#include "oo/native/additions.h"
#include "oo/native/handoff.h"
#include "tcl/procedure.h"

#include <stdexcept>

namespace cloak::oo {
namespace {

struct BoundSpec {
    Language& language;
    const CommandSpec& spec;
    // Set for an addition to TclOO under one of TclOO's names.
    bool yields;
};

Status runSpec(BoundSpec& bound, Tcl_Interp* interp, Args args) {
    const CommandSpec& spec = bound.spec;
    if (Tcl_Command programs = bound.yields ? programsCommand(interp, args[0]) : nullptr)
        return tcl::scheduleInPlace(interp, programs, args);
    if (bound.language.hasTakenOver && isForNative(bound.language, spec.handoff, args)) {
        return handOff(bound.language, spec.path, spec.handoff, args);
    }
    if (!spec.arity.admits(args.size() - 1)) return failUsage(interp, args, 1, spec.arity.usage);
    return spec.run(bound.language, interp, args);
}

class CheckedMethod final : public Method {
public:
    explicit CheckedMethod(const BuiltinMethod& described)
        : described_(described), type_(join({"core method: \"", described.name, "\""})) {}

    Status invoke(const Call& call, Args args) override {
        Tcl_Interp* interp = call.self->interp();
        if (!described_.arity.admits(args.size() - call.skip)) {
            return failUsage(interp, args, call.skip, described_.arity.usage);
        }
        Ref<Object> self = call.self;
        Ref<Chain> chain = call.chain;
        return described_.function(call, interp, args);
    }
    std::string_view typeName() const override { return type_.text(); }
    Ref<Method> clone(Tcl_Interp*) const override { return make<CheckedMethod>(described_); }
    bool isGuard() const override { return described_.isGuard; }

    Arity arity() const { return described_.arity; }
    bool runs(NativeMethod::Function* function) const { return described_.function == function; }

private:
    BuiltinMethod described_;
    Value type_;
};

} // namespace

void defineBuiltin(Scope& scope, const BuiltinMethod& method) {
    scope.define(scope.engine().names.intern(method.name), make<CheckedMethod>(method), method.visibility);
}

bool isBuiltin(const Method& method, NativeMethod::Function* function) {
    const auto* checked = dynamic_cast<const CheckedMethod*>(&method);
    return checked && checked->runs(function);
}

std::optional<Arity> builtinArity(const Method& method) {
    const auto* checked = dynamic_cast<const CheckedMethod*>(&method);
    return checked ? std::optional(checked->arity()) : std::nullopt;
}

bool isFromSpec(Tcl_Command command) {
    return tcl::ownerOf(command, tcl::procsOf<runSpec, tcl::detail::deleteOwner>()) != nullptr;
}

Tcl_Command Language::create(const CommandSpec& spec, std::string_view root) {
    Tcl_Command command = tcl::createCommand<runSpec>(
        engine.interp, join({root, "::", spec.path}).chars(),
        std::make_unique<BoundSpec>(
            BoundSpec{*this, spec, root == "::cloak" ? isNewcomer(spec.path) : isAddition(spec.path)}));
    if (command && spec.compiled == Compiled::AsDirectCall && root != "::cloak")
        tcl::compileAsDirectCall(command, spec.arity.least, spec.arity.most);
    if (command && spec.compiled == Compiled::AsReceiversName) tcl::Procedure::compileToHiddenLocal(command);
    return command;
}

void Language::add(const CommandSpec& spec) {
    commands.push_back(&spec);
    create(spec, "::cloak");
}

Object& Language::addObject(Class& cls, const char* path) {
    Value name = join({"::cloak::", path});
    Ref<Object> object = createObject(cls, {name.chars()});
    if (!object) throw std::runtime_error(Tcl_GetString(Tcl_GetObjResult(engine.interp)));
    builtins.push_back({path, object, object->asClass() != nullptr});
    return *object;
}

Class& Language::addClass(const char* path, Class& superclass) {
    Class& cls = *addObject(*engine.rootMetaclass, path).asClass();
    cls.setSuperclasses({superclass});
    return cls;
}

Class* Language::builtinClass(std::string_view path) const {
    for (const Builtin& builtin : builtins) {
        if (builtin.path == path) return builtin.object->asClass();
    }
    return nullptr;
}

Status install(Engine& engine) {
    Language& language = engine.attachments.ensure<Language>(engine);
    if (createRoots(engine, dialect(), "::cloak::object", "::cloak::class") != TCL_OK) return TCL_ERROR;
    language.builtins = {{"object", engine.rootClass->object, true},
                         {"class", engine.rootMetaclass->object, true}};
    for (auto* part :
         {installRootClass, installHelpers, installMetaclasses, installCallbacks, installDefinitions,
          installDefinitionWords, installSlots, installProperties, installMappers, installDelegation,
          installDelegateName, installIntrospection, installNative, installNativePackages, teachTclsTools}) {
        part(language);
    }
    // Not "info", which no one could import.
    Tcl_Namespace* home = tcl::findNamespace(engine.interp, engine.places.objects);
    for (const char* pattern : {"abstract", "class", "compact", "configurable", "copy", "define", "objdefine",
                                "object", "singleton"})
        Tcl_Export(engine.interp, home, pattern, 0);
    return TCL_OK;
}

} // namespace cloak::oo
