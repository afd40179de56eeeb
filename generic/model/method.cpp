#include "model/method.h"

#include "model/class.h"

namespace cloak {

Method::Method() = default;

Method::~Method() {
    if (declarer_) --engine().counts.methods;
}

void Method::declareIn(Scope& scope, Ref<Name> name, Visibility visibility, Role role) {
    declarer_ = scope;
    name_ = std::move(name);
    visibility_ = visibility;
    role_ = role;
    ++engine().counts.methods;
    declared();
}

Engine& Method::engine() const { return declarer_->engine(); }

Scope& Method::accessScope() const {
    return declarer_->level() == Scope::Level::Class ? declarer_->family().members : *declarer_;
}

} // namespace cloak
