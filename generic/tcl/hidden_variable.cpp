#include "tcl/hidden_variable.h"

#include "tcl/dead_variables.h"
#include "tcl/error.h"
#include "tcl/frame.h"
#include "tcl/variable.h"
#include "tcl/variable_table.h"

namespace cloak::tcl {
namespace {

// One for the table, and one for the HiddenVariable.
constexpr int ownReferences = 2;

// Owned by its trace.
struct Prohibition {
    Var* variable;
    Value message;
};

void arm(Tcl_Interp* interp, Prohibition* prohibition);

char* prohibit(void* data, Tcl_Interp* interp, const char*, const char*, int flags) noexcept {
    auto* prohibition = static_cast<Prohibition*>(data);
    if (!(flags & TCL_TRACE_UNSETS)) {
        retainValue(prohibition->message);
        return reinterpret_cast<char*>(prohibition->message.get());
    }
    if (!(flags & TCL_TRACE_DESTROYED)) return nullptr;
    if (TclIsVarDeadHash(prohibition->variable)) {
        delete prohibition;
    } else {
        arm(interp, prohibition);
    }
    return nullptr;
}

void arm(Tcl_Interp* interp, Prohibition* prohibition) {
    constexpr int operations = TCL_TRACE_READS | TCL_TRACE_WRITES | TCL_TRACE_UNSETS | TCL_TRACE_ARRAY;
    detail::traceVariable(interp, outer(prohibition->variable), operations, prohibit, prohibition);
}

} // namespace

struct HiddenVariable::Table {
    TclVarHashTable variables;
};

HiddenVariable::HiddenVariable(Tcl_Interp* interp, Tcl_Obj* name)
    : interp_(interp), table_(std::make_unique<Table>()) {
    TclInitVarHashTable(&table_->variables, nullptr);
    letLinksOutlive(table_->variables);
    Var* variable = ensureIn(table_->variables, name).first;
    VarHashRefCount(variable)++;
    variable_ = outer(variable);
}

HiddenVariable::~HiddenVariable() {
    SavedResult saved(interp_);
    Var* variable = inner(variable_);
    // Marked first, so that no trace can bring it back.
    variable->flags |= VAR_DEAD_HASH;
    TclDeleteVars(inner(interp_), &table_->variables);
    VarHashRefCount(variable)--;
    TclCleanupVar(variable, nullptr);
}

bool HiddenVariable::isInUse() const {
    const Var* variable = inner(variable_);
    return VarHashRefCount(inner(variable_)) > ownReferences + (variable->flags & VAR_NAMESPACE_VAR ? 1 : 0);
}

void HiddenVariable::forbid(Tcl_Obj* message, Tcl_Var model) {
    // Tcl reports a scalar used as an array, and the reverse, before it runs any trace.
    if (isArray(model)) {
        Alias alias(interp_, variable_, "array");
        Tcl_SetVar2(interp_, alias.name().chars(), "", "", 0);
        Tcl_UnsetVar2(interp_, alias.name().chars(), "", 0);
    }
    arm(interp_, new Prohibition{inner(variable_), message});
}

Alias::Alias(Tcl_Interp* interp, Tcl_Var variable, std::string_view name)
    : interp_(interp), name_(isQualified(name) ? name.substr(name.rfind("::") + 2) : name) {
    Frame::pushWithLocals(interp, Tcl_GetGlobalNamespace(interp));
    linkVariable(interp, variable, name_);
}

Alias::~Alias() { Frame::popWithLocals(interp_); }

} // namespace cloak::tcl
