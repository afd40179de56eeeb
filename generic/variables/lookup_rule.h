// Which variable lookup rule holds for the code that is running. Members come before either rule, because a
// namespace's own resolver comes before this hook.
#pragma once

#include "model/engine.h"
#include "variables/lookup_audit.h"
#include "variables/lookup_settings.h"

namespace cloak {

// Hooked into Tcl only while the audit is on or some setting departs from the host's rule.
class Lookup final : public Attachment, private tcl::LookupHook {
public:
    explicit Lookup(Engine& engine)
        : LookupHook(engine.interp), engine_(engine), settings_(engine.interp), audit_(engine.interp) {}

    const LookupSettings& settings() const { return settings_; }
    LookupAudit& audit() { return audit_; }

    void set(Tcl_Namespace* ns, LookupSetting setting);
    void turnAudit(bool on);

    // For a lookup that starts in NS now: a method has the setting of its class's birthplace.
    LookupSetting settingIn(Tcl_Namespace* ns) const;

private:
    tcl::LookupRule ruleIn(Tcl_Namespace* ns) const override { return ruleOf(settingIn(ns)); }
    void notice(const tcl::Ambiguity& ambiguity) override;
    void updateHook();

    Engine& engine_;
    LookupSettings settings_;
    LookupAudit audit_;
};

// Whether "strict" has been chosen for the code running in NS, as opposed to being the host's rule.
bool isStrictByChoice(const Engine& engine, Tcl_Namespace* ns);

} // namespace cloak
