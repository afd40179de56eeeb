// Reporting failure. A message and its errorCode are always set together.
#pragma once

#include "tcl/value.h"

#include <exception>
#include <optional>

namespace cloak {

// CODE holds the elements of the errorCode; MESSAGE holds pieces to run together. Returns TCL_ERROR.
Status fail(Tcl_Interp* interp, Texts code, Texts message);

// "wrong # args", showing the first SHOWN words and then USAGE.
Status failUsage(Tcl_Interp* interp, Args args, Size shown, const char* usage);

Status failFromException(Tcl_Interp* interp, const std::exception& exception) noexcept;

// Runs ACTION where Tcl is the caller, so that no exception gets past it.
template <class Action>
Status guarded(Tcl_Interp* interp, Action action) noexcept {
    try {
        return action();
    } catch (const std::exception& exception) {
        return failFromException(interp, exception);
    }
}

// The errorCode of the failure that is in INTERP.
Value errorCodeOf(Tcl_Interp* interp);

// Starts that failure's errorInfo again from here. Returns TCL_ERROR.
Status failAfresh(Tcl_Interp* interp);

void addErrorInfo(Tcl_Interp* interp, Texts parts);

// TEXT cut to LIMIT bytes, at a character's edge, with "..." if any was lost.
std::string abridged(std::string_view text, std::size_t limit);

// The position of WORD, or of its unique abbreviation, in CHOICES: a static array that ends with a null.
template <class Choice = int>
std::optional<Choice> choose(Tcl_Interp* interp, Tcl_Obj* word, const char* const* choices,
                             const char* what) {
    int index = 0;
    if (Tcl_GetIndexFromObj(interp, word, choices, what, 0, &index) != TCL_OK) return std::nullopt;
    return static_cast<Choice>(index);
}

// Keeps the interpreter's result and error state from whatever runs during its life.
class SavedResult {
public:
    explicit SavedResult(Tcl_Interp* interp, Status status = TCL_OK)
        : interp_(interp), state_(Tcl_SaveInterpState(interp, status)) {}
    SavedResult(const SavedResult&) = delete;
    SavedResult& operator=(const SavedResult&) = delete;
    ~SavedResult() {
        if (state_) Tcl_RestoreInterpState(interp_, state_);
    }

    // Lets what has happened since stand.
    void discard() { Tcl_DiscardInterpState(std::exchange(state_, nullptr)); }

private:
    Tcl_Interp* interp_;
    Tcl_InterpState state_;
};

} // namespace cloak
