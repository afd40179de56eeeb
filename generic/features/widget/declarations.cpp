// The words that the definition of a widget class has: hulltype, option and delegate.
#include "dispatch/script_method.h"
#include "features/widget/option_table.h"
#include "features/widget/widget.h"

namespace cloak::widget {
namespace {

using oo::Definition;

Declarations& declarationsToChange(Scope& scope) {
    scope.changed();
    return scope.family().attachments.ensure<Declarations>();
}

Status checkOptionName(Tcl_Interp* interp, Tcl_Obj* name) {
    std::string_view text = textOf(name);
    if (text.size() > 1 && text[0] == '-' && text.find_first_of(" \t\n()") == std::string_view::npos)
        return TCL_OK;
    return fail(interp, {"CLOAK", "WIDGET", "OPTION", name},
                {"bad option name \"", name, "\": must be a hyphen and then a word without parentheses"});
}

Status hulltypeWord(Definition&, Scope& scope, Tcl_Interp*, Args args) {
    declarationsToChange(scope).hullType = args[1];
    return TCL_OK;
}

struct Body {
    const char* kind;
    Value Option::*method;
    Ref<Method> code{};
};

// WORDS start with the body. An empty one takes away the one that would be inherited.
Status readBody(Tcl_Interp* interp, Args words, Option& option, Body& body) {
    bool isEmpty = textOf(words[0]).empty() && !tcl::isPrecompiled(words[0]);
    option.*body.method = isEmpty ? Value("") : bodyName(body.kind, option.name);
    body.code = isEmpty ? nullptr : ScriptMethod::create(interp, Value("value"), words[0], words.size() - 1);
    return isEmpty || body.code ? TCL_OK : TCL_ERROR;
}

Status optionWord(Definition& definition, Scope& scope, Tcl_Interp* interp, Args args) {
    // Tk's command of this name takes no hyphen first, and is still of use in a definition.
    Tcl_Command tks = Tcl_FindCommand(interp, "::option", nullptr, 0);
    std::string_view first = textOf(args[1]);
    if (tks && (first == "add" || first == "clear" || first == "get" || first == "readfile"))
        return tcl::scheduleInPlace(interp, tks, args);

    enum class Attribute { Apply, Default, ReadOnly, Validate };
    static const char* const attributes[] = {"-apply", "-default", "-readonly", "-validate", nullptr};
    if (checkOptionName(interp, args[1]) != TCL_OK) return TCL_ERROR;
    Option option(args[1]);
    Body bodies[] = {{"Validate", &Option::validator}, {"Apply", &Option::applier}};
    for (Args rest = args.from(2); !rest.empty(); rest = rest.from(2)) {
        std::optional<Attribute> attribute = choose<Attribute>(interp, rest[0], attributes, "option");
        if (!attribute) return TCL_ERROR;
        if (rest.size() < 2)
            return fail(interp, {"TCL", "WRONGARGS"}, {"value for \"", rest[0], "\" missing"});
        if (attribute == Attribute::Default) {
            option.fallback = rest[1];
        } else if (attribute == Attribute::ReadOnly) {
            int truth = 0;
            if (Tcl_GetBooleanFromObj(interp, rest[1], &truth) != TCL_OK) return TCL_ERROR;
            option.isReadOnly = truth != 0;
        } else if (readBody(interp, rest.from(1), option, bodies[attribute == Attribute::Apply ? 1 : 0]) !=
                   TCL_OK) {
            return TCL_ERROR;
        }
    }
    for (const Body& body : bodies) {
        Ref<Name> name = scope.engine().names.intern(bodyName(body.kind, option.name));
        scope.remove(*name);
        if (definition.object->isDestroyed()) return TCL_OK;
        if (body.code) scope.define(name, body.code, Visibility::Unexported);
    }
    declarationsToChange(scope).declare(std::move(option));
    return TCL_OK;
}

Status delegateWord(Definition& definition, Scope& scope, Tcl_Interp* interp, Args args) {
    enum class Kind { Method, Option };
    static const char* const kinds[] = {"method", "option", nullptr};
    std::optional<Kind> kind = choose<Kind>(interp, args[1], kinds, "kind");
    if (kind != Kind::Option) return kind ? oo::delegateMethods(definition, scope, interp, args) : TCL_ERROR;
    std::optional<oo::Delegation> delegation = oo::Delegation::parse(scope.engine(), args);
    if (!delegation || (delegation->target && checkOptionName(interp, delegation->target) != TCL_OK))
        return TCL_ERROR;
    for (const Value& name : delegation->names) {
        if (checkOptionName(interp, name) != TCL_OK) return TCL_ERROR;
    }
    DefinitionNotes::add(scope, DefinitionNotes::About::Use, delegation->variable->text());
    Declarations& declarations = declarationsToChange(scope);
    for (const Value& name : delegation->names) {
        Option option(name);
        option.variable = delegation->variable;
        option.target = Value((delegation->target ? delegation->target : name).text());
        declarations.declare(std::move(option));
    }
    if (delegation->isForAll) declarations.rest = delegation;
    return TCL_OK;
}

template <auto Handler>
constexpr oo::CommandSpec word(const char* path, oo::Arity arity) {
    return {path, arity, oo::definitionWord<oo::Subject::Class, Handler>, oo::Handoff::Never};
}

constexpr oo::CommandSpec words[] = {
    word<hulltypeWord>("Widget::define::hulltype", {1, 1, "command"}),
    word<optionWord>("Widget::define::option", {1, oo::any, "name ?-option value ...?"}),
    word<delegateWord>("Widget::define::delegate", oo::delegationArity),
};

} // namespace

void installWords(oo::Language& language) {
    for (const oo::CommandSpec& each : words) language.create(each, "::cloak");
}

} // namespace cloak::widget
