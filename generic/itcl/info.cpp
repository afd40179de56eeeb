// The built-in "info". What it does not know, it leaves to Tcl's.
#include "itcl/builtins.h"
#include "itcl/functions.h"
#include "itcl/lookups.h"
#include "itcl/storage.h"

namespace cloak::itcl {
namespace {

struct Question {
    Tcl_Interp* interp() const { return language.engine.interp; }
    // Members are looked up from the most specific class there is.
    Class& subject() const { return object ? object->cls() : *cls; }
    Args arguments() const { return words.from(1); }

    Status refuseUsage(const char* usage) const {
        return fail(interp(), {"TCL", "WRONGARGS"}, {"wrong # args: should be \"info ", usage, "\""});
    }

    Language& language;
    Class* cls;
    Object* object;
    // From the subcommand on.
    Args words;
};

Status refuseQuestion(Tcl_Interp* interp) {
    return fail(interp, {"TCL", "WRONGARGS"},
                {"wrong # args: should be one of...\n"
                 "  info args procname\n"
                 "  info body procname\n"
                 "  info class\n"
                 "  info function ?name? ?-protection? ?-type? ?-name? ?-args? ?-body?\n"
                 "  info heritage\n"
                 "  info inherit\n"
                 "  info variable ?name? ?-protection? ?-type? ?-name? ?-init? ?-value? ?-config? ?-scope?\n"
                 "...and others described on the man page"});
}

bool failedToFind(Tcl_Interp* interp, const char* kind, Tcl_Obj* name) {
    return errorCodeOf(interp).text() == textOf(List{Value("TCL"), Value("LOOKUP"), Value(kind), name});
}

Status explainSubcommand(Tcl_Interp* interp, Status status, Tcl_Obj* subcommand) {
    return status == TCL_ERROR && failedToFind(interp, "SUBCOMMAND", subcommand) ? refuseQuestion(interp)
                                                                                 : status;
}

Status explainProcedure(Tcl_Interp* interp, Status status, Tcl_Obj* name) {
    if (status != TCL_ERROR || !failedToFind(interp, "PROCEDURE", name)) return status;
    return fail(interp, {"TCL", "LOOKUP", "PROCEDURE", name}, {"\"", name, "\" isn't a function"});
}

Status askTcl(const Question& question) {
    Tcl_Obj* command = question.language.tclInfo;
    tcl::then<explainSubcommand>(question.interp(), question.words[0]);
    return tcl::scheduleInPlace(question.interp(),
                                tcl::spliceUntilDone(question.interp(), {&command, 1}, question.words));
}

Status infoClass(const Question& question) {
    if (!question.arguments().empty()) return question.refuseUsage("class");
    return succeed(question.interp(), Value(nameOf(question.subject())));
}

Status infoContext(const Question& question) {
    if (!question.object) return refuseWithoutReceiver(question.interp());
    Tcl_Command command = question.object->command();
    Value name(command ? Tcl_GetCommandName(question.interp(), command) : "");
    return succeed(question.interp(), List{Value(simpleNameOf(*question.cls)), name});
}

Status infoInherit(const Question& question) {
    if (!question.arguments().empty()) return question.refuseUsage("inherit");
    List names;
    for (const auto& edge : question.cls->superclasses()) {
        if (ClassRecord::of(*edge->to)) names.add(nameOf(*edge->to));
    }
    return succeed(question.interp(), names);
}

Status infoHeritage(const Question& question) {
    if (!question.arguments().empty()) return question.refuseUsage("heritage");
    List names;
    for (const Class* cls : heritageOf(*question.cls)) names.add(nameOf(*cls));
    return succeed(question.interp(), names);
}

// One answer for each of FLAGS, or a list of the USUAL ones if there are none. ANSWER fails with null.
template <class Field, class Answer>
Status report(Tcl_Interp* interp, Args flags, const char* const* names, std::vector<Field> usual,
              Answer answer) {
    std::vector<Field> fields = flags.empty() ? std::move(usual) : std::vector<Field>();
    for (Tcl_Obj* flag : flags) {
        std::optional<Field> field = choose<Field>(interp, flag, names, "option");
        if (!field) return TCL_ERROR;
        fields.push_back(*field);
    }
    List answers;
    for (Field field : fields) {
        Value value = answer(field);
        if (!value) return TCL_ERROR;
        answers.add(value);
    }
    return succeed(interp, fields.size() == 1 ? answers.items()[0] : answers);
}

Value shownParameters(const Value& parameters) { return Value(parameters ? usageOf(parameters) : undefined); }

Status listFunctions(const Question& question) {
    List all;
    for (Class* cls : heritageOf(question.subject())) {
        std::vector<const Name*> names;
        for (const Method* method : cls->members.methods()) names.push_back(method->name());
        for (const Name* name : inTableOrder(names)) all.add(qualifiedNameOf(*cls, *name));
    }
    return succeed(question.interp(), all);
}

Status refuseMember(const Question& question, const char* code, const char* kind) {
    Tcl_Obj* name = question.arguments()[0];
    return fail(question.interp(), {"TCL", "LOOKUP", code, name},
                {"\"", name, "\" isn't a ", kind, " in class \"", nameOf(question.subject()), "\""});
}

Status infoFunction(const Question& question) {
    Args arguments = question.arguments();
    if (arguments.empty()) return listFunctions(question);
    Found<Method> found = findAnyFunction(question.subject(), textOf(arguments[0]));
    if (!found) return refuseMember(question, "METHOD", "member function");

    enum class Field { Args, Body, Name, Protection, Type };
    static const char* const flags[] = {"-args", "-body", "-name", "-protection", "-type", nullptr};
    const Method& method = *found.member;
    const Declaration& declaration = *declarationOf(method);
    bool takesNone = method.role() == Method::Role::Destructor;
    auto answer = [&](Field field) {
        switch (field) {
        case Field::Args:
            return shownParameters(declaration.promised || takesNone ? declaration.promised
                                                                     : declaration.parameters);
        case Field::Body: return orUndefined(declaration.body);
        case Field::Name: return qualifiedNameOf(*found.declarer, *method.name());
        case Field::Protection: return Value(nameOf(method.visibility()));
        default: return Value(method.role() == Method::Role::ClassProc ? "proc" : "method");
        }
    };
    return report<Field>(question.interp(), arguments.from(1), flags,
                         {Field::Protection, Field::Type, Field::Name, Field::Args, Field::Body}, answer);
}

Status listVariables(const Question& question) {
    List all;
    for (Class* cls : heritageOf(question.subject())) {
        for (const Variable* variable : listedVariablesOf(*cls)) {
            if (variable->kind != Variable::Kind::ObjectName || cls == &question.subject())
                all.add(qualifiedNameOf(*cls, *variable->name));
        }
    }
    return succeed(question.interp(), all);
}

enum class VariableField { Config, Init, Name, Protection, Type, Value, Scope };

Value configSourceOf(const Class& declarer, const Variable& variable) {
    const Configuration* configuration = configurationOf(declarer, *variable.name);
    return configuration ? configuration->source : Value("");
}

Value describeVariable(const Question& question, const Class& declarer, const Variable& variable,
                       VariableField field) {
    bool isCommon = variable.kind == Variable::Kind::Common;
    switch (field) {
    case VariableField::Config: return configSourceOf(declarer, variable);
    case VariableField::Name: return qualifiedNameOf(declarer, *variable.name);
    case VariableField::Protection: return Value(nameOf(variable.visibility));
    case VariableField::Type: return Value(isCommon ? "common" : "variable");
    case VariableField::Init:
        if (variable.kind == Variable::Kind::ObjectName && question.object) return question.object->name();
        return orUndefined(variable.initial);
    default: break;
    }
    if (!isCommon && !question.object) {
        refuseWithoutReceiver(question.interp());
        return {};
    }
    if (field == VariableField::Scope) return scopedNameOf(question.object, declarer, variable);
    return orUndefined(valueOf(question.interp(), question.object, variable));
}

Status infoVariable(const Question& question) {
    Args arguments = question.arguments();
    if (arguments.empty()) return listVariables(question);
    Found<Variable> found = findAnyVariable(question.subject(), textOf(arguments[0]));
    if (!found) return refuseMember(question, "VARIABLE", "variable");

    using Field = VariableField;
    static const char* const flags[] = {"-config", "-init",  "-name",  "-protection",
                                        "-type",   "-value", "-scope", nullptr};
    // Reading the value runs traces.
    Ref<Class> declarer = found.declarer;
    Ref<Variable> variable = found.member;
    std::vector<Field> usual{Field::Protection, Field::Type, Field::Name, Field::Init, Field::Value};
    if (variable->visibility == Visibility::Public && variable->kind == Variable::Kind::Instance)
        usual.insert(usual.end() - 1, Field::Config);
    return report(question.interp(), arguments.from(1), flags, usual,
                  [&](Field field) { return describeVariable(question, *declarer, *variable, field); });
}

const Declaration* declarationAsked(const Question& question) {
    Found<Method> found = findAnyFunction(question.subject(), textOf(question.arguments()[0]));
    return found ? declarationOf(*found.member) : nullptr;
}

Status askTclOfProcedure(const Question& question) {
    tcl::then<explainProcedure>(question.interp(), question.arguments()[0]);
    return askTcl(question);
}

Status infoArgs(const Question& question) {
    if (question.arguments().size() != 1) return question.refuseUsage("args function");
    const Declaration* declaration = declarationAsked(question);
    return declaration ? succeed(question.interp(), shownParameters(declaration->parameters))
                       : askTclOfProcedure(question);
}

Status infoBody(const Question& question) {
    if (question.arguments().size() != 1) return question.refuseUsage("body function");
    const Declaration* declaration = declarationAsked(question);
    return declaration ? succeed(question.interp(), orUndefined(declaration->body))
                       : askTclOfProcedure(question);
}

Status infoDefault(const Question& question) {
    Tcl_Interp* interp = question.interp();
    Args arguments = question.arguments();
    const Declaration* declaration = arguments.size() == 3 ? declarationAsked(question) : nullptr;
    if (!declaration || !declaration->parameters) return askTcl(question);
    const char* lack = "argument \"";
    for (const Parameter& parameter : parametersIn(declaration->parameters)) {
        if (parameter.name.text() != textOf(arguments[1])) continue;
        lack = "default value for argument \"";
        if (!parameter.fallback) break;
        if (!Tcl_ObjSetVar2(interp, arguments[2], nullptr, parameter.fallback, TCL_LEAVE_ERR_MSG))
            return TCL_ERROR;
        return succeed(interp, Value::boolean(true));
    }
    return fail(interp, {"TCL", "LOOKUP", "ARGUMENT", arguments[1]},
                {"method \"", arguments[0], "\" has no ", lack, arguments[1], "\""});
}

struct Subcommand {
    std::string_view name;
    // The shortest abbreviation that means nothing else, here or to Tcl.
    std::size_t shortest;
    Status (*answer)(const Question&);
};

constexpr Subcommand subcommands[] = {
    {"args", 1, infoArgs},         {"body", 1, infoBody},       {"class", 2, infoClass},
    {"context", 4, infoContext},   {"default", 1, infoDefault}, {"function", 2, infoFunction},
    {"heritage", 2, infoHeritage}, {"inherit", 1, infoInherit}, {"variable", 4, infoVariable},
};

} // namespace

Status info(Language& language, Class* cls, Object* object, Args args) {
    if (args.empty()) return refuseQuestion(language.engine.interp);
    Ref<Object> held = object;
    Question question{language, cls, object, args};
    std::string_view word = textOf(args[0]);
    for (const Subcommand& subcommand : subcommands) {
        if (cls && word.size() >= subcommand.shortest && subcommand.name.substr(0, word.size()) == word)
            return subcommand.answer(question);
    }
    return askTcl(question);
}

} // namespace cloak::itcl
