#include "variables/lookup_rule.h"

#include "model/call.h"

namespace cloak {

void Lookup::set(Tcl_Namespace* ns, LookupSetting setting) {
    settings_.set(ns, setting);
    updateHook();
}

void Lookup::turnAudit(bool on) {
    audit_.turn(on);
    updateHook();
}

LookupSetting Lookup::settingIn(Tcl_Namespace* ns) const {
    tcl::Frame frame = tcl::Frame::current(engine_.interp);
    const Call* call = frame.ns() == ns ? frame.context<Call>() : nullptr;
    if (!call) return settings_.nearest(ns);
    const Scope& declarer = call->method().declarer();
    // A class that is a namespace lies within its birthplace, and may have a nearer setting of its own.
    bool goesByNamespace = declarer.level() == Scope::Level::Own || scopeOfNamespace(declarer.owner());
    return goesByNamespace ? settings_.nearest(ns) : settings_.nearest(declarer.family().birthplace.text());
}

void Lookup::notice(const tcl::Ambiguity& ambiguity) {
    if (audit_.isOn()) audit_.record(ambiguity);
}

void Lookup::updateHook() {
    if (audit_.isOn() || settings_.departFromHost()) {
        install();
    } else {
        remove();
    }
}

bool isStrictByChoice(const Engine& engine, Tcl_Namespace* ns) {
    const Lookup* lookup = engine.attachments.find<Lookup>();
    return lookup && lookup->settingIn(ns) == LookupSetting::Strict;
}

} // namespace cloak
