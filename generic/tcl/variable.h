// Tcl variables reached by address, without a lookup.
#pragma once

#include "tcl/value.h"

namespace cloak::tcl {

// Keeps a namespace's variable in memory, and in its table even while it is unset.
class VariableRef {
public:
    VariableRef() = default;
    explicit VariableRef(Tcl_Var variable);
    VariableRef(VariableRef&& other) noexcept : variable_(std::exchange(other.variable_, nullptr)) {}
    VariableRef& operator=(VariableRef other) noexcept {
        std::swap(variable_, other.variable_);
        return *this;
    }
    ~VariableRef();

    Tcl_Var get() const { return variable_; }

private:
    Tcl_Var variable_ = nullptr;
};

// One instance variable, inside its object. A slot starts out either "bare", when it is itself a Tcl variable
// that has no name, or "named", when it stands for a variable in a namespace. Only frames that keep the
// object alive can reach a bare slot. Naming one leaves a link in its place, so that those frames need not be
// told.
class Slot {
public:
    void startBare(Tcl_Obj* initial);
    void startNamed();

    // Null for a named slot that has not been connected.
    Tcl_Var variable();

    // Connects a slot that started named.
    void connect(Tcl_Var named);

    // Moves a bare slot, with its traces, into NS. One that Tcl is in the middle of tracing or searching
    // cannot move: NS gets a link to it, and the result is false, for its memory must now outlast any link to
    // that.
    bool name(Tcl_Namespace* ns, Tcl_Obj* name);

    // Unsets a bare slot, which may run traces; lets go of a named one.
    void clear(Tcl_Interp* interp, Tcl_Obj* name);

private:
    alignas(void*) unsigned char storage_[2 * sizeof(void*)];
};

// NAME in NS, declared as by "variable" if it is new. NAME is taken literally, and becomes the key.
Tcl_Var declareVariable(Tcl_Namespace* ns, Tcl_Obj* name);

// The variable that NAME, an absolute name, denotes, or null.
Tcl_Var findGlobalVariable(Tcl_Interp* interp, Tcl_Obj* name);

// The value of a set scalar that nothing traces, or null.
Tcl_Obj* plainValue(Tcl_Var variable);

// Whether VARIABLE is a scalar, set or not, that nothing traces or forbids writing to.
bool isPlainlyWritable(Tcl_Var variable);
bool isUnset(Tcl_Var variable);
bool isArray(Tcl_Var variable);

// Only for a variable that isPlainlyWritable.
void writePlainly(Tcl_Var variable, Tcl_Obj* value);

// Gives VARIABLE, unless it is an array or has been deleted, a value without running its traces.
void writeUntraced(Tcl_Var variable, Tcl_Obj* value);

namespace detail {
void traceWrites(Tcl_Interp* interp, Tcl_Var variable, Tcl_VarTraceProc* written, void* owner);
char* refuseWrite(const char* name);
} // namespace detail

// Until VARIABLE, which isPlainlyWritable, is unset, makes each write to it call Undo(owner) and fail.
template <auto Undo, class Owner>
void forbidWrites(Tcl_Interp* interp, Tcl_Var variable, Owner& owner) {
    auto written = [](void* data, Tcl_Interp*, const char* name, const char*, int) {
        Undo(*static_cast<Owner*>(data));
        return detail::refuseWrite(name);
    };
    detail::traceWrites(interp, variable, written, &owner);
}

// These run traces, and use NAME for them and for messages. They return null on failure.
Tcl_Obj* readVariable(Tcl_Interp* interp, Tcl_Var variable, Tcl_Obj* name);
Tcl_Obj* writeVariable(Tcl_Interp* interp, Tcl_Var variable, Tcl_Obj* name, Tcl_Obj* value);

// Makes NAME in the current frame a link to VARIABLE, as "upvar" does.
Status linkVariable(Tcl_Interp* interp, Tcl_Var variable, Tcl_Obj* name);

// Links the compiled local at INDEX of the frame just entered.
void linkCompiledLocal(Tcl_Interp* interp, Size index, Tcl_Var variable);

// Lets go of the locals of FRAME, which is about to be popped, as far as they are untraced scalars and links.
// Tcl would take each through all the steps of "unset".
void dropPlainLocals(Tcl_CallFrame* frame);

// The full name of the namespace variable or element that NAME, an absolute name, leads to through any links.
// It is created if need be. Null on failure.
Value canonicalVariableName(Tcl_Interp* interp, Tcl_Obj* name);

// The full name of the variable that NAME means in NS, without the global namespace; null if there is none.
Value fullNameWithin(Tcl_Namespace* ns, Tcl_Obj* name);

// Deletes the variables of NS, which is about to be deleted, if all are scalars that nothing traces or links
// to. Tcl would first work out the full name of each, for traces that are not there.
void dropUnwatchedVariables(Tcl_Namespace* ns);

// The names of the variables in NS that are set or are links.
List variableNamesIn(Tcl_Namespace* ns);

// Splits "array(key)" after "array". The second part is empty for any other name.
std::pair<std::string_view, std::string_view> splitElement(std::string_view name);

} // namespace cloak::tcl
