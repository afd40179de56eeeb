#include "dispatch/former_access.h"

#include "dispatch/shape.h"

#include <algorithm>

namespace cloak {

void FormerAccess::add(const Class& cls, const Ref<Name>& name, Visibility visibility) {
    Former former{name, cls.object.id(), visibility == Visibility::Private, cls.engine.lastObjectId};
    for (auto [each, end] = byName_.equal_range(name.get()); each != end; ++each) {
        if (each->second.classId != former.classId || each->second.wasPrivate != former.wasPrivate) continue;
        each->second = former;
        return;
    }
    byName_.emplace(name.get(), former);
}

const Scope* FormerAccess::scopeFor(const Scope* caller, Object& object, Route route, const Name& name,
                                    Args args) const {
    auto [first, end] = byName_.equal_range(&name);
    if (first == end) return nullptr;
    const Shape& shape = Shape::of(object);
    // What "callback" gives starts with a full name. What itcl::code gives runs in a class's namespace, in no
    // body.
    bool isCallback = route == Route::Inside ? isAbsolute(textOf(args[0]))
                                             : caller && shape.contains(*caller) &&
                                                   !tcl::Frame::current(object.interp()).hasLocals();
    auto wasAllowed = [&](const auto& entry) {
        const Former& former = entry.second;
        auto isIt = [&](const Scope* scope) { return scope->owner().id() == former.classId; };
        if (object.id() > former.lastObjectId ||
            std::none_of(shape.order().begin(), shape.order().end(), isIt))
            return false;
        return !former.wasPrivate || (caller && isIt(caller));
    };
    if (!isCallback || std::none_of(first, end, wasAllowed)) return nullptr;
    auto hasIt = [&](const Scope* scope) {
        return scope->method(name) && scope->method(name)->isImplemented();
    };
    auto nearest = std::find_if(shape.order().begin(), shape.order().end(), hasIt);
    return nearest == shape.order().end() ? nullptr : *nearest;
}

} // namespace cloak
