// Tcl ties each cached command lookup to one namespace, so a body looks all its commands up again whenever
// its receiver changes. Where two namespaces must give the same answers, the lookups are carried over
// instead.
//
// They must if both are like a "model" namespace: no commands, no children, and the same path. The model
// itself is never used for anything, so its epoch moves only when something on that path may have changed an
// answer.
#pragma once

#include "tcl/procedure.h"

#include <vector>

namespace cloak::tcl {

// Spares the first use of FULLNAME, the name that COMMAND has just been given, its lookup.
void rememberCommand(Tcl_Obj* fullName, Tcl_Command command);

class CommandLookups {
public:
    // Finds the command words of PROCEDURE, which has just been compiled.
    void reset(const Procedure& procedure);

    bool isWorthCarryingTo(Tcl_Namespace* ns) const;
    // MODEL may be null.
    void carryTo(Tcl_Namespace* ns, Tcl_Namespace* model);

    // Checks that this Tcl keeps its lookups as expected; if not, none is ever carried. NS is any namespace.
    static void probe(Tcl_Interp* interp, Tcl_Namespace* ns);

private:
    // A namespace as a cached lookup knows it. It may have been freed, and is only ever compared.
    struct Identity {
        Tcl_Namespace* ns;
        std::size_t serial;
        Size epoch;
    };
    static Identity identify(Tcl_Namespace* ns);

    // Borrowed from the bytecode.
    std::vector<Tcl_Obj*> words_;
    Identity holder_{};
    // Zero unless the holder was like the model.
    Identity model_{};
};

} // namespace cloak::tcl
