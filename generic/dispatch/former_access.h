// Keeps callbacks good when a reload has put their method out of their reach, by making it private or by
// moving it to another class. It is asked only about calls that would otherwise fail.
#pragma once

#include "model/call.h"

#include <map>

namespace cloak {

class FormerAccess {
public:
    // For the objects that exist now, CLS has had a method NAME of that level.
    void add(const Class& cls, const Ref<Name>& name, Visibility visibility);

    // The scope with whose access the call should be made. Null unless it is a callback that once was
    // allowed.
    const Scope* scopeFor(const Scope* caller, Object& object, Route route, const Name& name,
                          Args args) const;

private:
    struct Former {
        Ref<Name> name;
        std::uint64_t classId;
        bool wasPrivate;
        std::uint64_t lastObjectId;
    };

    std::multimap<const Name*, Former> byName_;
};

} // namespace cloak
