// Defining methods, and asking about them.
#include "capi/foreign_method.h"

#include "dispatch/member_command.h"

#include <algorithm>

namespace cloak::capi {
namespace {

// The methods without a name that have been made for a class, and not yet installed in it.
struct Uninstalled final : Attachment {
    std::vector<Ref<ForeignMethod>> methods;
};

std::optional<Visibility> visibilityOf(int flags) {
    switch (flags) {
    case CLOAK_METHOD_PUBLIC: return Visibility::Public;
    case CLOAK_METHOD_UNEXPORTED: return Visibility::Unexported;
    case CLOAK_METHOD_PROTECTED: return Visibility::Protected;
    case CLOAK_METHOD_PRIVATE: return Visibility::Private;
    default: return std::nullopt;
    }
}

bool takesMembers(const Scope& scope) {
    return scope.level() == Scope::Level::Own ? !scope.owner().isDestroyed() : scope.family().isUsable();
}

Status awaitInstallation(Scope& scope, const Ref<ForeignMethod>& method) {
    if (!classOf(&scope)) return failMisuse(scope.engine().interp, {"an object's own method needs a name"});
    method->home = &scope;
    scope.family().attachments.ensure<Uninstalled>().methods.push_back(method);
    return TCL_OK;
}

Status defineNamed(Scope& scope, const Ref<ForeignMethod>& method, Visibility visibility) {
    Ref<Scope> held = scope;
    Ref<Name> name = scope.engine().names.intern(method->nameWord);
    scope.define(name, method, visibility);
    // Where a class's code calls its methods by bare name, it calls this one so too.
    bool isCommand = classOf(&scope) && scopeOfNamespace(scope.owner()) && !isQualified(name->text());
    if (isCommand && takesMembers(scope) && exposeAsCommand(scope, name) != TCL_OK) return TCL_ERROR;
    return scope.method(*name) == method.get() ? TCL_OK : failDeleted(scope.engine().interp, "new method");
}

Status place(Scope& scope, const Ref<ForeignMethod>& method, int flags) {
    Tcl_Interp* interp = scope.engine().interp;
    std::optional<Visibility> visibility = visibilityOf(flags);
    if (!visibility) return failMisuse(interp, {"bad method flags ", std::to_string(flags)});
    if (!takesMembers(scope)) return failDeleted(interp, classOf(&scope) ? "class" : "object");
    return method->nameWord ? defineNamed(scope, method, *visibility) : awaitInstallation(scope, method);
}

template <int Version, class Type>
Cloak_Method newMethod(Scope& scope, const Value& name, int flags, const Type* type, void* data) {
    Tcl_Interp* interp = scope.engine().interp;
    if (!type || type->version != Version || !type->callProc) {
        failMisuse(interp,
                   {"expected a method type of version ", std::to_string(Version), " with a call procedure"});
        return nullptr;
    }
    Ref<ForeignMethod> method = make<ForeignMethod>(interp, type, data);
    method->nameWord = name;
    return place(scope, method, flags) == TCL_OK ? handle(method.get()) : nullptr;
}

// A method has one declarer and one role for good, so one that already has them is installed as a twin.
Ref<ForeignMethod> claim(Class& cls, ForeignMethod& method) {
    std::vector<Ref<ForeignMethod>>& waiting = cls.attachments.ensure<Uninstalled>().methods;
    Ref<ForeignMethod> claimed = method;
    auto found = std::find(waiting.begin(), waiting.end(), claimed);
    if (found == waiting.end()) return make<ForeignMethod>(&method);
    waiting.erase(found);
    return claimed;
}

void install(Class& cls, Method::Role role, ForeignMethod* method) {
    Ref<Class> held = cls;
    if (cls.isUsable() && cls.special(role) != method)
        cls.setSpecial(role, method ? claim(cls, *method) : nullptr);
}

template <class Type>
bool isOfType(const ForeignMethod& method, const Type* type, void** data) {
    const auto* own = std::get_if<const Type*>(&method.type());
    if (!own || *own != type) return false;
    if (data) *data = method.data();
    return true;
}

} // namespace

extern "C" {

Cloak_Method Cloak_NewMethod(Tcl_Interp*, Cloak_Class cls, Tcl_Obj* name, int flags,
                             const Cloak_MethodType* type, void* clientData) noexcept {
    return newMethod<CLOAK_METHOD_VERSION_1>(inner(cls)->members, name, flags, type, clientData);
}

Cloak_Method Cloak_NewMethod2(Tcl_Interp*, Cloak_Class cls, Tcl_Obj* name, int flags,
                              const Cloak_MethodType2* type, void* clientData) noexcept {
    return newMethod<CLOAK_METHOD_VERSION_2>(inner(cls)->members, name, flags, type, clientData);
}

Cloak_Method Cloak_NewInstanceMethod(Tcl_Interp*, Cloak_Object object, Tcl_Obj* name, int flags,
                                     const Cloak_MethodType* type, void* clientData) noexcept {
    return newMethod<CLOAK_METHOD_VERSION_1>(inner(object)->ensureOwnScope(), name, flags, type, clientData);
}

Cloak_Method Cloak_NewInstanceMethod2(Tcl_Interp*, Cloak_Object object, Tcl_Obj* name, int flags,
                                      const Cloak_MethodType2* type, void* clientData) noexcept {
    return newMethod<CLOAK_METHOD_VERSION_2>(inner(object)->ensureOwnScope(), name, flags, type, clientData);
}

void Cloak_ClassSetConstructor(Tcl_Interp*, Cloak_Class cls, Cloak_Method method) noexcept {
    install(*inner(cls), Method::Role::Constructor, inner(method));
}

void Cloak_ClassSetDestructor(Tcl_Interp*, Cloak_Class cls, Cloak_Method method) noexcept {
    install(*inner(cls), Method::Role::Destructor, inner(method));
}

Cloak_Class Cloak_MethodDeclarerClass(Cloak_Method method) noexcept {
    return handle(classOf(inner(method)->home));
}

Cloak_Object Cloak_MethodDeclarerObject(Cloak_Method method) noexcept {
    const Scope* home = inner(method)->home;
    return handle(classOf(home) ? nullptr : &home->owner());
}

Tcl_Obj* Cloak_MethodName(Cloak_Method method) noexcept {
    const Name* name = inner(method)->name();
    return name ? name->value() : nullptr;
}

int Cloak_MethodIsPublic(Cloak_Method method) noexcept {
    return inner(method)->visibility() == Visibility::Public;
}

int Cloak_MethodIsProtected(Cloak_Method method) noexcept {
    return inner(method)->visibility() == Visibility::Protected;
}

int Cloak_MethodIsPrivate(Cloak_Method method) noexcept {
    return inner(method)->visibility() == Visibility::Private;
}

int Cloak_MethodIsType(Cloak_Method method, const Cloak_MethodType* type, void** clientDataPtr) noexcept {
    return isOfType(*inner(method), type, clientDataPtr);
}

int Cloak_MethodIsType2(Cloak_Method method, const Cloak_MethodType2* type, void** clientDataPtr) noexcept {
    return isOfType(*inner(method), type, clientDataPtr);
}

} // extern "C"
} // namespace cloak::capi
