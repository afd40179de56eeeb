// A new object has its variables' first values from its layout. One that exists gets those of the
// declarations that it comes by later, where it has no value yet.
#pragma once

#include "model/linearise.h"

namespace cloak {

// Make one before a change that may give objects declarations, and call give() after it. Neither runs a
// script.
class FirstValues {
public:
    // An engine that lacks this has had no first value declared that could arrive late.
    struct InUse final : Attachment {
        // If set, tells the objects that a reload is seeing to.
        std::function<bool(const Object&)> isExempt;
    };

    // The change is to SCOPE, and brings in ARRIVING or their ancestors.
    FirstValues(Scope& scope, const Classes& arriving);
    // The change may bring anything to OBJECTS.
    explicit FirstValues(const std::vector<Ref<Object>>& objects);

    void give() const;

private:
    struct Before {
        Ref<Object> object;
        std::shared_ptr<NameMap<Ref<Name>>> storage;
    };

    std::vector<Before> objects_;
};

// What VARIABLE starts with in an object whose scopes are ORDER. Of the classes that share it, the most
// specific one to give a value decides.
tcl::Contents firstContentsOf(const Variable& variable, const Order& order);

// The objects that have the members of CLS, by any route.
std::vector<Ref<Object>> usersOf(Class& cls);

} // namespace cloak
