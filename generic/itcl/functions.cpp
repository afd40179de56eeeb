#include "itcl/functions.h"

#include "dispatch/invoke.h"
#include "dispatch/member_command.h"
#include "dispatch/redefinition.h"
#include "dispatch/shape.h"
#include "itcl/builtins.h"
#include "itcl/lookups.h"
#include "itcl/procedures.h"
#include "itcl/sequence.h"
#include "model/changes.h"
#include "model/qualified_name.h"

namespace cloak::itcl {
namespace {

// CALL on the chain that its method's name has now. A proc's chain is that of its own class.
std::optional<Call> refreshed(const Call& call) {
    const Method& method = call.method();
    // The script that initialises a class of the other language has no name, and so no chain.
    if (!method.name()) return std::nullopt;
    Shape& shape = call.hasReceiver() ? Shape::of(*call.self) : Shape::of(method.declarer().family());
    Chain* chain = shape.chain(*method.name());
    for (const Step* step = chain ? chain->target() : nullptr; chain && step != chain->end(); ++step) {
        if (&step->method->declarer() == &method.declarer()) return Call{call.self, chain, step, call.skip};
    }
    return std::nullopt;
}

Status loadBody(const Call& call, Tcl_Interp* interp, Args args) {
    Value name = qualifiedNameOf(call.method().declarer().family(), *call.method().name());
    if (autoLoad(interp, name) != TCL_OK) {
        addErrorInfo(interp, {"\n    (while autoloading code for \"", name, "\")"});
        return TCL_ERROR;
    }
    std::optional<Call> loaded = refreshed(call);
    if (loaded && !NativeMethod::isRunBy(loaded->method(), loadBody)) return invoke(*loaded, args);
    return fail(interp, {"CLOAK", "ITCL", "UNDEFINED", name},
                {"member function \"", name, "\" is not defined and cannot be autoloaded"});
}

class ConfigCode final : public ScriptMethod {
public:
    using ScriptMethod::ScriptMethod;
};

Ref<Method> makeConfigCode(Engine& engine, Tcl_Obj* source) {
    if (namesProcedure(source)) return procedureCalled(Language::of(engine), source);
    auto procedure =
        tcl::Procedure::create(engine.interp, Value(""), source, tcl::placeOfWord(engine.interp, source));
    return procedure ? make<ConfigCode>(std::move(procedure)) : nullptr;
}

Ref<Method> makeFunction(Engine& engine, const Declaration& declaration, Method::Role role) {
    if (!declaration.body) return make<NativeMethod>("undefined", loadBody);
    if (namesProcedure(declaration.body)) return procedureCalled(Language::of(engine), declaration.body);
    if (role == Method::Role::Constructor || role == Method::Role::Destructor)
        return makeSpecial(Language::of(engine), declaration);
    return ScriptMethod::create(engine.interp, declaration.parameters, declaration.body);
}

Status checkParameter(Tcl_Interp* interp, Tcl_Obj* parameter, Size index) {
    std::optional<List> list = parseList(interp, parameter);
    if (!list) return TCL_ERROR;
    Args fields = list->items();
    auto refuse = [&](Texts message) {
        return fail(interp, {"CLOAK", "ITCL", "PARAMETER", parameter}, message);
    };
    if (fields.empty() || textOf(fields[0]).empty())
        return refuse({"argument #", std::to_string(index), " has no name"});
    if (fields.size() > 2) return refuse({"too many fields in argument specifier \"", parameter, "\""});
    return isQualified(textOf(fields[0])) ? refuse({"bad argument name \"", fields[0], "\""}) : TCL_OK;
}

Status checkParameters(Tcl_Interp* interp, Tcl_Obj* parameters) {
    std::optional<List> list = parseList(interp, parameters);
    if (!list) return TCL_ERROR;
    Size index = 0;
    for (Tcl_Obj* parameter : list->items()) {
        if (checkParameter(interp, parameter, index++) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

// Names may differ, and a promised "args" stands for anything.
bool keepsPromise(const std::vector<Parameter>& promised, const std::vector<Parameter>& given) {
    for (std::size_t i = 0; i < promised.size(); ++i) {
        if (i + 1 == promised.size() && promised[i].name.text() == "args") return true;
        if (i == given.size() || !promised[i].fallback != !given[i].fallback) return false;
        if (promised[i].fallback && promised[i].fallback.text() != given[i].fallback.text()) return false;
    }
    return promised.size() == given.size();
}

struct MemberName {
    Class* cls;
    Ref<Name> member;
};

std::optional<MemberName> parseMemberName(Engine& engine, Tcl_Obj* word) {
    std::optional<QualifiedName> name = QualifiedName::split(textOf(word));
    if (!name) {
        fail(engine.interp, {"CLOAK", "ITCL", "NAME", word},
             {"missing class specifier for body declaration \"", word, "\""});
        return std::nullopt;
    }
    Ref<Name> member = engine.names.intern(name->member);
    Class* cls = requireClass(engine, Value(name->qualifier));
    return cls ? std::optional(MemberName{cls, member}) : std::nullopt;
}

Status refuseMissing(const MemberName& name, const char* kind, const char* code) {
    return fail(name.cls->engine.interp, {"TCL", "LOOKUP", code, name.member->text()},
                {kind, " \"", name.member->text(), "\" is not defined in class \"", nameOf(*name.cls), "\""});
}

Status defineBody(Language& language, const MemberName& name, Args args) {
    Tcl_Interp* interp = language.engine.interp;
    const Method* old = name.cls->members.method(*name.member);
    const Declaration* declared = old ? declarationOf(*old) : nullptr;
    if (!declared) return refuseMissing(name, "function", "METHOD");
    if (checkParameters(interp, args[2]) != TCL_OK) return TCL_ERROR;
    if (declared->promised && !keepsPromise(parametersIn(declared->promised), parametersIn(args[2]))) {
        Value whole = qualifiedNameOf(*name.cls, *name.member);
        return fail(
            interp, {"CLOAK", "ITCL", "SIGNATURE", whole},
            {"argument list changed for function \"", whole, "\": should be \"", declared->promised, "\""});
    }
    return defineFunction(*name.cls, {declared->name, declared->promised, args[2], declared->init, args[3]},
                          old->visibility(), old->role());
}

Status defineConfigbody(Language& language, const MemberName& name, Args args) {
    Tcl_Interp* interp = language.engine.interp;
    Ref<Name> option = language.engine.names.intern(join({"-", name.member->text()}));
    if (configurationOf(*name.cls, *option)) return defineConfiguration(*name.cls, option, args[2]);
    const Variable* variable = name.cls->members.variable(*name.member);
    if (!variable) return refuseMissing(name, "option", "OPTION");
    if (variable->visibility == Visibility::Public)
        return defineConfiguration(*name.cls, name.member, args[2]);
    Value whole = qualifiedNameOf(*name.cls, *name.member);
    return fail(interp, {"TCL", "LOOKUP", "OPTION", whole},
                {"option \"", whole, "\" is not a public configuration option"});
}

template <auto Define>
Status defineMember(Language& language, Args args) {
    std::optional<MemberName> name = parseMemberName(language.engine, args[1]);
    if (!name) return TCL_ERROR;
    return changeDefinition(name->cls->object, [&] { return Define(language, *name, args); });
}

} // namespace

std::vector<Parameter> parametersIn(Tcl_Obj* parameters) {
    std::vector<Parameter> all;
    List list = parseList(nullptr, parameters).value_or(List());
    for (Tcl_Obj* parameter : list.items()) {
        List fields = parseList(nullptr, parameter).value_or(List());
        Args both = fields.items();
        if (!both.empty()) all.push_back({both[0], both.size() > 1 ? both[1] : nullptr});
    }
    return all;
}

std::string usageOf(Tcl_Obj* parameters) {
    std::string usage;
    std::vector<Parameter> all = parametersIn(parameters);
    for (const Parameter& parameter : all) {
        if (!usage.empty()) usage += ' ';
        if (&parameter == &all.back() && parameter.name.text() == "args") {
            usage += "?arg arg ...?";
        } else {
            usage += parameter.fallback ? join({"?", parameter.name, "?"}).text() : parameter.name.text();
        }
    }
    return usage;
}

bool ClassRecord::acceptsBody(const Name& name, const ClassRecord& other) const {
    auto declared = functions.find(&name);
    auto given = other.functions.find(&name);
    if (declared == functions.end() || given == other.functions.end()) return false;
    const Value& promised = declared->second.promised;
    const Value& parameters = given->second.parameters;
    return !promised || !parameters || keepsPromise(parametersIn(promised), parametersIn(parameters));
}

// Outside the class's creation, a function can only be given a body, and a variable its configuration code.
void ClassRecord::applyChange(const ClassRecord& before, const ClassRecord& after) {
    for (const auto& [name, function] : after.functions) {
        auto old = before.functions.find(name);
        auto present = functions.find(name);
        if (!acceptsBody(*name, after) ||
            (old != before.functions.end() && old->second.body.get() == function.body.get()))
            continue;
        present.value().parameters = function.parameters;
        present.value().body = function.body;
    }
    for (const auto& [name, configuration] : after.configurations) {
        auto old = before.configurations.find(name);
        if (old == before.configurations.end() || !(old->second.chain == configuration.chain))
            configurations[name] = configuration;
    }
}

const Declaration* declarationOf(const Method& method) {
    const ClassRecord* record = ClassRecord::of(method.declarer().family());
    if (!record) return nullptr;
    auto found = record->functions.find(method.name());
    return found == record->functions.end() ? nullptr : &found->second;
}

Status defineFunction(Class& cls, Declaration declaration, Visibility visibility, Method::Role role) {
    if (declaration.parameters && checkParameters(cls.engine.interp, declaration.parameters) != TCL_OK)
        return TCL_ERROR;
    Ref<Method> method = makeFunction(cls.engine, declaration, role);
    if (!method) return TCL_ERROR;
    Ref<Name> name = declaration.name;
    if (declaration.body) notePlaceOf(*method, cls.members, name->text());
    ClassRecord::of(cls)->functions[name.get()] = std::move(declaration);
    cls.members.define(name, method, visibility, role);
    return exposeAsCommand(cls.members, name);
}

Status defineConfiguration(Class& cls, const Ref<Name>& name, Tcl_Obj* source) {
    Configuration configuration{name, source, nullptr};
    if (tcl::isPrecompiled(source) || !textOf(source).empty()) {
        Ref<Method> code = makeConfigCode(cls.engine, source);
        if (!code) return TCL_ERROR;
        configuration.chain =
            declareAlone(*code, cls.members, name, Visibility::Public, Method::Role::Ordinary);
    }
    ClassRecord::of(cls)->configurations[name.get()] = std::move(configuration);
    return TCL_OK;
}

const Configuration* configurationOf(const Class& cls, const Name& name) {
    const ClassRecord* record = ClassRecord::of(cls);
    if (!record) return nullptr;
    auto found = record->configurations.find(&name);
    return found == record->configurations.end() ? nullptr : &found->second;
}

Chain* configCodeOf(const Class& cls, const Name& name) {
    const Configuration* configuration = configurationOf(cls, name);
    return configuration ? configuration->chain.get() : nullptr;
}

bool isConfiguration(const Method& method) { return dynamic_cast<const ConfigCode*>(&method) != nullptr; }

Status bodyCommand(Language& language, Tcl_Interp* interp, Args args) {
    if (args.size() != 4) return failUsage(interp, args, 1, "class::func arglist body");
    return defineMember<defineBody>(language, args);
}

Status configbodyCommand(Language& language, Tcl_Interp* interp, Args args) {
    if (args.size() != 3) return failUsage(interp, args, 1, "class::option body");
    return defineMember<defineConfigbody>(language, args);
}

Status chainCommand(Language& language, Tcl_Interp* interp, Args args) {
    const Call* running = currentCall(interp);
    if (!running) {
        if (classOf(language.engine, Tcl_GetCurrentNamespace(interp))) return TCL_OK;
        return fail(interp, {"CLOAK", "ITCL", "CONTEXT"},
                    {"cannot chain functions outside of a class context"});
    }
    std::optional<Call> call =
        running->hasReceiver() || running->precedesItsOwnClass() ? *running : refreshed(*running);
    if (!call || !call->hasNext()) return TCL_OK;
    const Step* next = call->step + 1;
    if (!running->hasReceiver() && next->method->role() != Method::Role::ClassProc)
        return refuseWithoutReceiver(interp);
    return invokeStep(*call, next, args, 1);
}

} // namespace cloak::itcl
