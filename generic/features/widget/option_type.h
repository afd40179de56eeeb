// The attribute -type of an option: which values it takes. The refusals are Tcl's and Tk's own.
#pragma once

#include "tcl/error.h"

#include <vector>

namespace cloak::widget {

class OptionType {
public:
    // The empty word is the type that takes anything. Nullopt, with a message, on failure.
    static std::optional<OptionType> parse(Tcl_Interp* interp, Tcl_Obj* word);

    // Spells out an abbreviated choice in VALUE, which is for OPTION of the window PATH. May run scripts.
    Status check(Tcl_Interp* interp, Tcl_Obj* path, Tcl_Obj* option, Value& value) const;

private:
    enum class Kind : std::uint8_t { Boolean, Color, Double, Enum, Integer, Pixels, Any };

    Status choose(Tcl_Interp* interp, Tcl_Obj* option, Value& value) const;

    Kind kind_ = Kind::Any;
    std::vector<Value> choices_;
};

} // namespace cloak::widget
