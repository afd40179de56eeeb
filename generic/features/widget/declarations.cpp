// The words that the definition of a widget class has: hulltype, windowclass, option and delegate.
#include "dispatch/script_method.h"
#include "features/widget/option_table.h"
#include "features/widget/widget.h"
#include "oo/native/additions.h"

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

Status refuseMissingValue(Tcl_Interp* interp, Tcl_Obj* name) {
    return fail(interp, {"TCL", "WRONGARGS"}, {"value for \"", name, "\" missing"});
}

Status hulltypeWord(Definition&, Scope& scope, Tcl_Interp* interp, Args args) {
    if (args.size() % 2 != 0) return refuseMissingValue(interp, args.back());
    declarationsToChange(scope).hullType = List(args.from(1)).value();
    return TCL_OK;
}

Status windowclassWord(Definition&, Scope& scope, Tcl_Interp* interp, Args args) {
    if (Tcl_Command programs = oo::programsCommand(interp, args[0]))
        return tcl::scheduleInPlace(interp, programs, args);
    if (args.size() != 2) return failUsage(interp, args, 1, "name");
    DefinitionNotes::add(scope, DefinitionNotes::About::WindowClass, args[1]);
    declarationsToChange(scope).windowClass = args[1];
    return TCL_OK;
}

// One use of the word "option".
class OptionReader {
public:
    OptionReader(Tcl_Interp* interp, Tcl_Obj* name) : interp_(interp), option_(name) {}

    // WORDS start with the attribute, and go on to the end of the command.
    Status readAttribute(Args words);
    void declareIn(Scope& scope);

private:
    struct Body {
        const char* kind;
        const char* parameters;
        Value Option::*method;
        Ref<Method> code{};
    };

    Status readBody(Args words, Body& body);
    Status readDatabaseNames(Tcl_Obj* pair);
    Status readTruth(Tcl_Obj* word);

    Tcl_Interp* interp_;
    Option option_;
    Body validate_{"Validate", "value", &Option::onValidate};
    Body apply_{"Apply", "value", &Option::onApply};
    Body change_{"Changed", "value old", &Option::onChange};
};

// WORDS start with the body. An empty one takes away the one that would be inherited.
Status OptionReader::readBody(Args words, Body& body) {
    bool isEmpty = textOf(words[0]).empty() && !tcl::isPrecompiled(words[0]);
    option_.*body.method = isEmpty ? Value("") : bodyName(body.kind, option_.name);
    body.code =
        isEmpty ? nullptr : ScriptMethod::create(interp_, Value(body.parameters), words[0], words.size() - 1);
    return isEmpty || body.code ? TCL_OK : TCL_ERROR;
}

Status OptionReader::readDatabaseNames(Tcl_Obj* pair) {
    std::optional<List> names = parseList(interp_, pair);
    if (!names) return TCL_ERROR;
    if (names->items().size() != 2)
        return fail(interp_, {"CLOAK", "WIDGET", "DATABASE", pair},
                    {"bad database names \"", pair, "\": must be a name and a class"});
    option_.resource = names->items()[0];
    option_.resourceClass = names->items()[1];
    return TCL_OK;
}

Status OptionReader::readTruth(Tcl_Obj* word) {
    int truth = 0;
    if (Tcl_GetBooleanFromObj(interp_, word, &truth) != TCL_OK) return TCL_ERROR;
    option_.isReadOnly = truth != 0;
    return TCL_OK;
}

Status OptionReader::readAttribute(Args words) {
    enum class Attribute { Apply, Changed, Database, Default, ReadOnly, Type, Validate };
    static const char* const attributes[] = {"-apply",    "-changed", "-database", "-default",
                                             "-readonly", "-type",    "-validate", nullptr};
    // "-d" had one meaning before there was -database.
    std::optional<Attribute> attribute = textOf(words[0]) == "-d"
                                             ? Attribute::Default
                                             : choose<Attribute>(interp_, words[0], attributes, "option");
    if (!attribute) return TCL_ERROR;
    if (words.size() < 2) return refuseMissingValue(interp_, words[0]);
    switch (*attribute) {
    case Attribute::Apply: return readBody(words.from(1), apply_);
    case Attribute::Changed: return readBody(words.from(1), change_);
    case Attribute::Database: return readDatabaseNames(words[1]);
    case Attribute::Default: option_.fallback = words[1]; break;
    case Attribute::ReadOnly: return readTruth(words[1]);
    case Attribute::Type:
        option_.type = OptionType::parse(interp_, words[1]);
        return option_.type ? TCL_OK : TCL_ERROR;
    case Attribute::Validate: return readBody(words.from(1), validate_);
    }
    return TCL_OK;
}

void OptionReader::declareIn(Scope& scope) {
    for (const Body* body : {&validate_, &apply_, &change_}) {
        Ref<Name> name = scope.engine().names.intern(bodyName(body->kind, option_.name));
        scope.remove(*name);
        if (scope.owner().isDestroyed()) return;
        if (body->code) scope.define(name, body->code, Visibility::Unexported);
    }
    declarationsToChange(scope).declare(std::move(option_));
}

Status optionWord(Definition&, Scope& scope, Tcl_Interp* interp, Args args) {
    // Tk's command of this name takes no hyphen first, and is still of use in a definition.
    Tcl_Command tks = Tcl_FindCommand(interp, "::option", nullptr, 0);
    std::string_view first = textOf(args[1]);
    if (tks && (first == "add" || first == "clear" || first == "get" || first == "readfile"))
        return tcl::scheduleInPlace(interp, tks, args);

    if (checkOptionName(interp, args[1]) != TCL_OK) return TCL_ERROR;
    OptionReader reader(interp, args[1]);
    for (Args rest = args.from(2); !rest.empty(); rest = rest.from(2)) {
        if (reader.readAttribute(rest) != TCL_OK) return TCL_ERROR;
    }
    reader.declareIn(scope);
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
    DefinitionNotes::add(scope, DefinitionNotes::About::Reference, delegation->variable->text());
    Declarations& declarations = declarationsToChange(scope);
    for (const Value& name : delegation->names) {
        Option option(name, Option::Kind::Delegated);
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
    word<hulltypeWord>("Widget::define::hulltype", {1, oo::any, "command ?-option value ...?"}),
    word<windowclassWord>("Widget::define::windowclass", {0, oo::any, ""}),
    word<optionWord>("Widget::define::option", {1, oo::any, "name ?-option value ...?"}),
    word<delegateWord>("Widget::define::delegate", oo::delegationArity),
};

} // namespace

void installWords(oo::Language& language) {
    for (const oo::CommandSpec& each : words) language.create(each, "::cloak");
}

} // namespace cloak::widget
