// An owning handle for a Tcl value, and lists and strings built from such values.
// Reference counts change here and nowhere else.
#pragma once

#include "tcl/api.h"

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <utility>

namespace cloak {

inline void retainValue(Tcl_Obj* value) { Tcl_IncrRefCount(value); }
inline void releaseValue(Tcl_Obj* value) { Tcl_DecrRefCount(value); }

// Converts to and from a bare Tcl_Obj*, which is always a borrowed one.
class Value {
public:
    Value() = default;
    Value(Tcl_Obj* value) : value_(value) {
        if (value_) retainValue(value_);
    }
    explicit Value(std::string_view text)
        : Value(Tcl_NewStringObj(text.data(), static_cast<Size>(text.size()))) {}
    Value(const Value& other) : Value(other.value_) {}
    Value(Value&& other) noexcept : value_(std::exchange(other.value_, nullptr)) {}
    Value& operator=(Value other) noexcept {
        std::swap(value_, other.value_);
        return *this;
    }
    ~Value() {
        if (value_) releaseValue(value_);
    }

    static Value number(Tcl_WideInt number) { return Tcl_NewWideIntObj(number); }
    static Value boolean(bool truth) { return number(truth ? 1 : 0); }

    // Whether anything else holds it.
    bool isShared() const { return Tcl_IsShared(value_); }

    operator Tcl_Obj*() const { return value_; }
    Tcl_Obj* get() const { return value_; }
    std::string_view text() const { return textOf(value_); }
    const char* chars() const { return text().data(); }

private:
    Tcl_Obj* value_ = nullptr;
};

// A borrowed piece of text, from whatever holds one.
class Text : public std::string_view {
public:
    Text(std::string_view text) : std::string_view(text) {}
    Text(const char* text) : std::string_view(text) {}
    Text(const std::string& text) : std::string_view(text) {}
    Text(Tcl_Obj* value) : std::string_view(textOf(value)) {}
    Text(const Value& value) : std::string_view(value.text()) {}
};
using Texts = std::initializer_list<Text>;

Value join(Texts parts);

enum class Case : std::uint8_t { Lower, Upper };
// WORD, which ends in a NUL, with its first letter in that case.
std::string withInitialIn(Case wanted, std::string_view word);

// A list that only its builder has seen.
class List {
public:
    List() : list_(Tcl_NewListObj(0, nullptr)) {}
    explicit List(Args items) : list_(Tcl_NewListObj(items.size(), items.begin())) {}
    List(std::initializer_list<Tcl_Obj*> items)
        : List(Args(items.begin(), static_cast<Size>(items.size()))) {}
    List(List&&) = default;
    List& operator=(List&&) = default;

    List& add(Tcl_Obj* item);
    List& add(std::string_view item) { return add(Value(item)); }
    List& add(Args items);

    // Valid until the list next changes.
    Args items() const;
    operator Tcl_Obj*() const { return list_; }
    Value value() const { return list_; }

private:
    Value list_;
};

// A private copy of LIST, which no script can change under a loop. Reports a malformed list in INTERP, if
// given.
std::optional<List> parseList(Tcl_Interp* interp, Tcl_Obj* list);

// Sets the result, and returns TCL_OK.
Status succeed(Tcl_Interp* interp, Tcl_Obj* result);

inline Status succeed(Tcl_Interp* interp) {
    Tcl_ResetResult(interp);
    return TCL_OK;
}

} // namespace cloak
