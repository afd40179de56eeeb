// The rules that the engine follows for this language's classes, and the words in which it complains.
#include "dispatch/refusal.h"
#include "itcl/builtins.h"
#include "itcl/functions.h"
#include "itcl/lookups.h"
#include "itcl/sequence.h"
#include "itcl/storage.h"

namespace cloak::itcl {
namespace {

Status ignoreFailure(Tcl_Interp* interp, Status) { return succeed(interp); }

class ItclDialect final : public Dialect {
public:
    constexpr ItclDialect()
        : Dialect({"unknown", "<fallback>", /*mostSpecificDecides=*/true, /*namespaceIsInside=*/true,
                   /*qualifiedNamesComeFirst=*/true, /*callsOutliveObject=*/true,
                   /*bodiesNeedDeclarations=*/true}) {}

    Status construct(Object& object, Args args, Size skip) const override {
        return constructInstance(object, object.name(), args, skip);
    }

    bool hasDestructors(Object& object) const override { return itcl::hasDestructors(object); }

    // The engine asks when nothing can keep the object, and then a program expects to hear of no error.
    Status destruct(Object& object) const override {
        tcl::then<ignoreFailure>(object.interp());
        return runDestructors(object);
    }

    // "this" counts as a variable of the object's own class.
    Value fullNameOf(Object& object, const Variable& variable) const override {
        const Class* declarer = firstInAncestry(object.cls(), [&](Class& cls) {
            return ClassRecord::of(cls) && cls.members.variable(*variable.name) == &variable ? &cls : nullptr;
        });
        return scopedNameOf(&object, declarer ? *declarer : object.cls(), variable);
    }

    bool bodyFits(const Name& name, const Attachments& given, const Attachments& declared) const override {
        const auto* giver = given.find<ClassRecord>();
        const auto* declarer = declared.find<ClassRecord>();
        return !giver || !declarer || declarer->acceptsBody(name, *giver);
    }

    void traceError(const Call& call) const override {
        const Method& method = call.method();
        if (isConfiguration(method)) return;
        Tcl_Interp* interp = call.self->interp();
        Value member = qualifiedNameOf(method.declarer().family(), *displayedName(method));
        std::string line = "body line " + std::to_string(lineInBody(method, Tcl_GetErrorLine(interp))) + ")";
        Tcl_Obj* object = call.self->name();
        if (method.role() == Method::Role::ClassProc) {
            addErrorInfo(interp, {"\n    (procedure \"", member, "\" ", line});
        } else if (method.role() == Method::Role::Ordinary) {
            addErrorInfo(interp, {"\n    (object \"", object, "\" method \"", member, "\" ", line});
        } else {
            const char* doing = method.role() == Method::Role::Constructor ? "constructing" : "deleting";
            addErrorInfo(interp, {"\n    while ", doing, " object \"", object, "\" in ", member, " (", line});
        }
    }

    Status refuseArguments(const Call& call, Args args) const override {
        const auto& method = static_cast<const ScriptMethod&>(call.method());
        if (method.role() == Method::Role::ClassProc && call.self->asClass()) return TCL_CONTINUE;
        List words(args.first(call.skip));

        bool isShort = args.size() - call.skip < method.procedure().namedParameters();
        if (isShort && call.skip == 2 && method.role() != Method::Role::Constructor)
            words = {args[0], displayedName(method)->value()};
        return failUsage(call.self->interp(), words.items(), call.skip,
                         usageOf(method.procedure().signature()).c_str());
    }

    Status refuseAccess(const Method& method, Args args) const override {
        Tcl_Interp* interp = method.engine().interp;
        bool isProc = method.role() == Method::Role::ClassProc;
        if (currentReceiver(interp)) {
            refuseAsUnknown(interp, isProc ? args[0] : method.name()->value());
        } else if (isProc) {
            Value name = qualifiedNameOf(method.declarer().family(), *method.name());
            fail(interp, {"CLOAK", "ITCL", "ACCESS", name},
                 {"can't access \"", name, "\": ", nameOf(method.visibility()), " function"});
        } else {
            return refuseWithoutObject(method, args);
        }
        return explainRefusal(method);
    }

    Status refuseWithoutObject(const Method& method, Args) const override {
        Engine& engine = method.engine();
        if (Object* stranger = currentReceiver(engine.interp))
            return refuseMethod(*stranger, method.name()->value());
        Tcl_Namespace* ns = Tcl_GetCurrentNamespace(engine.interp);
        if (classOf(engine, ns)) return refuseWithoutReceiver(engine.interp);
        return fail(engine.interp, {"CLOAK", "ITCL", "CONTEXT"},
                    {"namespace \"", ns->fullName, "\" is not a class namespace"});
    }

private:
    // Another language can give one of our classes a constructor that has no name.
    static const Name* displayedName(const Method& method) {
        const Language& language = Language::of(method.engine());
        if (method.name()) return method.name();
        return (method.role() == Method::Role::Constructor ? language.constructor : language.destructor)
            .get();
    }
};

} // namespace

const Dialect& dialect() {
    static constexpr ItclDialect instance;
    return instance;
}

const char* nameOf(Visibility visibility) {
    if (visibility == Visibility::Public) return "public";
    return visibility == Visibility::Private ? "private" : "protected";
}

} // namespace cloak::itcl
