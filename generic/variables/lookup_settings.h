// The lookup rules that have been chosen for an interpreter's namespaces. A setting goes with its namespace:
// a new one of the same name does not have it.
#pragma once

#include "tcl/lookup_hook.h"

#include <tsl/robin_map.h>

namespace cloak {

enum class LookupSetting { Strict, Fallback, Host };

tcl::LookupRule ruleOf(LookupSetting setting);

class LookupSettings {
public:
    explicit LookupSettings(Tcl_Interp* interp) : interp_(interp) {}

    // The global namespace's setting is the interpreter's.
    void set(Tcl_Namespace* ns, LookupSetting setting);

    // The setting of NS, or else of its nearest ancestor that has one.
    LookupSetting nearest(Tcl_Namespace* ns) const;
    // The same by an absolute name, whose namespace may have been deleted.
    LookupSetting nearest(std::string_view name) const;

    // Whether some setting asks for the rule that this Tcl does not have.
    bool departFromHost() const;

private:
    struct Entry {
        Value name;
        LookupSetting setting;
    };

    void forgetDeleted();

    Tcl_Interp* interp_;
    LookupSetting global_ = LookupSetting::Host;
    // By the namespace's serial number.
    tsl::robin_map<std::size_t, Entry> entries_;
    std::size_t departures_ = 0;
    std::size_t sizeAfterSweep_ = 0;
};

} // namespace cloak
