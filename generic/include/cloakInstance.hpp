// The tie between a C++ object and its Tcl object. Include cloak.hpp, not this file.
//
// The Tcl object's metadata holds a shared pointer. Every call takes a share of the objects that it uses, so
// a script that destroys one meanwhile only puts off its C++ destructor.
#pragma once

#include "cloakConvert.hpp"

#include <memory>

namespace cloak {
inline namespace binding {
namespace detail {

inline std::string quotedName(Tcl_Interp* interp, Cloak_Object object) {
    return '"' + fromTcl<std::string>(interp, Cloak_GetObjectName(interp, object)) + '"';
}

template <class T>
void deleteAs(void* data) noexcept {
    delete static_cast<T*>(data);
}

inline int report(Tcl_Interp* interp, const char* message, const std::vector<std::string>& code) {
    Tcl_ResetResult(interp);
    Tcl_SetObjResult(interp, newString(message).get());
    Tcl_SetObjErrorCode(interp, toTcl(interp, code).get());
    return TCL_ERROR;
}

// Runs ACTION where Tcl is the caller, so that no exception gets past it.
template <class Action>
int guarded(Tcl_Interp* interp, Action action) noexcept {
    try {
        action();
        return TCL_OK;
    } catch (const Failure& failure) {
        return failure.status;
    } catch (const Error& error) {
        return report(interp, error.what(), error.code);
    } catch (const std::exception& exception) {
        return report(interp, exception.what(), {"CLOAK", "EXCEPTION"});
    } catch (...) {
        return report(interp, "unknown C++ exception", {"CLOAK", "EXCEPTION"});
    }
}

// What one interpreter knows about the type T.
template <class T>
class Bound {
public:
    static std::shared_ptr<Bound> in(Tcl_Interp* interp) {
        std::string key = "cloak type " + std::to_string(reinterpret_cast<std::uintptr_t>(&instanceType));
        auto* known = static_cast<std::shared_ptr<Bound>*>(Tcl_GetAssocData(interp, key.c_str(), nullptr));
        if (known) return *known;
        auto fresh = std::make_shared<Bound>();
        auto discard = [](void* data, Tcl_Interp*) { deleteAs<std::shared_ptr<Bound>>(data); };
        if (!Tcl_InterpDeleted(interp))
            Tcl_SetAssocData(interp, key.c_str(), discard, new std::shared_ptr<Bound>(fresh));
        return fresh;
    }

    // Makes CLS the class of the objects that results of this type become.
    static void setClass(Tcl_Interp* interp, Cloak_Class cls) {
        std::shared_ptr<Bound> bound = in(interp);
        Cloak_ClassSetMetadata(cls, &classType, new ClassTie{bound, cls});
        bound->cls_ = cls;
    }

    static void attach(Tcl_Interp* interp, Cloak_Object object, std::shared_ptr<T> value) {
        auto* instance = new Instance{std::move(value), nullptr, nullptr};
        instance->enrol(interp, object);
        Cloak_ObjectSetMetadata(object, &instanceType, instance);
    }

    // Null if OBJECT has no T.
    static std::shared_ptr<T> valueOf(Tcl_Interp* interp, Cloak_Object object) {
        auto* instance = static_cast<Instance*>(Cloak_ObjectGetMetadata(object, &instanceType));
        if (!instance) return nullptr;
        if (!instance->bound) instance->enrol(interp, object);
        return instance->value;
    }

    // The name of the object that holds VALUE, or else of a new one that holds what MAKE returns.
    template <class Make>
    static Value nameOf(Tcl_Interp* interp, const T* value, Make make) {
        std::shared_ptr<Bound> bound = in(interp);
        auto found = bound->objects_.find(value);
        if (found != bound->objects_.end()) return Cloak_GetObjectName(interp, found->second);
        std::shared_ptr<T> held = make();
        if (!bound->cls_)
            throw Error("the result's C++ type has no class in this interpreter", {"CLOAK", "UNBOUND"});
        Cloak_Object object =
            check(Cloak_NewObjectInstance(interp, bound->cls_, nullptr, nullptr, -1, nullptr, 0));
        attach(interp, object, std::move(held));
        return Cloak_GetObjectName(interp, object);
    }

    static std::shared_ptr<T> copyOf(const T& value) {
        if constexpr (std::is_copy_constructible_v<T>) {
            return std::make_shared<T>(value);
        } else {
            throw Error("this C++ object can't be copied", {"CLOAK", "UNCOPYABLE"});
        }
    }

    std::string describe(Tcl_Interp* interp) const {
        return cls_ ? "an instance of " + quotedName(interp, Cloak_GetClassAsObject(cls_))
                    : "an object of another C++ type";
    }

private:
    // A copy learns which object it belongs to when it is first used, before C++ code can have its address.
    struct Instance {
        void enrol(Tcl_Interp* interp, Cloak_Object holder) {
            bound = in(interp);
            object = bound->objects_[value.get()] = holder;
        }
        ~Instance() {
            if (!bound) return;
            auto found = bound->objects_.find(value.get());
            if (found != bound->objects_.end() && found->second == object) bound->objects_.erase(found);
        }

        std::shared_ptr<T> value;
        std::shared_ptr<Bound> bound;
        Cloak_Object object;
    };

    struct ClassTie {
        ~ClassTie() {
            if (bound->cls_ == cls) bound->cls_ = nullptr;
        }

        std::shared_ptr<Bound> bound;
        Cloak_Class cls;
    };

    static Instance* cloneOf(const Instance& original) {
        return new Instance{copyOf(*original.value), nullptr, nullptr};
    }

    static int cloneInstance(Tcl_Interp* interp, void* original, void** copy) noexcept {
        return guarded(interp, [&] { *copy = cloneOf(*static_cast<Instance*>(original)); });
    }

    static int cloneNothing(Tcl_Interp*, void*, void** copy) noexcept {
        *copy = nullptr;
        return TCL_OK;
    }

    // Their addresses tell types apart, so they are not const, which would let a linker merge them.
    static inline Cloak_ObjectMetadataType instanceType{CLOAK_METADATA_VERSION_1, "C++ object",
                                                        deleteAs<Instance>, cloneInstance};
    static inline Cloak_ObjectMetadataType classType{CLOAK_METADATA_VERSION_1, "C++ class",
                                                     deleteAs<ClassTie>, cloneNothing};

    Cloak_Class cls_ = nullptr;
    std::unordered_map<const T*, Cloak_Object> objects_;
};

// An argument that is a bound object, for the length of a call.
template <class T>
struct Borrowed {
    operator T&() const { return *value; }
    operator T*() const { return value.get(); }

    std::shared_ptr<T> value;
};

// A result that no Tcl object holds yet is moved or copied into a new one, whose constructors do not run.
template <class T>
struct BoundConverter {
    static constexpr const char* name = "object";

    static Borrowed<T> fromTcl(Tcl_Interp* interp, Tcl_Obj* word) {
        Cloak_Object object = check(Cloak_GetObjectFromObj(interp, word));
        if (std::shared_ptr<T> value = Bound<T>::valueOf(interp, object)) return {std::move(value)};
        throw Error("expected " + Bound<T>::in(interp)->describe(interp) + " but got " +
                        quotedName(interp, object),
                    {"CLOAK", "TYPE"});
    }
    static Value toTcl(Tcl_Interp* interp, const T& value) {
        return Bound<T>::nameOf(interp, &value, [&] { return Bound<T>::copyOf(value); });
    }
    static Value toTcl(Tcl_Interp* interp, T&& value) {
        return Bound<T>::nameOf(interp, &value, [&] { return std::make_shared<T>(std::move(value)); });
    }
};

struct NoConverter {};

template <class T>
constexpr bool isBoundType = std::is_base_of_v<BoundConverter<T>, Converter<T>>;

} // namespace detail

template <class T, class>
struct Converter : std::conditional_t<std::is_class_v<T>, detail::BoundConverter<T>, detail::NoConverter> {};

// The empty string stands for a null pointer.
template <class T>
struct Converter<std::shared_ptr<T>> {
    using Plain = std::remove_const_t<T>;
    static constexpr const char* name = "object";
    static constexpr bool reads = detail::isBoundType<Plain>;

    static std::shared_ptr<Plain> fromTcl(Tcl_Interp* interp, Tcl_Obj* word) {
        return detail::bytesOf(word).empty() ? nullptr : Converter<Plain>::fromTcl(interp, word).value;
    }
    static Value toTcl(Tcl_Interp* interp, const std::shared_ptr<Plain>& value) {
        return value ? detail::Bound<Plain>::nameOf(interp, value.get(), [&] { return value; }) : Value();
    }
};

template <class T>
struct Converter<std::unique_ptr<T>> {
    static Value toTcl(Tcl_Interp* interp, std::unique_ptr<T> value) {
        return binding::toTcl(interp, std::shared_ptr<T>(std::move(value)));
    }
};

template <class T>
struct Converter<T*> {
    using Plain = std::remove_const_t<T>;
    static constexpr const char* name = "object";
    static constexpr bool reads = detail::isBoundType<Plain>;
    static constexpr bool writes = detail::isWritable<std::add_lvalue_reference_t<T>>;

    static detail::Borrowed<Plain> fromTcl(Tcl_Interp* interp, Tcl_Obj* word) {
        return {binding::fromTcl<std::shared_ptr<Plain>>(interp, word)};
    }
    static Value toTcl(Tcl_Interp* interp, T* value) {
        return value ? binding::toTcl(interp, *value) : Value();
    }
};

} // namespace binding
} // namespace cloak
