// Data that a front end or an extension hangs on an engine, a class or an object, and the engine never reads.
#pragma once

#include "tcl/api.h"

#include <memory>
#include <vector>

namespace cloak {

class Attachment {
public:
    Attachment() = default;
    Attachment(const Attachment&) = default;
    Attachment& operator=(const Attachment&) = default;
    virtual ~Attachment() = default;

    // Leaves in COPY what a copy of the holder should have; by default, nothing. May fail, and may run
    // scripts.
    virtual Status clone(Tcl_Interp*, std::shared_ptr<Attachment>& /*copy*/) const { return TCL_OK; }

    // For an attachment of an object: its destructors have run, and it is about to be taken apart. May run
    // scripts.
    virtual void holderEnding() {}
};

// Only its address matters.
struct AttachmentKey {};

class Attachments {
public:
    Attachment* find(const AttachmentKey* key) const;

    // Replaces what KEY had; a null ATTACHMENT removes it. The old one is destroyed last, so it may call
    // back.
    void set(const AttachmentKey* key, std::shared_ptr<Attachment> attachment);

    // For an attachment type that is its own key.
    template <class T>
    T* find() const {
        return static_cast<T*>(find(&keyOf<T>));
    }
    template <class T, class... Arguments>
    T& ensure(Arguments&&... arguments) {
        if (T* present = find<T>()) return *present;
        auto fresh = std::make_shared<T>(std::forward<Arguments>(arguments)...);
        set(&keyOf<T>, fresh);
        return *fresh;
    }

    // Tells each, newest first.
    void announceEnd() const;
    void clear();
    Status cloneInto(Tcl_Interp* interp, Attachments& copy) const;

private:
    template <class>
    static inline AttachmentKey keyOf;

    std::vector<std::pair<const AttachmentKey*, std::shared_ptr<Attachment>>> entries_;
};

} // namespace cloak
