#include "features/testkit/stand_in.h"

#include "dispatch/invoke.h"
#include "dispatch/shape.h"

namespace cloak::testkit {

bool StandIn::Rule::appliesTo(Object& receiver) const {
    const Class* cls = isForClass ? target->asClass() : nullptr;
    if (&receiver == target.get() || !cls || receiver.isDestroyed()) return &receiver == target.get();
    return Shape::of(receiver).contains(cls->members) ||
           (receiver.asClass() && derivesFrom(*receiver.asClass(), *cls));
}

Ref<StandIn> StandIn::before(Method& method) {
    if (auto* present = dynamic_cast<StandIn*>(&method)) return present;
    Ref<StandIn> standIn = make<StandIn>(method);
    standIn->declareIn(method.declarer(), method.name(), method.visibility(), method.role());
    method.declarer().reinstate(standIn, method.name(), method.visibility());
    return standIn;
}

// The call goes on along a chain in which the stub, if one applies, and the real method have this one's
// place.
Status StandIn::invoke(const Call& call, Args args) {
    const Rule* stub = nullptr;
    for (Rule& rule : rules) {
        if (!rule.appliesTo(*call.self)) continue;
        if (!rule.body) {
            rule.calls.push_back(List(args.from(call.skip)).value());
        } else if (!stub || stub->isForClass || !rule.isForClass) {
            stub = &rule;
        }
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

void StandIn::withdraw() {
    std::vector<Rule> old = std::exchange(rules, {});
    if (declarer().method(*name()) == this) declarer().reinstate(real_, name(), visibility());
}

} // namespace cloak::testkit
