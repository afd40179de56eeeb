// Tcl's public interface, with the few types whose spelling differs between versions.
#pragma once

#include <tcl.h>

#include <cstddef>
#include <string_view>

namespace cloak {

#if TCL_MAJOR_VERSION < 9
using Size = int;
#else
using Size = Tcl_Size;
#endif

// TCL_OK, TCL_ERROR or any other completion code that a script may return.
using Status = int;

// The words of a command, borrowed from its caller.
class Args {
public:
    Args() = default;
    Args(Tcl_Obj* const* words, Size count) : words_(words), count_(count) {}

    Size size() const { return count_; }
    bool empty() const { return count_ == 0; }
    Tcl_Obj* operator[](Size index) const { return words_[index]; }
    Tcl_Obj* back() const { return words_[count_ - 1]; }
    Tcl_Obj* const* begin() const { return words_; }
    Tcl_Obj* const* end() const { return words_ + count_; }
    Args from(Size first) const { return {words_ + first, count_ - first}; }
    Args first(Size count) const { return {words_, count}; }

private:
    Tcl_Obj* const* words_ = nullptr;
    Size count_ = 0;
};

// The view ends in a NUL, and lasts while the value does.
inline std::string_view textOf(Tcl_Obj* value) {
    if (value->bytes == nullptr) Tcl_GetString(value);
    return {value->bytes, static_cast<std::size_t>(value->length)};
}

inline bool isQualified(std::string_view name) { return name.find("::") != std::string_view::npos; }
inline bool isAbsolute(std::string_view name) { return name.substr(0, 2) == "::"; }
// Whether WORD is the start of WHOLE, and has at least LEAST characters.
inline bool abbreviates(std::string_view word, std::string_view whole, std::size_t least = 1) {
    return word.size() >= least && whole.substr(0, word.size()) == word;
}

inline bool endsWith(std::string_view text, std::string_view end) {
    return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

namespace tcl {

// The count type of the command procedure that this Tcl calls without a wrapper.
#if TCL_MAJOR_VERSION * 100 + TCL_MINOR_VERSION >= 901
using ArgCount = Tcl_Size;
#else
using ArgCount = int;
#endif

} // namespace tcl
} // namespace cloak
