#include "variables/lookup_settings.h"

#include "tcl/namespace.h"

namespace cloak {
namespace {

bool departs(LookupSetting setting) { return ruleOf(setting) != tcl::nativeLookupRule(); }

std::string_view parentName(std::string_view name) {
    std::size_t separator = name.rfind("::");
    return name.substr(0, separator == std::string_view::npos ? 0 : separator);
}

} // namespace

tcl::LookupRule ruleOf(LookupSetting setting) {
    if (setting == LookupSetting::Host) return tcl::nativeLookupRule();
    return setting == LookupSetting::Strict ? tcl::LookupRule::Strict : tcl::LookupRule::Fallback;
}

void LookupSettings::set(Tcl_Namespace* ns, LookupSetting setting) {
    forgetDeleted();
    if (ns == Tcl_GetGlobalNamespace(interp_)) {
        global_ = setting;
        return;
    }
    auto entry =
        entries_.try_emplace(tcl::serialOf(ns), Entry{Value(ns->fullName), LookupSetting::Host}).first;
    if (departs(entry->second.setting)) --departures_;
    if (departs(setting)) ++departures_;
    entry.value().setting = setting;
}

LookupSetting LookupSettings::nearest(Tcl_Namespace* ns) const {
    if (entries_.empty()) return global_;
    for (; ns != Tcl_GetGlobalNamespace(interp_); ns = ns->parentPtr) {
        auto entry = entries_.find(tcl::serialOf(ns));
        if (entry != entries_.end()) return entry->second.setting;
        // A deleted namespace in which code still runs has only its name to say where it was.
        if (!ns->parentPtr) return nearest(parentName(ns->fullName));
    }
    return global_;
}

LookupSetting LookupSettings::nearest(std::string_view name) const {
    for (; !entries_.empty() && !name.empty(); name = parentName(name)) {
        Tcl_Namespace* ns = Tcl_FindNamespace(interp_, std::string(name).c_str(), nullptr, TCL_GLOBAL_ONLY);
        if (ns) return nearest(ns);
    }
    return global_;
}

bool LookupSettings::departFromHost() const { return departures_ > 0 || departs(global_); }

// Tcl does not tell us when a namespace goes. A large table is swept only when it has doubled.
void LookupSettings::forgetDeleted() {
    constexpr std::size_t small = 32;
    if (entries_.size() > small && entries_.size() < 2 * sizeAfterSweep_) return;
    for (auto entry = entries_.begin(); entry != entries_.end();) {
        Tcl_Namespace* ns = Tcl_FindNamespace(interp_, entry->second.name.chars(), nullptr, TCL_GLOBAL_ONLY);
        if (ns && tcl::serialOf(ns) == entry->first) {
            ++entry;
            continue;
        }
        if (departs(entry->second.setting)) --departures_;
        entry = entries_.erase(entry);
    }
    sizeAfterSweep_ = entries_.size();
}

} // namespace cloak
