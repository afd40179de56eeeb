// Reading bytecode. Only the source files of this folder include this one.
#pragma once

#include "tcl/internals.h"

namespace cloak::tcl {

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

} // namespace cloak::tcl
