// Reading and writing bytecode.
#pragma once

#include "tcl/internals.h"
#include "tcl/procedure.h"

namespace cloak::tcl::fast {

inline const InstructionDesc* instructionTable() {
    return static_cast<const InstructionDesc*>(TclGetInstructionTable());
}

// Opcodes are renumbered between versions, and their names are not, apart from a suffix for the operand's
// width.
inline std::string_view mnemonicOf(const InstructionDesc& instruction) {
    std::string_view name = instruction.name;
    if (name.back() == '1' || name.back() == '4') name.remove_suffix(1);
    return name;
}

// For an instruction with one unsigned operand.
inline Size operandOf(const unsigned char* pc, const InstructionDesc& instruction) {
    Size operand = 0;
    for (int i = 1; i < instruction.numBytes; ++i) operand = operand * 256 + pc[i];
    return operand;
}

void emitLoad(CompileEnv& env, Size local);

// The value that CODE pushes for the constant TEXT, or null.
Tcl_Obj* literalIn(const ByteCode& code, std::string_view text);

// Has CODE use WORD wherever it has a literal with the same text that it shares with no other code.
void substituteLiteral(ByteCode& code, Tcl_Obj* word);

bool probeInstructions();

} // namespace cloak::tcl::fast
