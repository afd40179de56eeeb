#include "dispatch/construction.h"
#include "dispatch/refusal.h"
#include "dispatch/shape.h"
#include "oo/language.h"
#include "variables/members.h"

namespace cloak::oo {
namespace {

constexpr std::size_t longestName = 60;

class OoDialect final : public Dialect {
public:
    constexpr OoDialect()
        : Dialect({"unknown", "<fallback>", /*mostSpecificDecides=*/false, /*namespaceIsInside=*/false,
                   /*qualifiedNamesComeFirst=*/false, /*callsOutliveObject=*/false,
                   /*bodiesNeedDeclarations=*/false}) {}

    Status construct(Object& object, Args args, Size skip) const override {
        return cloak::construct(object, args, skip);
    }

    bool hasDestructors(Object& object) const override {
        return Shape::of(object.cls()).special(Method::Role::Destructor) != nullptr;
    }

    Status destruct(Object& object) const override { return cloak::destruct(object); }

    Value fullNameOf(Object& object, const Variable& variable) const override {
        return cloak::fullNameOf(&object, variable);
    }

    void traceError(const Call& call) const override {
        const Method& method = call.method();
        Tcl_Interp* interp = call.self->interp();
        if (!method.name() && !call.hasReceiver()) {
            return addErrorInfo(interp,
                                {"\n    (lambda term \"",
                                 abridged(textOf(tcl::Frame::current(interp).words()[1]), longestName),
                                 "\" line ", std::to_string(Tcl_GetErrorLine(interp)), ")"});
        }
        std::string what = method.role() == Method::Role::Constructor ? "constructor" : "destructor";
        if (method.name()) {
            what = (call.hasReceiver() ? "method \"" : "classproc \"") +
                   abridged(method.name()->text(), longestName) + "\"";
        }
        addErrorInfo(interp, {"\n    (", method.declarer().level() == Scope::Level::Own ? "object" : "class",
                              " \"", abridged(textOf(method.declarer().owner().name()), longestName), "\" ",
                              what, " line ", std::to_string(Tcl_GetErrorLine(interp)), ")"});
    }

    Status refuseArguments(const Call&, Args) const override { return TCL_CONTINUE; }

    Status refuseAccess(const Method& method, Args args) const override {
        fail(method.engine().interp, {"CLOAK", "ACCESS", args[0]},
             {"can't call \"", args[0], "\": it is ", levelOf(method), " in class \"",
              method.declarer().owner().name(), "\""});
        return explainRefusal(method);
    }

    Status refuseWithoutObject(const Method& method, Args args) const override {
        return fail(method.engine().interp, {"TCL", "OO", "CONTEXT_REQUIRED"},
                    {args[0], " may only be called from inside a method"});
    }
};

} // namespace

const Dialect& dialect() {
    static constexpr OoDialect instance;
    return instance;
}

} // namespace cloak::oo
