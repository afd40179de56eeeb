// Metadata: an attachment whose key is the address of its type.
#include "capi/boundary.h"

namespace cloak::capi {
namespace {

class Metadata final : public Attachment {
public:
    Metadata(Tcl_Interp* interp, const Cloak_ObjectMetadataType& type, void* data)
        : type_(type), data_(interp, data, type.deleteProc) {}

    void* data() const { return data_.get(); }
    const char* whyUnsavable() const override { return "holds C data"; }

    Status clone(Tcl_Interp* interp, std::shared_ptr<Attachment>& copy) const override {
        std::optional<void*> cloned = data_.cloneWith(type_.cloneProc);
        if (!cloned) return TCL_ERROR;
        if (*cloned) copy = std::make_shared<Metadata>(interp, type_, *cloned);
        return TCL_OK;
    }

private:
    const Cloak_ObjectMetadataType& type_;
    OwnedData data_;
};

const AttachmentKey* keyOf(const Cloak_ObjectMetadataType* type) {
    return reinterpret_cast<const AttachmentKey*>(type);
}

void* metadataIn(const Attachments& attachments, const Cloak_ObjectMetadataType* type) {
    const auto* metadata = static_cast<const Metadata*>(attachments.find(keyOf(type)));
    return metadata ? metadata->data() : nullptr;
}

// With no ATTACHMENTS, their holder is past keeping anything, and DATA is deleted at once.
void setMetadata(Tcl_Interp* interp, Attachments* attachments, const Cloak_ObjectMetadataType* type,
                 void* data) {
    std::shared_ptr<Metadata> metadata = data ? std::make_shared<Metadata>(interp, *type, data) : nullptr;
    if (attachments) attachments->set(keyOf(type), std::move(metadata));
}

} // namespace

extern "C" {

void* Cloak_ObjectGetMetadata(Cloak_Object object, const Cloak_ObjectMetadataType* type) noexcept {
    const Object::Extras* extras = inner(object)->extras();
    return extras ? metadataIn(extras->attachments, type) : nullptr;
}

void Cloak_ObjectSetMetadata(Cloak_Object object, const Cloak_ObjectMetadataType* type,
                             void* metadata) noexcept {
    Object& holder = *inner(object);
    setMetadata(holder.interp(), holder.isBuried() ? nullptr : &holder.ensureExtras().attachments, type,
                metadata);
}

void* Cloak_ClassGetMetadata(Cloak_Class cls, const Cloak_ObjectMetadataType* type) noexcept {
    return metadataIn(inner(cls)->attachments, type);
}

void Cloak_ClassSetMetadata(Cloak_Class cls, const Cloak_ObjectMetadataType* type, void* metadata) noexcept {
    Class& holder = *inner(cls);
    bool isGone = holder.object.isDestroyed() || !holder.object.asClass();
    setMetadata(holder.engine.interp, isGone ? nullptr : &holder.attachments, type, metadata);
}

} // extern "C"
} // namespace cloak::capi
