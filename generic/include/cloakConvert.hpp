// Conversions between Tcl values and C++ values, and the exceptions that stand for Tcl errors. Include
// cloak.hpp, not this file. Specialise cloak::Converter to add a type.
#pragma once

#include "cloak.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <unordered_map>
#include <utility>
#include <vector>

namespace cloak {
// Keeps these names apart from the engine's in a program that links both.
inline namespace binding {

// A Tcl error with this message and errorCode.
class Error : public std::runtime_error {
public:
    explicit Error(const std::string& message, std::vector<std::string> words = {"NONE"})
        : std::runtime_error(message), code(std::move(words)) {}

    std::vector<std::string> code;
};

// A call into Tcl has failed, and the interpreter already holds the error.
struct Failure : std::exception {
    explicit Failure(int completion = TCL_ERROR) : status(completion) {}
    const char* what() const noexcept override { return "a call into Tcl failed"; }

    int status;
};

inline void check(int status) {
    if (status != TCL_OK) throw Failure(status);
}

template <class T>
T* check(T* result) {
    if (!result) throw Failure();
    return result;
}

// Any Tcl value, unconverted, and a reference to it.
class Value {
public:
    Value(Tcl_Obj* value = Tcl_NewObj()) : value_(value) { Tcl_IncrRefCount(value_); }
    Value(const Value& other) : Value(other.value_) {}
    Value& operator=(Value other) noexcept {
        std::swap(value_, other.value_);
        return *this;
    }
    ~Value() { Tcl_DecrRefCount(value_); }

    Tcl_Obj* get() const { return value_; }

private:
    Tcl_Obj* value_;
};

// Has "name", the word for an argument in a usage message, and two functions that throw on failure:
// fromTcl(interp, Tcl_Obj*), and toTcl(interp, T), which returns a Value. Any class without a converter of
// its own is taken for a bound one.
template <class T, class = void>
struct Converter;

template <class T>
using ConverterOf = Converter<std::decay_t<T>>;

namespace detail {

// A converter that builds on others says with "reads" and "writes" whether those can do their part.
template <class C, class = void>
constexpr bool partsRead = true;
template <class C>
constexpr bool partsRead<C, std::enable_if_t<!C::reads>> = false;
template <class C, class = void>
constexpr bool partsWrite = true;
template <class C>
constexpr bool partsWrite<C, std::enable_if_t<!C::writes>> = false;

template <class T>
using Read = decltype(ConverterOf<T>::fromTcl(nullptr, nullptr));
template <class T>
using Written = decltype(ConverterOf<T>::toTcl(nullptr, std::declval<T>()));

template <class T, class = void>
constexpr bool isReadable = false;
template <class T>
constexpr bool isReadable<T, std::void_t<std::enable_if_t<partsRead<ConverterOf<T>>>, Read<T>>> = true;
template <class T, class = void>
constexpr bool isWritable = false;
template <class T>
constexpr bool isWritable<T, std::void_t<std::enable_if_t<partsWrite<ConverterOf<T>>>, Written<T>>> = true;

// Whether a T can be read that outlasts the Tcl value.
template <class T>
constexpr bool isKeepable() {
    if constexpr (isReadable<T> && !std::is_same_v<T, std::string_view> && !std::is_pointer_v<T>) {
        return std::is_convertible_v<Read<T>, std::decay_t<T>>;
    } else {
        return false;
    }
}

template <class... Parts>
struct MadeOf {
    static constexpr bool reads = (isKeepable<Parts>() && ...);
    static constexpr bool writes = (isWritable<const Parts&> && ...);
};

} // namespace detail

// For a result that outlasts VALUE, so not a view or a bare pointer.
template <class T>
std::decay_t<T> fromTcl(Tcl_Interp* interp, Tcl_Obj* value) {
    static_assert(detail::isKeepable<T>(),
                  "cloak cannot read this type: it needs a cloak::Converter, and in place "
                  "of a view or a bare pointer use std::string or std::shared_ptr");
    if constexpr (detail::isKeepable<T>()) return ConverterOf<T>::fromTcl(interp, value);
}

template <class T>
Value toTcl(Tcl_Interp* interp, T&& value) {
    static_assert(detail::isWritable<T>, "cloak cannot write this type: it needs a cloak::Converter");
    if constexpr (detail::isWritable<T>) return ConverterOf<T>::toTcl(interp, std::forward<T>(value));
}

namespace detail {

inline std::string_view bytesOf(Tcl_Obj* value) {
    Cloak_Size length = 0;
    const char* bytes = Tcl_GetStringFromObj(value, &length);
    return {bytes, static_cast<std::size_t>(length)};
}

// Tcl's own form of UTF-8 differs from the standard one only outside ASCII, and for NUL.
inline bool isPlainAscii(std::string_view text) {
    return std::all_of(text.begin(), text.end(), [](unsigned char byte) { return byte != 0 && byte < 0x80; });
}

class Transcoder {
public:
    Transcoder() { Tcl_DStringInit(&buffer_); }
    Transcoder(const Transcoder&) = delete;
    Transcoder& operator=(const Transcoder&) = delete;
    ~Transcoder() {
        Tcl_DStringFree(&buffer_);
        Tcl_FreeEncoding(utf8_);
    }

    std::string_view outward(std::string_view text) {
        Tcl_UtfToExternalDString(utf8_, text.data(), static_cast<Cloak_Size>(text.size()), &buffer_);
        return result();
    }
    std::string_view inward(std::string_view text) {
        Tcl_ExternalToUtfDString(utf8_, text.data(), static_cast<Cloak_Size>(text.size()), &buffer_);
        return result();
    }

private:
    std::string_view result() const { return {buffer_.string, static_cast<std::size_t>(buffer_.length)}; }

    Tcl_Encoding utf8_ = Tcl_GetEncoding(nullptr, "utf-8");
    Tcl_DString buffer_;
};

inline Value newString(std::string_view text) {
    auto make = [](std::string_view bytes) {
        return Tcl_NewStringObj(bytes.data(), static_cast<Cloak_Size>(bytes.size()));
    };
    return isPlainAscii(text) ? make(text) : make(Transcoder().inward(text));
}

// The items are held, since converting one may change the form of the list.
inline std::vector<Value> itemsOf(Tcl_Interp* interp, Tcl_Obj* list) {
    Cloak_Size count = 0;
    Tcl_Obj** items = nullptr;
    check(Tcl_ListObjGetElements(interp, list, &count, &items));
    return {items, items + count};
}

[[noreturn]] inline void throwOverflow() {
    const char* message = "integer value too large to represent";
    throw Error(message, {"ARITH", "IOVERFLOW", message});
}

// The low 64 bits of an integer that fits them, signed or unsigned, and whether it is negative.
inline std::pair<Tcl_WideInt, bool> integerOf(Tcl_Interp* interp, Tcl_Obj* value) {
    Tcl_WideInt bits = 0;
#if TCL_MAJOR_VERSION < 9
    // This Tcl lets values of either sign wrap round.
    double rounded = 0;
    check(Tcl_GetWideIntFromObj(interp, value, &bits));
    check(Tcl_GetDoubleFromObj(interp, value, &rounded));
    if (rounded < 0 && bits >= 0) throwOverflow();
    return {bits, rounded < 0};
#else
    Tcl_WideUInt large = 0;
    if (Tcl_GetWideIntFromObj(nullptr, value, &bits) == TCL_OK) return {bits, bits < 0};
    if (Tcl_GetWideUIntFromObj(nullptr, value, &large) != TCL_OK)
        check(Tcl_GetWideIntFromObj(interp, value, &bits));
    return {static_cast<Tcl_WideInt>(large), false};
#endif
}

template <class Map>
struct MapConverter : MadeOf<typename Map::key_type, typename Map::mapped_type> {
    static constexpr const char* name = "dict";

    static Map fromTcl(Tcl_Interp* interp, Tcl_Obj* dict) {
        Cloak_Size size = 0;
        check(Tcl_DictObjSize(interp, dict, &size));
        std::vector<Value> items = itemsOf(interp, dict);
        Map map;
        for (std::size_t i = 0; i + 1 < items.size(); i += 2) {
            auto key = binding::fromTcl<typename Map::key_type>(interp, items[i].get());
            map.insert_or_assign(std::move(key),
                                 binding::fromTcl<typename Map::mapped_type>(interp, items[i + 1].get()));
        }
        return map;
    }

    static Value toTcl(Tcl_Interp* interp, const Map& map) {
        Value dict = Tcl_NewDictObj();
        for (const auto& [key, item] : map)
            Tcl_DictObjPut(nullptr, dict.get(), binding::toTcl(interp, key).get(),
                           binding::toTcl(interp, item).get());
        return dict;
    }
};

} // namespace detail

template <>
struct Converter<Value> {
    static constexpr const char* name = "value";
    static Value fromTcl(Tcl_Interp*, Tcl_Obj* value) { return value; }
    static Value toTcl(Tcl_Interp*, const Value& value) { return value; }
};

template <>
struct Converter<bool> {
    static constexpr const char* name = "boolean";
    static bool fromTcl(Tcl_Interp* interp, Tcl_Obj* value) {
        int truth = 0;
        check(Tcl_GetBooleanFromObj(interp, value, &truth));
        return truth != 0;
    }
    static Value toTcl(Tcl_Interp*, bool truth) { return Tcl_NewWideIntObj(truth ? 1 : 0); }
};

template <class T>
struct Converter<T, std::enable_if_t<std::is_integral_v<T> && !std::is_same_v<T, bool>>> {
    static constexpr const char* name = "integer";
    static T fromTcl(Tcl_Interp* interp, Tcl_Obj* value) {
        auto [bits, isNegative] = detail::integerOf(interp, value);
        if (isNegative && std::is_unsigned_v<T>) {
            throw Error("expected unsigned integer but got \"" + std::string(detail::bytesOf(value)) + '"',
                        {"TCL", "VALUE", "INTEGER"});
        }
        // The parentheses keep off the macros min and max of windows.h.
        bool fits = isNegative ? bits >= static_cast<Tcl_WideInt>((std::numeric_limits<T>::min)())
                               : static_cast<std::uint64_t>(bits) <=
                                     static_cast<std::uint64_t>((std::numeric_limits<T>::max)());
        if (!fits) detail::throwOverflow();
        return static_cast<T>(bits);
    }
    static Value toTcl(Tcl_Interp*, T number) {
        auto wide = static_cast<Tcl_WideInt>(+number);
        return std::is_unsigned_v<T> && wide < 0 ? detail::newString(std::to_string(number))
                                                 : Tcl_NewWideIntObj(wide);
    }
};

template <class T>
struct Converter<T, std::enable_if_t<std::is_floating_point_v<T>>> {
    static constexpr const char* name = "number";
    static T fromTcl(Tcl_Interp* interp, Tcl_Obj* value) {
        double number = 0;
        check(Tcl_GetDoubleFromObj(interp, value, &number));
        return static_cast<T>(number);
    }
    static Value toTcl(Tcl_Interp*, T number) { return Tcl_NewDoubleObj(static_cast<double>(number)); }
};

// Strings are standard UTF-8 on the C++ side.
template <>
struct Converter<std::string> {
    static constexpr const char* name = "string";
    static std::string fromTcl(Tcl_Interp*, Tcl_Obj* value) {
        std::string_view text = detail::bytesOf(value);
        return detail::isPlainAscii(text) ? std::string(text)
                                          : std::string(detail::Transcoder().outward(text));
    }
    static Value toTcl(Tcl_Interp*, std::string_view text) { return detail::newString(text); }
};

// As a parameter, it views a string that lasts for the call.
template <>
struct Converter<std::string_view> : Converter<std::string> {};

template <>
struct Converter<const char*> {
    static Value toTcl(Tcl_Interp*, const char* text) { return detail::newString(text ? text : ""); }
};

template <class T>
struct Converter<std::vector<T>> : detail::MadeOf<T> {
    static constexpr const char* name = "list";
    static std::vector<T> fromTcl(Tcl_Interp* interp, Tcl_Obj* list) {
        std::vector<T> items;
        for (const Value& item : detail::itemsOf(interp, list))
            items.push_back(binding::fromTcl<T>(interp, item.get()));
        return items;
    }
    static Value toTcl(Tcl_Interp* interp, const std::vector<T>& items) {
        Value list;
        for (const T& item : items)
            Tcl_ListObjAppendElement(nullptr, list.get(), binding::toTcl(interp, item).get());
        return list;
    }
};

template <class Key, class T>
struct Converter<std::map<Key, T>> : detail::MapConverter<std::map<Key, T>> {};
template <class Key, class T>
struct Converter<std::unordered_map<Key, T>> : detail::MapConverter<std::unordered_map<Key, T>> {};

// The empty string stands for no value, except as an argument that is itself a string.
template <class T>
struct Converter<std::optional<T>> : detail::MadeOf<T> {
    static constexpr const char* name = Converter<T>::name;
    static std::optional<T> fromTcl(Tcl_Interp* interp, Tcl_Obj* value) {
        constexpr bool isText = std::is_same_v<T, std::string> || std::is_same_v<T, Value>;
        if (!isText && detail::bytesOf(value).empty()) return std::nullopt;
        return binding::fromTcl<T>(interp, value);
    }
    static Value toTcl(Tcl_Interp* interp, const std::optional<T>& value) {
        return value ? binding::toTcl(interp, *value) : Value();
    }
};

} // namespace binding
} // namespace cloak
