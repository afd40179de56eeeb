// Tcl's private headers. No header that another folder includes may include this one.
#pragma once

#include "tcl/value.h"

extern "C" {
#include <tclInt.h>

#include <tclCompile.h>
}

// tclWinPort.h defines it.
#undef exception

#if TCL_MAJOR_VERSION < 9 && !defined(CMD_DYING)
#define CMD_DYING CMD_IS_DELETED
#endif

#if TCL_MAJOR_VERSION < 9
#define NS_TEARDOWN NS_KILLED
#endif

namespace cloak::tcl {

inline Interp* inner(Tcl_Interp* interp) { return reinterpret_cast<Interp*>(interp); }
inline Namespace* inner(Tcl_Namespace* ns) { return reinterpret_cast<Namespace*>(ns); }
inline Command* inner(Tcl_Command command) { return reinterpret_cast<Command*>(command); }
inline CallFrame* inner(Tcl_CallFrame* frame) { return reinterpret_cast<CallFrame*>(frame); }
inline Var* inner(Tcl_Var variable) { return reinterpret_cast<Var*>(variable); }

inline Tcl_Namespace* outer(Namespace* ns) { return reinterpret_cast<Tcl_Namespace*>(ns); }
inline Tcl_Command outer(Command* command) { return reinterpret_cast<Tcl_Command>(command); }
inline Tcl_CallFrame* outer(CallFrame* frame) { return reinterpret_cast<Tcl_CallFrame*>(frame); }
inline Tcl_Var outer(Var* variable) { return reinterpret_cast<Tcl_Var>(variable); }

inline Var* variableOf(Tcl_HashEntry* entry) {
    return reinterpret_cast<Var*>(reinterpret_cast<char*>(entry) - offsetof(VarInHash, entry));
}

#if TCL_MAJOR_VERSION * 100 + TCL_MINOR_VERSION >= 901
constexpr auto directProc = &Command::objProc2;
constexpr auto schedulingProc = &Command::nreProc2;
constexpr auto procData = &Command::objClientData2;
#define CLOAK_CREATE_COMMAND Tcl_NRCreateCommand2
#define CLOAK_CREATE_TRACE tclStubsPtr->tcl_CreateObjTrace2
#else
constexpr auto directProc = &Command::objProc;
constexpr auto schedulingProc = &Command::nreProc;
constexpr auto procData = &Command::objClientData;
#define CLOAK_CREATE_COMMAND Tcl_NRCreateCommand
#define CLOAK_CREATE_TRACE Tcl_CreateObjTrace
#endif

#if TCL_MAJOR_VERSION > 8
constexpr int readOnly = VAR_CONSTANT;
#else
constexpr int readOnly = 0;
#endif

inline Var& endOfLinks(Var* variable) {
    while (TclIsVarLink(variable)) variable = variable->value.linkPtr;
    return *variable;
}

inline void retainVariable(Var* variable) {
    if (TclIsVarInHash(variable)) VarHashRefCount(variable)++;
}

inline void releaseVariable(Var* variable) {
    if (!TclIsVarInHash(variable)) return;
    VarHashRefCount(variable)--;
    if (TclIsVarUndefined(variable)) TclCleanupVar(variable, nullptr);
}

// Null unless the body has been compiled.
inline ByteCode* codeOf(const Tcl_Obj* body) {
    bool isCompiled = body && body->typePtr && body->typePtr->name == std::string_view("bytecode");
    return isCompiled ? static_cast<ByteCode*>(body->internalRep.twoPtrValue.ptr1) : nullptr;
}

// The first continuation to have been added since BELOW was the newest. There is one.
inline NRE_callback* oldestAbove(Tcl_Interp* interp, const NRE_callback* below) {
    NRE_callback* oldest = TOP_CB(interp);
    while (oldest->nextPtr != below) oldest = oldest->nextPtr;
    return oldest;
}

// Memory that Tcl will free.
template <class T>
T* allocateForTcl(std::size_t extra = 0) {
    return static_cast<T*>(static_cast<void*>(Tcl_Alloc(sizeof(T) + extra)));
}

// PARTS run together and ended with a NUL, in such memory.
inline std::string_view textForTcl(Texts parts) {
    std::size_t length = 0;
    for (Text part : parts) length += part.size();
    auto* whole = static_cast<char*>(static_cast<void*>(Tcl_Alloc(length + 1)));
    char* end = whole;
    for (Text part : parts) end += part.copy(end, part.size());
    *end = '\0';
    return {whole, length};
}

} // namespace cloak::tcl
