// Data that a front end or an extension hangs on an engine, a class or an object, and the engine never reads.
#pragma once

#include "tcl/api.h"

#include <memory>
#include <vector>

namespace cloak {

class Object;

class Attachment {
public:
    Attachment() = default;
    Attachment(const Attachment&) = default;
    Attachment& operator=(const Attachment&) = default;
    virtual ~Attachment() = default;

    // Fails, before anything has been made, if the holder can have no copy. Runs no script.
    virtual Status checkCopyable(Tcl_Interp*) const { return TCL_OK; }

    // Leaves in COPY what a copy of the holder should have; by default, nothing. May fail, and may run
    // scripts.
    virtual Status clone(Tcl_Interp*, std::shared_ptr<Attachment>& /*copy*/) const { return TCL_OK; }

    // For an attachment of an object: its destructors have run, and it is about to be taken apart. May run
    // scripts.
    virtual void holderEnding() {}

    // For one that has scripts to run then: does that ahead of time, as a continuation that ends with STATUS,
    // so that they can yield. Not every death allows it.
    virtual bool wantsToScheduleEnd() const { return false; }
    virtual Status scheduleEnd(Status status) { return status; }

    // For an attachment of an object: why variables cannot hold the state of that object, as in "is a
    // widget".
    virtual const char* whyUnsavable() const { return nullptr; }

    // For an attachment of a class: a copy, if it is part of the class's definition. Runs no script.
    virtual std::shared_ptr<Attachment> asDefined() const { return nullptr; }

    // For such a part: NOW, with the change that led from BEFORE to this one. Either may be null.
    virtual std::shared_ptr<Attachment> appliedTo(const Attachment* /*now*/,
                                                  const Attachment* /*before*/) const {
        return nullptr;
    }
};

// A base for PART, which is plain data that a definition sets and a copy of the class has too. It has a
// function applyChange(before, after); see changes.h.
template <class Part>
class DefinitionPart : public Attachment {
public:
    std::shared_ptr<Attachment> asDefined() const override {
        return std::make_shared<Part>(static_cast<const Part&>(*this));
    }
    std::shared_ptr<Attachment> appliedTo(const Attachment* now, const Attachment* before) const override {
        auto part = now ? std::make_shared<Part>(static_cast<const Part&>(*now)) : std::make_shared<Part>();
        part->applyChange(before ? static_cast<const Part&>(*before) : Part(),
                          static_cast<const Part&>(*this));
        return part;
    }
    Status clone(Tcl_Interp*, std::shared_ptr<Attachment>& copy) const override {
        copy = asDefined();
        return TCL_OK;
    }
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

    const char* whyUnsavable() const;

    // Copies of those that are parts of a definition, and the means to put such copies in their place.
    Attachments definition() const;
    void setDefinition(const Attachments& parts);
    // All three are such copies.
    void applyChange(const Attachments& before, const Attachments& after);

    Attachment* wantingToScheduleEnd() const;
    // Tells each, newest first.
    void announceEnd() const;
    void clear();
    Status checkCopyable(Tcl_Interp* interp) const;
    Status cloneInto(Tcl_Interp* interp, Attachments& copy) const;

private:
    template <class>
    static inline AttachmentKey keyOf;

    std::vector<std::pair<const AttachmentKey*, std::shared_ptr<Attachment>>> entries_;
};

} // namespace cloak
