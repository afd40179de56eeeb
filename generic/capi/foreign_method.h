// A method that an extension implements. It pushes no frame, as in TclOO, but counts as a body that runs on
// its object: the object's variables and metadata, and the method's own data, last until it has finished.
#pragma once

#include "capi/boundary.h"

#include <variant>

namespace cloak::capi {

class ForeignMethod final : public Method {
public:
    using Type = std::variant<const Cloak_MethodType*, const Cloak_MethodType2*>;

    // Owns DATA from now on.
    ForeignMethod(Tcl_Interp* interp, Type type, void* data);
    // Shares the data of ORIGINAL, for a second role.
    explicit ForeignMethod(const ForeignMethod* original) : type_(original->type_), data_(original->data_) {}

    Status invoke(const Call& call, Args args) override;
    std::string_view typeName() const override;
    bool isForeign() const override { return true; }
    Ref<Method> clone(Tcl_Interp* interp) const override;

    const Type& type() const { return type_; }
    void* data() const { return data_->get(); }

    // Its declarer or, until a method without a name has been installed, the class that it waits in.
    Scope* home = nullptr;
    // The word that named it, which its maker may have given up to it.
    Value nameWord;

private:
    struct Running : FramelessCall {
        Call kept;
    };

    void declared() override { home = &declarer(); }
    const Call& begin(const Call& call);
    static Status end(Tcl_Interp*, Status status, Running* running);

    Type type_;
    std::shared_ptr<OwnedData> data_;
    // From the last call, so that the next allocates nothing.
    std::unique_ptr<Running> spare_;
};

// Extensions only ever meet methods of this kind.
inline ForeignMethod* inner(Cloak_Method method) { return reinterpret_cast<ForeignMethod*>(method); }
inline Cloak_Method handle(ForeignMethod* method) { return reinterpret_cast<Cloak_Method>(method); }

} // namespace cloak::capi
