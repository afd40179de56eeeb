// A method whose body is a Tcl script, run as a real procedure body with no prologue.
#pragma once

#include "dispatch/my.h"
#include "dispatch/shortcut.h"
#include "tcl/command_lookups.h"

namespace cloak {

class ScriptMethod : public Method {
public:
    // See tcl::Procedure::create.
    static Ref<ScriptMethod> create(Tcl_Interp* interp, Tcl_Obj* parameters, Tcl_Obj* body,
                                    Size wordsAfter = 0);

    explicit ScriptMethod(std::unique_ptr<tcl::Procedure> procedure) : procedure_(std::move(procedure)) {}

    Status invoke(const Call& call, Args args) override;
    std::string_view typeName() const override { return "method"; }
    Ref<Method> clone(Tcl_Interp* interp) const override;

    const tcl::Procedure& procedure() const { return *procedure_; }
    MyUse myUse() const { return myUse_; }

protected:
    void declared() override;

private:
    // Kept out of line, so that the common call saves fewer registers.
    [[gnu::noinline]] Status invokeHomeless(const Call& call, Args args);
    [[gnu::noinline]] Status prepare(Tcl_Namespace* ns);
    Status run(const Call& call, Tcl_Namespace* ns, Args args);

    Engine* engine_ = nullptr;
    // The class in whose namespace the body runs, or null if it runs in the receiver's.
    Object* host_ = nullptr;
    std::unique_ptr<tcl::Procedure> procedure_;
    std::unique_ptr<Shortcut> shortcut_;
    Bindings bindings_;
    tcl::CommandLookups lookups_;
    MyUse myUse_ = MyUse::None;
};

// If METHOD, which SCOPE is about to get under NAME, has no script that knows its place, notes the running
// command's.
void notePlaceOf(const Method& method, Scope& scope, Text name);

// "<constructor>", "<destructor>", "<initialise>" or the method's name.
Value displayNameOf(const Method& method);

} // namespace cloak
