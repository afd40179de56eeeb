// A Tcl variable that is in no namespace and no frame, so that only a link or a resolver leads to it. Links
// may outlast it, as they may outlast a namespace.
#pragma once

#include "tcl/value.h"

#include <memory>

namespace cloak::tcl {

class HiddenVariable {
public:
    // NAME is only what traces are told.
    HiddenVariable(Tcl_Interp* interp, Tcl_Obj* name);
    HiddenVariable(const HiddenVariable&) = delete;
    HiddenVariable& operator=(const HiddenVariable&) = delete;
    // Runs unset traces.
    ~HiddenVariable();

    Tcl_Var get() const { return variable_; }

    // Whether a link leads to it, or Tcl is in the middle of using it.
    bool isInUse() const;

    // Makes every read and write fail with MESSAGE, in the forms that would have suited the variable MODEL.
    void forbid(Tcl_Obj* message, Tcl_Var model);

private:
    struct Table;

    Tcl_Interp* interp_;
    std::unique_ptr<Table> table_;
    Tcl_Var variable_;
};

// Gives any variable a name for a C++ scope, in a frame of its own. Tcl's ordinary functions can then reach
// it and its elements, and so can a trace that uses the name it is told.
class Alias {
public:
    // Only the last part of a qualified NAME is used.
    Alias(Tcl_Interp* interp, Tcl_Var variable, std::string_view name);
    Alias(const Alias&) = delete;
    Alias& operator=(const Alias&) = delete;
    ~Alias();

    const Value& name() const { return name_; }

private:
    Tcl_Interp* interp_;
    Value name_;
};

} // namespace cloak::tcl
