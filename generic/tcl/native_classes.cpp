#include "tcl/native_classes.h"

#include "tcl/internals.h"

#include <tclOO.h>

namespace cloak::tcl {

NativeClasses::NativeClasses(Tcl_Interp* interp) {
    Tcl_PkgPresentEx(interp, "TclOO", nullptr, 0, static_cast<void*>(&stubs_));
}

const NativeClass* NativeClasses::named(Tcl_Interp* interp, Tcl_Obj* name) const {
    Tcl_Object object = stubs_ ? stubs_->tcl_GetObjectFromObj(interp, name) : nullptr;
    return object ? reinterpret_cast<const NativeClass*>(stubs_->tcl_GetObjectAsClass(object)) : nullptr;
}

const NativeClass* NativeClasses::declarerIn(Frame frame) const {
    if (!stubs_ || !frame.isNativeMethod()) return nullptr;
    Tcl_Method method =
        stubs_->tcl_ObjectContextMethod(static_cast<Tcl_ObjectContext>(inner(frame.get())->clientData));
    return reinterpret_cast<const NativeClass*>(stubs_->tcl_MethodDeclarerClass(method));
}

Status NativeClasses::provideAs(Tcl_Interp* interp, const char* package, const char* version) const {
    return Tcl_PkgProvideEx(interp, package, version, stubs_);
}

} // namespace cloak::tcl
