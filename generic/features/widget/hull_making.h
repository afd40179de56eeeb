// Making the window that a widget takes over, with the class that it is to have.
#pragma once

#include "features/widget/option_table.h"

namespace cloak::widget {

struct MadeHull {
    // The class whose bindings and defaults the window has kept behind its new one, or null.
    Value formerClass;
    // Whether its command is one in C that goes with the window, as those of Tk's widgets are.
    bool isTksOwn = false;
};

// Makes the window PATH for a widget of CLS, and gives it OPTIONS. Nullopt, with a message, on failure.
std::optional<MadeHull> makeHull(Class& cls, const OptionTable& table, Tcl_Obj* path, Args options);

} // namespace cloak::widget
