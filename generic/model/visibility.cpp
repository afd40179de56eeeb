#include "model/visibility.h"

#include "model/class.h"
#include "model/linearise.h"

namespace cloak {

bool mayReach(const Scope* caller, const Scope& declarer, Visibility visibility) {
    if (visibility == Visibility::Public || caller == &declarer) return true;
    bool excludesHeirs = visibility == Visibility::Private || visibility == Visibility::Reserved;
    if (!caller || excludesHeirs || declarer.level() == Scope::Level::Own) return false;
    return derivesFrom(caller->family(), declarer.family());
}

} // namespace cloak
