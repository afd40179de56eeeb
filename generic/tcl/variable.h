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

// NAME in NS, declared as by "variable" if it is new. NAME is taken literally, and becomes the key.
Tcl_Var declareVariable(Tcl_Namespace* ns, Tcl_Obj* name);

// Has VARIABLE, if it is in a namespace, stay there while it is unset, as "variable" does. "unset" ends that.
void declare(Tcl_Var variable);

// The variable that NAME, an absolute name, denotes, or null.
Tcl_Var findGlobalVariable(Tcl_Interp* interp, Tcl_Obj* name);

// Whether NAME, looked up from NS alone and by no resolver, is a variable.
bool hasNamespaceVariable(Tcl_Namespace* ns, Tcl_Obj* name);

// What the local NAME of the current frame leads to, or null. No resolver is asked.
Tcl_Var findLocalVariable(Tcl_Interp* interp, std::string_view name);

// The value of a set scalar that nothing traces, or null.
Tcl_Obj* plainValue(Tcl_Var variable);

// Whether VARIABLE is a scalar, set or not, that nothing traces or forbids writing to.
bool isPlainlyWritable(Tcl_Var variable);
bool isUnset(Tcl_Var variable);
bool isArray(Tcl_Var variable);
bool isConstant(Tcl_Var variable);

// Only for a variable that isPlainlyWritable.
void writePlainly(Tcl_Var variable, Tcl_Obj* value);

// Only for a variable that has a plainValue.
void unsetPlainly(Tcl_Var variable);

// Gives VARIABLE, unless it is an array or has been deleted, a value without running its traces.
void writeUntraced(Tcl_Var variable, Tcl_Obj* value);

namespace detail {
// TRACED refuses with a value, not a string.
void traceVariable(Tcl_Interp* interp, Tcl_Var variable, int operations, Tcl_VarTraceProc* traced,
                   void* owner);
char* refuseWrite(const char* name);
} // namespace detail

// Until VARIABLE, which isPlainlyWritable, is unset, makes each write to it call Undo(owner) and fail.
template <auto Undo, class Owner>
void forbidWrites(Tcl_Interp* interp, Tcl_Var variable, Owner& owner) {
    auto written = [](void* data, Tcl_Interp*, const char* name, const char*, int) {
        Undo(*static_cast<Owner*>(data));
        return detail::refuseWrite(name);
    };
    detail::traceVariable(interp, variable, TCL_TRACE_WRITES, written, &owner);
}

// These run traces, and use NAME for them and for messages. They return null on failure.
Tcl_Obj* readVariable(Tcl_Interp* interp, Tcl_Var variable, Tcl_Obj* name);
Tcl_Obj* writeVariable(Tcl_Interp* interp, Tcl_Var variable, Tcl_Obj* name, Tcl_Obj* value);

// The same for the element KEY of ARRAY, which the caller keeps in memory. Reading sets no message.
Tcl_Obj* readElement(Tcl_Interp* interp, Tcl_Var array, Tcl_Obj* name, Tcl_Obj* key);
Tcl_Obj* writeElement(Tcl_Interp* interp, Tcl_Var array, Tcl_Obj* name, Tcl_Obj* key, Tcl_Obj* value);
void unsetElement(Tcl_Interp* interp, Tcl_Var array, Tcl_Obj* name, Tcl_Obj* key);

// Makes NAME in the current frame a link to VARIABLE, as "upvar" does.
Status linkVariable(Tcl_Interp* interp, Tcl_Var variable, Tcl_Obj* name);

// Links the compiled local at INDEX of the frame just entered.
void linkCompiledLocal(Tcl_Interp* interp, Size index, Tcl_Var variable);

// The full name of the namespace variable or element that NAME, an absolute name, leads to through any links.
// It is created if need be. Null on failure.
Value canonicalVariableName(Tcl_Interp* interp, Tcl_Obj* name);

// Null unless VARIABLE, or what it links to, is a whole variable of a namespace.
Value fullNameOf(Tcl_Interp* interp, Tcl_Var variable);

// The full name of the variable that NAME means in NS, without the global namespace; null if there is none.
Value fullNameWithin(Tcl_Namespace* ns, Tcl_Obj* name);

// The names of the variables in NS that are set or are links.
List variableNamesIn(Tcl_Namespace* ns);

// Gives the variables of TO the values of those of FROM. False, with nothing done, unless all are plain
// scalars.
bool copyPlainly(Tcl_Namespace* from, Tcl_Namespace* to);

// NAME, taken literally, in NS itself; or null.
Tcl_Var variableIn(Tcl_Namespace* ns, Tcl_Obj* name);

bool isLink(Tcl_Var variable);
// Whether it stays in its namespace while it is unset, as after "variable".
bool isDeclared(Tcl_Var variable);

// Splits "array(key)" after "array". The second part is empty for any other name.
std::pair<std::string_view, std::string_view> splitElement(std::string_view name);

} // namespace cloak::tcl
