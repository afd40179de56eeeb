// "configure" and "cget": public variables as options.
#include "dispatch/invoke.h"
#include "dispatch/option_watch.h"
#include "dispatch/refusal.h"
#include "itcl/builtins.h"
#include "itcl/functions.h"
#include "itcl/lookups.h"
#include "itcl/storage.h"
#include "variables/members.h"

namespace cloak::itcl {
namespace {

struct Option {
    Ref<Class> declarer;
    Ref<Variable> variable;
};

bool isOption(const Variable& variable) { return variable.visibility == Visibility::Public; }

std::optional<Option> requireOption(Object& object, Tcl_Obj* word) {
    std::string_view text = textOf(word);
    Found<Variable> found =
        text.substr(0, 1) == "-" ? findAnyVariable(object.cls(), text.substr(1)) : Found<Variable>{};
    if (found && isOption(*found.member)) return Option{found.declarer, found.member};
    fail(object.interp(), {"TCL", "LOOKUP", "OPTION", word}, {"unknown option \"", word, "\""});
    return std::nullopt;
}

// An option that is shadowed takes as many qualifiers as set it apart.
Value shortestNameOf(Class& cls, const Option& option) {
    Value whole = qualifiedNameOf(*option.declarer, *option.variable->name);
    std::string_view text = whole.text();
    for (std::size_t cut = text.rfind("::");; cut = text.rfind("::", cut - 1)) {
        std::string_view name = text.substr(cut + 2);
        if (findAnyVariable(cls, name).member == option.variable.get()) return join({"-", name});
        if (cut == 0) return join({"-", whole});
    }
}

List describeOption(Object& object, const Option& option) {
    List description{shortestNameOf(object.cls(), option), orUndefined(option.variable->initial)};
    description.add(orUndefined(valueOf(object.interp(), &object, *option.variable)));
    return description;
}

Status describeOptions(Object& object) {
    std::vector<Option> options;
    for (Class* cls : heritageOf(object.cls())) {
        for (Variable* variable : listedVariablesOf(*cls)) {
            if (isOption(*variable)) options.push_back({cls, variable});
        }
    }
    List all;
    for (const Option& option : options) all.add(describeOption(object, option));
    return succeed(object.interp(), all);
}

Status store(Object& object, const Option& option, Tcl_Obj* value) {
    Tcl_Var cell = locate(&object, *option.variable);
    if (!cell) return refuseDeletedObject(object.interp());
    return tcl::writeVariable(object.interp(), cell, option.variable->name->value(), value) ? TCL_OK
                                                                                            : TCL_ERROR;
}

Status blame(const Option& option) {
    addErrorInfo(option.declarer->engine.interp,
                 {"\n    (error in configuration of public variable \"",
                  qualifiedNameOf(*option.declarer, *option.variable->name), "\")"});
    return TCL_ERROR;
}

void announce(Object& object, const Option& option) {
    if (!object.attachment<OptionWatch>()) return;
    Value name = shortestNameOf(object.cls(), option);
    Value value =
        OptionWatch::isOn(object, name) ? valueOf(object.interp(), &object, *option.variable) : Value();
    if (value) OptionWatch::tell(object, name, value);
}

// Sets the options in ARGS from NEXT on.
Status assignOptions(Object& object, Args args, Size next) {
    Tcl_Interp* interp = object.interp();
    for (; next < args.size(); next += 2) {
        if (next + 1 == args.size()) return fail(interp, {"TCL", "WRONGARGS"}, {"need option value pair"});
        std::optional<Option> option = requireOption(object, args[next]);
        if (!option) return TCL_ERROR;
        Ref<Chain> code = configCodeOf(*option->declarer, *option->variable->name);
        Value previous = code ? valueOf(interp, &object, *option->variable) : Value();
        if (store(object, *option, args[next + 1]) != TCL_OK) return blame(*option);
        if (!code) {
            announce(object, *option);
            continue;
        }

        tcl::thenRun(interp, [&object, args, next, option = *option, previous](Status status) {
            if (status == TCL_OK) {
                announce(object, option);
                return assignOptions(object, args, next + 2);
            }
            blame(option);
            SavedResult failure(object.interp(), TCL_ERROR);
            store(object, option, previous ? previous : Value(""));
            return TCL_ERROR;
        });
        tcl::addTailcallPoint(interp);
        return invoke({&object, code.get(), code->target(), args.size()}, args);
    }
    return succeed(interp);
}

Status endConfiguring(Tcl_Interp*, Status status, Object* object) {
    frameEnded(*object);
    object->release();
    return status;
}

} // namespace

Status configure(Object& object, Args args, Size skip) {
    Tcl_Interp* interp = object.interp();
    // Traces and config code may delete the object, and its variables must outlast them.
    object.retain();
    frameBegan(object);
    tcl::then<endConfiguring>(interp, &object);
    if (args.size() == skip) return describeOptions(object);
    if (args.size() > skip + 1) return assignOptions(object, args, skip);
    if (textOf(args[skip]).substr(0, 1) != "-") {
        return fail(interp, {"TCL", "WRONGARGS"},
                    {"improper usage: should be \"object configure ?-option? ?value -option value...?\""});
    }
    std::optional<Option> option = requireOption(object, args[skip]);
    return option ? succeed(interp, describeOption(object, *option)) : TCL_ERROR;
}

Status cget(Object& object, Args args, Size skip) {
    Tcl_Interp* interp = object.interp();
    if (args.size() != skip + 1) return failUsage(interp, args, skip, "-option");
    std::optional<Option> option = requireOption(object, args[skip]);
    return option ? succeed(interp, orUndefined(valueOf(interp, &object, *option->variable))) : TCL_ERROR;
}

} // namespace cloak::itcl
