// The commands by which a method asks about its own call and passes it on.
#include "oo/helpers.h"

#include "dispatch/script_method.h"
#include "oo/lookups.h"
#include "oo/native/handoff.h"
#include "oo/native/twins.h"

#include <algorithm>

namespace cloak::oo {
namespace {

Tcl_Obj* declarerName(const Method& method) { return method.declarer().owner().name(); }

Value placeOf(const Method& method) { return List{declarerName(method), displayNameOf(method)}.value(); }

Status describeNativeCall(Tcl_Interp* interp, tcl::Frame frame) {
    tcl::Uplevel inside(interp, frame);
    auto ask = [&](const char* question) {
        Status status = tcl::evalNow(interp, {Value("::cloak::Helpers::self"), Value(question)});
        return status == TCL_OK ? Value(Tcl_GetObjResult(interp)) : Value();
    };
    Value cls = ask("class");
    Value object = ask("object");
    Value method = ask("method");
    if (!object || !method) return TCL_ERROR;
    Tcl_ResetResult(interp);
    return succeed(interp, List{cls ? cls : object, object, method});
}

Status selfClass(const Call& call, Tcl_Interp* interp) {
    if (call.method().declarer().level() != Scope::Level::Own)
        return succeed(interp, declarerName(call.method()));
    return fail(interp, {"TCL", "OO", "UNMATCHED_CONTEXT"}, {"method not defined by a class"});
}

Value filterOf(const Step& step) {
    Value kind(step.filterOf->level() == Scope::Level::Own ? "object" : "class");
    return List{step.filterOf->owner().name(), kind, displayNameOf(*step.method)}.value();
}

Status selfCommand(Language& language, Tcl_Interp* interp, Args args) {
    enum class Query { Call, Caller, Class, Filter, Method, Namespace, Next, Object, Target };
    static const char* const queries[] = {"call",      "caller", "class",  "filter", "method",
                                          "namespace", "next",   "object", "target", nullptr};
    // A class procedure has no object, but it has a class.
    const Call* call = currentCall(interp);
    bool canAnswer = call && (call->hasReceiver() || (args.size() == 2 && textOf(args[1]) == "class"));
    if (!canAnswer) call = requireCall(interp, args[0]);
    if (!call) return TCL_ERROR;
    if (args.size() == 1) return succeed(interp, call->self->name());
    if (args.size() > 2) return failUsage(interp, args, 1, "subcommand");
    std::optional<Query> query = choose<Query>(interp, args[1], queries, "subcommand");
    if (!query) return TCL_ERROR;
    if ((query == Query::Filter || query == Query::Target) && !call->isFilter()) {
        return fail(interp, {"TCL", "OO", "UNMATCHED_CONTEXT"}, {"not inside a filtering context"});
    }
    switch (*query) {
    case Query::Call:
        return succeed(
            interp, List{describeChain(call->chain), Value::number(call->step - call->chain->steps.data())});
    case Query::Caller: return selfCaller(language, interp);
    case Query::Class: return selfClass(*call, interp);
    case Query::Filter: return succeed(interp, filterOf(*call->step));
    case Query::Method: return succeed(interp, displayNameOf(call->method()));
    case Query::Namespace:
        return ensureNamespace(*call->self) ? succeed(interp, Value(call->self->ns()->fullName)) : TCL_ERROR;
    case Query::Next: return call->hasNext() ? succeed(interp, placeOf(*call->step[1].method)) : TCL_OK;
    case Query::Object: return succeed(interp, call->self->name());
    case Query::Target: return succeed(interp, placeOf(*call->chain->target()->method));
    }
    return TCL_OK;
}

// The next method has the same caller as this one, so that it need not know that it has been overridden.
void leaveFrame(Tcl_Interp* interp) { tcl::uplevelUntilDone(interp, tcl::Frame::current(interp).caller()); }

Status nextCommand(Language&, Tcl_Interp* interp, Args args) {
    // A class procedure has no chain to go along, unless it stands in for another.
    const Call* call = currentCall(interp);
    if (!call || (!call->hasReceiver() && !call->precedesItsOwnClass())) call = requireCall(interp, args[0]);
    if (!call) return TCL_ERROR;
    leaveFrame(interp);
    return invokeNext(*call, args, 1);
}

const Step* firstStepBy(const Object* cls, const Step* from, const Chain& chain) {
    return std::find_if(from, chain.end(), [&](const Step& step) {
        const Scope& declarer = step.method->declarer();
        return &declarer.owner() == cls && declarer.level() != Scope::Level::Own;
    });
}

Status nexttoCommand(Language& language, Tcl_Interp* interp, Args args) {
    const Call* call = requireCall(interp, args[0]);
    if (!call) return TCL_ERROR;
    if (args.size() < 2) return failUsage(interp, args, 1, "class ?arg...?");
    bool isNative = language.hasTakenOver && isNativeObject(language, args[1]);
    Object* named = isNative ? objectOrTwin(language, args[1]) : objectNamed(language, args[1]);
    if (!named && !isNative) return TCL_ERROR;
    if (named ? !named->asClass() : !isNativeClass(language, args[1]))
        return fail(interp, {"TCL", "OO", "CLASS_REQUIRED"}, {"\"", args[1], "\" is not a class"});

    const Chain& chain = *call->chain;
    const Step* ahead = firstStepBy(named, std::max(call->step + 1, chain.target()), chain);
    if (ahead != chain.end()) {
        leaveFrame(interp);
        return invokeStep(*call, ahead, args, 2);
    }
    if (firstStepBy(named, chain.target(), chain) != chain.end()) {
        return fail(interp, {"TCL", "OO", "CLASS_NOT_REACHABLE"},
                    {nounFor(chain), " implementation by \"", args[1], "\" not reachable from here"});
    }
    return fail(interp, {"TCL", "OO", "CLASS_NOT_THERE"},
                {nounFor(chain), " has no non-filter implementation by \"", args[1], "\""});
}

Status checkLocalName(Tcl_Interp* interp, Tcl_Obj* name) {
    if (!tcl::splitElement(textOf(name)).second.empty()) {
        return fail(interp, {"TCL", "UPVAR", "LOCAL_ELEMENT"},
                    {"bad variable name \"", name,
                     "\": can't create a scalar variable that looks like an array element"});
    }
    if (!isQualified(textOf(name))) return TCL_OK;
    return fail(
        interp, {"TCL", "UPVAR", "INVERTED"},
        {"bad variable name \"", name, "\": can't create a local variable with a namespace separator in it"});
}

// A twin's methods share the variables of the original class.
Status classvariableCommand(Language& language, Tcl_Interp* interp, Args args) {
    tcl::Frame frame = tcl::Frame::current(interp);
    Class* declarer = declarerOfNative(language.engine, frame);
    if (!declarer && language.hasTakenOver && frame.isNativeMethod())
        return handOff(language, "Helpers::classvariable", Handoff::InNativeMethod, args);
    const Call* call = currentCall(interp);
    if (!declarer && !call && !requireCall(interp, args[0])) return TCL_ERROR;
    for (Tcl_Obj* name : args.from(1)) {
        if (checkLocalName(interp, name) != TCL_OK) return TCL_ERROR;
    }
    Tcl_Namespace* ns = originalNamespace(declarer ? declarer->object : call->method().declarer().owner());
    for (Tcl_Obj* name : args.from(1)) {
        if (!ns || tcl::linkVariable(interp, tcl::declareVariable(ns, name), name) != TCL_OK)
            return TCL_ERROR;
    }
    return TCL_OK;
}

constexpr CommandSpec helperWords[] = {
    {"Helpers::self", {0, any, ""}, selfCommand, Handoff::InNativeMethod, Compiled::AsReceiversName},
    {"Helpers::next", {0, any, ""}, nextCommand, Handoff::InNativeMethod},
    {"Helpers::nextto", {0, any, ""}, nexttoCommand, Handoff::InNativeMethod},
    {"Helpers::classvariable", {1, any, "name ?arg ...?"}, classvariableCommand, Handoff::Never},
};

const char* kindOf(const Chain& chain, const Step& step) {
    if (&step < chain.target()) return "filter";
    if (chain.purpose == Chain::Purpose::Unknown) return "unknown";
    return step.method->visibility() == Visibility::Private ? "private" : "method";
}

} // namespace

Status selfCaller(Language& language, Tcl_Interp* interp) {
    tcl::Frame frame = tcl::Frame::current(interp).caller();
    if (frame && frame.isNativeMethod() && language.hasTakenOver) return describeNativeCall(interp, frame);
    const Call* caller = frame ? frame.context<Call>() : nullptr;
    if (!caller) return fail(interp, {"TCL", "OO", "CONTEXT_REQUIRED"}, {"caller is not an object"});
    return succeed(
        interp, List{declarerName(caller->method()), caller->self->name(), displayNameOf(caller->method())});
}

Value describeChain(const Chain* chain) {
    List steps;
    if (!chain) return steps.value();
    for (const Step& step : chain->steps) {
        const Method& method = *step.method;
        Value source =
            method.declarer().level() == Scope::Level::Own ? Value("object") : Value(declarerName(method));
        steps.add(List{Value(kindOf(*chain, step)), displayNameOf(method), source, Value(method.typeName())});
    }
    return steps.value();
}

void installHelpers(Language& language) {
    for (const CommandSpec& word : helperWords) language.add(word);
}

} // namespace cloak::oo
