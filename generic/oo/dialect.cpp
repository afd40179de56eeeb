#include "dispatch/construction.h"
#include "dispatch/shape.h"
#include "oo/language.h"
#include "variables/members.h"

namespace cloak::oo {
namespace {

constexpr std::size_t longestName = 60;

class OoDialect final : public Dialect {
public:
    constexpr OoDialect() : Dialect({"unknown", false, false, false, false}) {}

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
        const char* level = method.visibility() == Visibility::Private     ? "private"
                            : method.visibility() == Visibility::Protected ? "protected"
                                                                           : "unexported";
        return fail(method.engine().interp, {"CLOAK", "ACCESS", args[0]},
                    {"can't call \"", args[0], "\": it is ", level, " in class \"",
                     method.declarer().owner().name(), "\""});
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
