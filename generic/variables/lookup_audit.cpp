#include "variables/lookup_audit.h"

#include "tcl/name_sites.h"

namespace cloak {

void LookupAudit::turn(bool on) {
    if (std::exchange(isOn_, on) == on) return;
    if (on) {
        tcl::startTellingSitesApart(interp_);
    } else {
        tcl::stopTellingSitesApart(interp_);
    }
}

void LookupAudit::record(const tcl::Ambiguity& ambiguity) {
    tcl::LookupPlace place = tcl::placeOfLookup(interp_, ambiguity.name);
    // No Tcl string holds a zero byte.
    std::string key =
        std::string(place.file.text()) + '\0' + std::to_string(place.line) + '\0' + ambiguity.name;
    // Without a file, a line number says too little.
    if (place.file.text().empty()) key += '\0' + std::string(ambiguity.ns->fullName);

    auto [entry, isNew] = rowByPlace_.try_emplace(std::move(key), rows_.size());
    if (isNew) {
        rows_.push_back({Value(ambiguity.name), ambiguity.strictName(), ambiguity.fallbackName(), place, 1});
        return;
    }
    Row& row = rows_[entry->second];
    if (!place.call || place.call != row.place.call) ++row.count;
    row.place.call = place.call;
}

List LookupAudit::report() const {
    List report;
    for (const Row& row : rows_) {
        List fields;
        fields.add("name").add(row.name).add("strict").add(row.strict).add("fallback").add(row.fallback);
        fields.add("file").add(row.place.file).add("line").add(Value::number(row.place.line));
        report.add(fields.add("count").add(Value::number(row.count)));
    }
    return report;
}

} // namespace cloak
