// Counted references. An engine and all that is in it belong to one thread, so the counts are plain integers.
#pragma once

#include <cstdint>
#include <utility>

namespace cloak {

// T has retain() and release().
template <class T>
class Ref {
public:
    Ref() = default;
    Ref(T* target) : target_(target) {
        if (target_) target_->retain();
    }
    Ref(T& target) : Ref(&target) {}
    Ref(const Ref& other) : Ref(other.target_) {}
    Ref(Ref&& other) noexcept : target_(std::exchange(other.target_, nullptr)) {}
    template <class Derived>
    Ref(const Ref<Derived>& other) : Ref(other.get()) {}
    Ref& operator=(Ref other) noexcept {
        std::swap(target_, other.target_);
        return *this;
    }
    ~Ref() {
        if (target_) target_->release();
    }

    T* get() const { return target_; }
    T* operator->() const { return target_; }
    T& operator*() const { return *target_; }
    explicit operator bool() const { return target_ != nullptr; }
    bool operator==(const Ref& other) const { return target_ == other.target_; }

private:
    T* target_ = nullptr;
};

template <class Self>
class Counted {
public:
    Counted() = default;
    Counted(const Counted&) = delete;
    Counted& operator=(const Counted&) = delete;

    void retain() { ++references_; }
    void release() {
        if (--references_ == 0) delete static_cast<Self*>(this);
    }

protected:
    ~Counted() = default;

private:
    std::uint32_t references_ = 0;
};

template <class T, class... Arguments>
Ref<T> make(Arguments&&... arguments) {
    return new T(std::forward<Arguments>(arguments)...);
}

} // namespace cloak
