#include "features/testkit/stand_in.h"

#include "dispatch/invoke.h"
#include "dispatch/shape.h"

#include <algorithm>

namespace cloak::testkit {
namespace {

class Missing final : public Method {
public:
    Status invoke(const Call& call, Args args) override {
        return call.hasNext() ? invokeNext(call, args, call.skip) : TCL_OK;
    }
    std::string_view typeName() const override { return "core method: \"none\""; }
    Ref<Method> clone(Tcl_Interp*) const override { return make<Missing>(); }
    bool isImplemented() const override { return false; }
};

Method* inPlaceOf(const Method& method) {
    Scope& declarer = method.declarer();
    return method.name() ? declarer.method(*method.name()) : declarer.family().special(method.role());
}

// NEWCOMER may be null.
void putInPlaceOf(const Method& method, const Ref<Method>& newcomer) {
    Scope& declarer = method.declarer();
    if (!method.name()) return declarer.family().reinstateSpecial(method.role(), newcomer);
    if (newcomer) return declarer.reinstate(newcomer, method.name(), method.visibility());
    declarer.remove(*method.name());
}

} // namespace

// A class is a receiver of its class's members, such as "destroy", as any object is. Only those that it has
// as a class come to it from its bases.
std::optional<std::size_t> StandIn::distanceOf(const Rule& rule, Object& receiver) const {
    if (!rule.isForClass)
        return &receiver == rule.target.get() ? std::optional<std::size_t>(0) : std::nullopt;
    const Class* cls = rule.target->asClass();
    if (!cls || receiver.isDestroyed()) return std::nullopt;
    bool isOfClass = role() == Role::ClassProc || declarer().level() == Scope::Level::Class;
    Order order =
        isOfClass && receiver.asClass() ? ancestry(*receiver.asClass()) : Shape::of(receiver).order();
    auto place = std::find(order.begin(), order.end(), &cls->members);
    return place == order.end() ? std::nullopt
                                : std::optional(1 + static_cast<std::size_t>(place - order.begin()));
}

Ref<StandIn> StandIn::before(Method& method) {
    if (auto* present = dynamic_cast<StandIn*>(&method)) return present;
    Ref<StandIn> standIn = make<StandIn>(method);
    standIn->declareIn(method.declarer(), method.name(), method.visibility(), method.role());
    putInPlaceOf(*standIn, standIn);
    return standIn;
}

Ref<StandIn> StandIn::forMissing(Class& cls, Role role, const Ref<Name>& name) {
    Ref<Method> missing = make<Missing>();
    missing->declareIn(cls.members, name, Visibility::Public, role);
    return before(*missing);
}

// The call goes on along a chain in which the stub, if one applies, and the real method have this one's
// place.
Status StandIn::invoke(const Call& call, Args args) {
    const Rule* stub = nullptr;
    std::size_t nearest = 0;
    for (Rule& rule : rules) {
        std::optional<std::size_t> distance = distanceOf(rule, *call.self);
        if (distance && !rule.body) rule.calls.push_back(List(args.from(call.skip)).value());
        if (!distance || !rule.body || (stub && nearest < *distance)) continue;
        stub = &rule;
        nearest = *distance;
    }
    auto index = call.step - call.chain->steps.data();
    Ref<Chain> chain = make<Chain>(call.chain->purpose);
    chain->filters = call.chain->filters + (stub && call.isFilter() ? 1 : 0);
    chain->steps = call.chain->steps;
    auto place = chain->steps.erase(chain->steps.begin() + index);
    place = chain->steps.emplace(place, *real_, call.step->filterOf.get());
    if (stub) place = chain->steps.emplace(place, *stub->body, call.step->filterOf.get());
    const Call& kept = persist({call.self, chain.get(), &*place, call.skip, call.route});
    return kept.method().invoke(kept, args);
}

StandIn::Rule* StandIn::find(const Object& target, bool isSpy) {
    for (Rule& rule : rules) {
        if (rule.target.get() == &target && !rule.body == isSpy) return &rule;
    }
    return nullptr;
}

std::vector<StandIn::Rule> StandIn::takeRulesFor(const Object& target) {
    auto first = std::stable_partition(rules.begin(), rules.end(),
                                       [&](const Rule& rule) { return rule.target.get() != &target; });
    std::vector<Rule> taken(first, rules.end());
    rules.erase(first, rules.end());
    if (rules.empty() && !declarer().owner().isDestroyed() && inPlaceOf(*this) == this)
        putInPlaceOf(*this, real_->isImplemented() ? real_ : nullptr);
    return taken;
}

} // namespace cloak::testkit
