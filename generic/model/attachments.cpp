#include "model/attachments.h"

#include <algorithm>

namespace cloak {

Attachment* Attachments::find(const AttachmentKey* key) const {
    for (const auto& entry : entries_) {
        if (entry.first == key) return entry.second.get();
    }
    return nullptr;
}

void Attachments::set(const AttachmentKey* key, std::shared_ptr<Attachment> attachment) {
    auto entry =
        std::find_if(entries_.begin(), entries_.end(), [&](const auto& each) { return each.first == key; });
    if (entry == entries_.end()) {
        if (attachment) entries_.emplace_back(key, std::move(attachment));
        return;
    }
    entry->second.swap(attachment);
    if (!entry->second) entries_.erase(entry);
}

const char* Attachments::whyUnsavable() const {
    for (const auto& entry : entries_) {
        if (const char* why = entry.second->whyUnsavable()) return why;
    }
    return nullptr;
}

Attachments Attachments::definition() const {
    Attachments parts;
    for (const auto& [key, attachment] : entries_) parts.set(key, attachment->asDefined());
    return parts;
}

void Attachments::setDefinition(const Attachments& parts) {
    for (const auto& entry : definition().entries_) set(entry.first, nullptr);
    for (const auto& [key, part] : parts.entries_) set(key, part->asDefined());
}

void Attachments::applyChange(const Attachments& before, const Attachments& after) {
    for (const auto& [key, part] : after.entries_) set(key, part->appliedTo(find(key), before.find(key)));
}

Attachment* Attachments::wantingToScheduleEnd() const {
    for (const auto& entry : entries_) {
        if (entry.second->wantsToScheduleEnd()) return entry.second.get();
    }
    return nullptr;
}

void Attachments::announceEnd() const {
    for (const auto& entry : decltype(entries_)(entries_.rbegin(), entries_.rend()))
        entry.second->holderEnding();
}

void Attachments::clear() {
    while (!entries_.empty()) set(entries_.back().first, nullptr);
}

Status Attachments::checkCopyable(Tcl_Interp* interp) const {
    auto agrees = [&](const auto& entry) { return entry.second->checkCopyable(interp) == TCL_OK; };
    return std::all_of(entries_.begin(), entries_.end(), agrees) ? TCL_OK : TCL_ERROR;
}

Status Attachments::cloneInto(Tcl_Interp* interp, Attachments& copy) const {
    for (const auto& [key, attachment] : decltype(entries_)(entries_)) {
        std::shared_ptr<Attachment> cloned;
        if (attachment->clone(interp, cloned) != TCL_OK) return TCL_ERROR;
        if (cloned) copy.set(key, std::move(cloned));
    }
    return TCL_OK;
}

} // namespace cloak
