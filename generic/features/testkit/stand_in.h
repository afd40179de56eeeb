// What takes a method's place in its class's table while a test stubs it or spies on it. Every route to a
// method goes through that table, so the stand-in is reached by all of them, under the same level. It decides
// at each call whether the receiver is one that the test meant.
#pragma once

#include "model/call.h"

namespace cloak::testkit {

class StandIn final : public Method {
public:
    struct Rule {
        bool appliesTo(Object& receiver) const;

        Ref<Object> target;
        // Whether the rule is for all that have the target's members, and not for it alone.
        bool isForClass;
        // Null for a spy.
        Ref<Method> body;
        std::vector<Value> calls{};
    };

    // The one in METHOD's place, which is put there now unless METHOD is one.
    static Ref<StandIn> before(Method& method);
    explicit StandIn(Method& real) : real_(real) {}

    Status invoke(const Call& call, Args args) override;
    std::string_view typeName() const override { return real_->typeName(); }
    Ref<Method> clone(Tcl_Interp* interp) const override { return real_->clone(interp); }
    bool isGuard() const override { return real_->isGuard(); }
    const Method& standsFor() const override { return *real_; }

    // Null if there is none.
    Rule* find(const Object& target, bool isSpy);
    // Puts the real method back, unless a definition has replaced this one since.
    void withdraw();

    std::vector<Rule> rules;

private:
    const Ref<Method> real_;
};

} // namespace cloak::testkit
