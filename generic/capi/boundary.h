// What the functions of the C interface share. A handle is the address of the engine's own structure, so it
// costs nothing and owns nothing. Every callback may run scripts, and so may destroy anything.
#pragma once

#include "cloak.h"
#include "model/call.h"
#include "model/lifetime.h"
#include "model/visit.h"

namespace cloak::capi {

inline Object* inner(Cloak_Object object) { return reinterpret_cast<Object*>(object); }
inline Class* inner(Cloak_Class cls) { return reinterpret_cast<Class*>(cls); }
inline const Call* inner(Cloak_ObjectContext context) { return reinterpret_cast<const Call*>(context); }

inline Cloak_Object handle(Object* object) { return reinterpret_cast<Cloak_Object>(object); }
inline Cloak_Class handle(Class* cls) { return reinterpret_cast<Cloak_Class>(cls); }
inline Cloak_ObjectContext handle(const Call* call) {
    return reinterpret_cast<Cloak_ObjectContext>(const_cast<Call*>(call));
}

// The class that declares SCOPE's members; null for an object's own.
inline Class* classOf(const Scope* scope) {
    return scope && scope->level() != Scope::Level::Own ? &scope->family() : nullptr;
}

// The scope whose view of OBJECT a function takes: that of CLS, or with no class the object's own, if any.
inline Scope* viewOf(Object& object, Cloak_Class cls) {
    return cls ? &inner(cls)->members : object.ownScope();
}

inline Status failDeleted(Tcl_Interp* interp, const char* what) {
    return fail(interp, {"CLOAK", "DELETED"}, {"the ", what, " has been deleted"});
}

// For an argument that is wrong whatever scripts do.
inline Status failMisuse(Tcl_Interp* interp, Texts message) {
    return fail(interp, {"CLOAK", "API"}, message);
}

// An extension's data, whose delete procedure runs once and leaves the interpreter's result alone.
class OwnedData {
public:
    OwnedData(Tcl_Interp* interp, void* data, Cloak_DeleteProc* deleteProc)
        : interp_(interp), data_(data), delete_(deleteProc) {}
    OwnedData(OwnedData&& other) noexcept
        : interp_(other.interp_), data_(other.data_), delete_(std::exchange(other.delete_, nullptr)) {}
    OwnedData& operator=(OwnedData&&) = delete;
    ~OwnedData() {
        if (!delete_) return;
        SavedResult saved(interp_);
        delete_(data_);
    }

    void* get() const { return data_; }
    Tcl_Interp* interp() const { return interp_; }

    // What CLONE makes of the data; with no CLONE, the same pointer. Nothing, with a message, on failure.
    std::optional<void*> cloneWith(Cloak_CloneProc* clone) const {
        void* copy = clone ? nullptr : data_;
        if (clone && clone(interp_, data_, &copy) != TCL_OK) return std::nullopt;
        return copy;
    }

private:
    Tcl_Interp* interp_;
    void* data_;
    Cloak_DeleteProc* delete_;
};

} // namespace cloak::capi
