// The methods that every object has, and the command that copies one.
#include "dispatch/construction.h"
#include "dispatch/copy.h"
#include "dispatch/dispatch.h"
#include "dispatch/refusal.h"
#include "oo/lookups.h"
#include "oo/method_names.h"
#include "oo/properties.h"
#include "tcl/origin.h"
#include "variables/members.h"

namespace cloak::oo {
namespace {

Status destroyMethod(const Call& call, Tcl_Interp*, Args) { return destructAndDestroy(*call.self); }

Status finishEval(Tcl_Interp* interp, Status status, Call* call) {
    if (status == TCL_ERROR) {
        Text subject = call->route == Route::Outside ? Text(call->self->name()) : Text("my");
        addErrorInfo(interp, {"\n    (in \"", subject, " eval\" script line ",
                              std::to_string(Tcl_GetErrorLine(interp)), ")"});
    }
    tcl::Frame::pop(interp);
    return status;
}

Status evalMethod(const Call& call, Tcl_Interp* interp, Args args) {
    Tcl_Namespace* ns = ensureNamespace(*call.self);
    if (!ns) return TCL_ERROR;
    auto& kept = const_cast<Call&>(persist(call));
    tcl::Frame::push(interp, ns, args, kept);
    tcl::then<finishEval>(interp, &kept);
    Args words = args.from(call.skip);
    if (words.size() == 1) return tcl::scheduleWord(interp, words[0]);
    return Tcl_NREvalObj(interp, Tcl_ConcatObj(words.size(), words.begin()), 0);
}

// The member of OBJECT that the code now running means by NAME. Null for any other variable of the object's.
Variable* memberMeant(Object& object, std::string_view name) {
    Scope* caller = currentCaller(object.engine());
    if (!caller) return nullptr;
    Variable* member = nullptr;
    if (std::optional<QualifiedName> qualified = QualifiedName::split(name)) {
        member = findVariable(*caller, *qualified, Receiver::Present);
    } else if (const Name* bare = object.engine().names.find(name)) {
        member = findVariable(*caller, *bare, Receiver::Present);
    }
    if (!member || member->visibility == Visibility::Unexported) return member;
    // A class's own code runs on the class, and on its heirs, as well as on their instances.
    Class* cls = member->kind == Variable::Kind::Common ? object.asClass() : nullptr;
    return Shape::of(object).contains(*caller) || (cls && derivesFrom(*cls, caller->family())) ? member
                                                                                               : nullptr;
}

Status linkOne(Object& object, Tcl_Interp* interp, Tcl_Obj* name) {
    std::string_view text = textOf(name);
    if (isQualified(text)) {
        return fail(interp, {"TCL", "UPVAR", "INVERTED"},
                    {"variable name \"", name, "\" illegal: must not contain namespace separator"});
    }
    if (!tcl::splitElement(text).second.empty()) {
        return fail(interp, {"TCL", "UPVAR", "LOCAL_ELEMENT"},
                    {"can't define \"", name, "\": name refers to an element in an array"});
    }
    // A variable without a name may be linked only into a frame that keeps its object.
    tcl::Frame frame = tcl::Frame::current(interp);
    const Call* call = frame.hasLocals() ? frame.context<Call>() : nullptr;
    Variable* member = memberMeant(object, text);
    if ((!member || !call || call->self != &object) && !ensureNamespace(object)) return TCL_ERROR;
    Tcl_Var variable = member ? locate(&object, *member) : tcl::declareVariable(object.ns(), name);
    if (!variable) return refuseDeletedObject(interp);
    tcl::declare(variable);
    // In the object's own namespace the name already means that variable.
    if (!frame.hasLocals() && frame.ns() == object.ns() && !member) return TCL_OK;
    return tcl::linkVariable(interp, variable, name);
}

Status variableMethod(const Call& call, Tcl_Interp* interp, Args args) {
    for (Tcl_Obj* name : args.from(call.skip)) {
        if (linkOne(*call.self, interp, name) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

Status varnameMethod(const Call& call, Tcl_Interp* interp, Args args) {
    Object& object = *call.self;
    Tcl_Namespace* ns = ensureNamespace(object);
    if (!ns) return TCL_ERROR;
    auto [name, element] = tcl::splitElement(textOf(args.back()));
    Variable* member = isAbsolute(name) ? nullptr : memberMeant(object, name);
    if (Name* storage = member ? member->storage.get() : object.engine().names.find(name))
        storage->isGivenOut = true;
    // Most are the object's own, and lead nowhere else.
    bool isOwn =
        element.empty() && !isQualified(name) && (!member || member->kind == Variable::Kind::Instance);
    if (Tcl_Var own = isOwn ? tcl::variableIn(ns, member ? member->storage->value() : args.back()) : nullptr;
        own && !tcl::isLink(own) && tcl::isDeclared(own) && !object.isBare())
        return succeed(interp, join({ns->fullName, "::", member ? member->storage->text() : name}));
    Value whole = member             ? fullNameOf(&object, *member)
                  : isAbsolute(name) ? Value(name)
                                     : join({ns->fullName, "::", name});
    Value canonical = tcl::canonicalVariableName(interp, join({whole, element}));
    if (canonical) return succeed(interp, canonical);
    return fail(interp, {"TCL", "LOOKUP", "VARIABLE", args.back()}, {Tcl_GetObjResult(interp)});
}

Status clonedMethod(const Call& call, Tcl_Interp*, Args args) {
    Object* source = objectNamed(Language::of(call.self->engine()), args.back());
    return source ? copyContents(*source, *call.self) : TCL_ERROR;
}

class UnknownMethod final : public LastResort {
public:
    Status invoke(const Call& call, Args args) override {
        Object& object = *call.self;
        Tcl_Interp* interp = object.interp();
        if (args.size() <= call.skip) return failUsage(interp, args, call.skip, "method ?arg ...?");
        Tcl_Obj* wanted = args[call.skip];
        if (standsInForCget(object, textOf(wanted))) return cget(call, interp, args);
        std::vector<Ref<Name>> names = callableNames(object, call.route);
        if (names.empty()) {
            fail(interp, {"TCL", "LOOKUP", "METHOD", wanted},
                 {"object \"", object.name(), "\" has no ",
                  call.route == Route::Outside ? "visible methods" : "methods"});
            return explainRefusal(object, wanted);
        }
        std::string choices;
        for (const Ref<Name>& name : names) {
            if (&name != &names.front()) choices += &name == &names.back() ? " or " : ", ";
            choices += name->text();
        }
        fail(interp, {"TCL", "LOOKUP", "METHOD", wanted},
             {"unknown method \"", wanted, "\": must be ", choices});
        return explainRefusal(object, wanted);
    }
    std::string_view typeName() const override { return "core method: \"unknown\""; }
    Ref<Method> clone(Tcl_Interp*) const override { return make<UnknownMethod>(); }
};

const char* unlessEmpty(Args args, Size index) {
    return index < args.size() && !textOf(args[index]).empty() ? textOf(args[index]).data() : nullptr;
}

Status copyCommand(Language& language, Tcl_Interp* interp, Args args) {
    Object* source = definableNamed(language, args[1]);
    if (!source) return TCL_ERROR;
    Birth birth{unlessEmpty(args, 2), unlessEmpty(args, 3)};
    if (birth.namespaceName && Tcl_FindNamespace(interp, birth.namespaceName, nullptr, 0)) {
        return fail(interp, {"TCL", "OPERATION", "NAMESPACE", "CREATEEXISTING"},
                    {args[3], " refers to an existing namespace"});
    }
    Ref<Object> copy = copyObject(*source, birth);
    return copy ? succeed(interp, copy->name()) : TCL_ERROR;
}

constexpr CommandSpec copyWord{
    "copy", {1, 3, "sourceName ?targetName? ?targetNamespace?"}, copyCommand, Handoff::ForFirstArgument};

} // namespace

void installRootClass(Language& language) {
    Scope& root = language.engine.rootClass->members;
    defineBuiltin(root, {"destroy", Visibility::Public, {0, 0, ""}, destroyMethod});
    defineBuiltin(root, {"eval", Visibility::Unexported, {1, any, "arg ?arg ...?"}, evalMethod});
    root.define(language.engine.names.intern("unknown"), make<UnknownMethod>(), Visibility::Unexported);
    defineBuiltin(root, {"variable", Visibility::Unexported, {0, any, "?varName ...?"}, variableMethod});
    defineBuiltin(root, {"varname", Visibility::Unexported, {1, 1, "varName"}, varnameMethod});
    defineBuiltin(root, {"<cloned>", Visibility::Unexported, {1, 1, "originObject"}, clonedMethod});
    language.add(copyWord);
}

} // namespace cloak::oo
