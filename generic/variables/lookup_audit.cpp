#include "variables/lookup_audit.h"

#include <algorithm>

namespace cloak {

void LookupAudit::turn(bool on) {
    if (on == isOn()) return;
    if (finder_) finder_->settle();
    finder_ = on ? tcl::PlaceFinder::start(interp_) : nullptr;
}

void LookupAudit::record(const tcl::Ambiguity& ambiguity) {
    Row seen{Value(ambiguity.name), ambiguity.strictName(), ambiguity.fallbackName(), {}, 1, ++lookups_};
    finder_->find(ambiguity.name,
                  [this, seen, ns = std::string(ambiguity.ns->fullName)](const tcl::LookupPlace& place) {
                      Row row = seen;
                      row.place = place;
                      add(std::move(row), ns);
                  });
}

void LookupAudit::add(Row row, const std::string& ns) {
    // No Tcl string holds a zero byte.
    const tcl::LookupPlace& place = row.place;
    std::string key =
        std::string(place.file.text()) + '\0' + std::to_string(place.line) + '\0' + row.name.chars();
    // Without a file, a line number says too little.
    if (place.file.text().empty()) key += '\0' + ns;

    auto [entry, isNew] = rowByPlace_.try_emplace(std::move(key), rows_.size());
    if (isNew) return rows_.push_back(std::move(row));
    Row& known = rows_[entry->second];
    if (!place.call || place.call != known.place.call) ++known.count;
    known.place.call = place.call;
    known.sequence = std::min(known.sequence, row.sequence);
}

List LookupAudit::report() {
    if (finder_) finder_->settle();
    std::vector<Row> rows = rows_;
    std::sort(rows.begin(), rows.end(),
              [](const Row& one, const Row& two) { return one.sequence < two.sequence; });
    List report;
    for (const Row& row : rows) {
        List fields;
        fields.add("name").add(row.name).add("strict").add(row.strict).add("fallback").add(row.fallback);
        fields.add("file").add(row.place.file).add("line").add(Value::number(row.place.line));
        report.add(fields.add("count").add(Value::number(row.count)));
    }
    return report;
}

} // namespace cloak
