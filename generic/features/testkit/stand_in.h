// What takes a method's place in its class while a test stubs it or spies on it. Every route to a
// method goes through that place, so the stand-in is reached by all of them, under the same level. It decides
// at each call whether the receiver is one that the test meant.
#pragma once

#include "model/call.h"

namespace cloak::testkit {

class StandIn final : public Method {
public:
    struct Rule {
        Ref<Object> target;
        // Whether the rule is for all that have the target's members, and not for it alone.
        bool isForClass;
        // The rest is null for a spy.
        Ref<Method> body{};
        Value parameters{};
        Value source{};
        std::vector<Value> calls{};
    };

    // The one in METHOD's place, which is put there now unless METHOD is one.
    static Ref<StandIn> before(Method& method);
    // One in the place of the constructor or destructor that CLS lacks. NAME is what its language calls that,
    // if anything.
    static Ref<StandIn> forMissing(Class& cls, Role role, const Ref<Name>& name);
    explicit StandIn(Method& real) : real_(real) {}

    Status invoke(const Call& call, Args args) override;
    std::string_view typeName() const override { return real_->typeName(); }
    Ref<Method> clone(Tcl_Interp* interp) const override { return real_->clone(interp); }
    bool isGuard() const override { return real_->isGuard(); }
    const Method& standsFor() const override { return *real_; }

    // Null if there is none.
    Rule* find(const Object& target, bool isSpy);
    // Takes away the rules for TARGET, and returns them. With the last, the real method goes back, unless a
    // definition has replaced this one since.
    std::vector<Rule> takeRulesFor(const Object& target);

    std::vector<Rule> rules;

private:
    // How many of RECEIVER's classes come before the target of RULE. Nullopt if the rule is not for it.
    std::optional<std::size_t> distanceOf(const Rule& rule, Object& receiver) const;

    const Ref<Method> real_;
};

} // namespace cloak::testkit
