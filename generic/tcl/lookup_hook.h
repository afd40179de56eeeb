// The one place where Tcl 8 and Tcl 9 find different variables, and the means to choose between them.
//
// The rules differ only when a name that is not absolute is missing from the current namespace, and present
// when read from the global one: Tcl 8 takes that variable, and Tcl 9 goes on as if it were not there. So the
// hook either hands Tcl that variable or hides it from the search that Tcl makes next. It never creates a
// variable and never fails, which leaves creation, messages and error codes to Tcl, who alone knows whether
// the lookup is for reading or for writing.
#pragma once

#include "tcl/value.h"

namespace cloak::tcl {

enum class LookupRule { Strict, Fallback };

LookupRule nativeLookupRule();

// A name that means one variable under each rule.
struct Ambiguity {
    Value strictName() const;
    Value fallbackName() const;

    // Where the lookup starts. Never the global namespace.
    Tcl_Namespace* ns;
    // Tcl's own string, without any array index.
    const char* name;
    Tcl_Var fallback;
};

// Comes after every other resolver, so that it sees only the names that they leave to Tcl.
class LookupHook {
public:
    explicit LookupHook(Tcl_Interp* interp) : interp_(interp) {}
    LookupHook(const LookupHook&) = delete;
    LookupHook& operator=(const LookupHook&) = delete;
    virtual ~LookupHook() { remove(); }

    // Neither may run a script or change a variable.
    virtual LookupRule ruleIn(Tcl_Namespace* ns) const = 0;
    virtual void notice(const Ambiguity& ambiguity) = 0;

protected:
    // Both may be called at any time, and more than once.
    void install();
    void remove();

private:
    Tcl_Interp* interp_;
    bool hasWrappedCommands_ = false;
};

} // namespace cloak::tcl
