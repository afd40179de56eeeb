#include "tcl/straight_line.h"

#include "tcl/internals.h"

namespace cloak::tcl {
namespace {

// Opcodes are renumbered between versions, and their names are not, apart from a suffix for the operand's
// width.
std::string_view mnemonicOf(const InstructionDesc& instruction) {
    std::string_view name = instruction.name;
    if (name.back() == '1' || name.back() == '4') name.remove_suffix(1);
    return name;
}

Size operandOf(const unsigned char* pc, const InstructionDesc& instruction) {
    Size operand = 0;
    for (int i = 1; i < instruction.numBytes; ++i) operand = operand * 256 + pc[i];
    return operand;
}

} // namespace

std::optional<StraightLine> straightLineOf(const Procedure& procedure) {
    const ByteCode& code = *procedure.code();
    const auto* instructions = static_cast<const InstructionDesc*>(TclGetInstructionTable());
    StraightLine line{};
    std::optional<StraightLine::Operand> top;
    bool topIsUnusedRead = false;

    for (const unsigned char* pc = code.codeStart;; pc += instructions[*pc].numBytes) {
        const InstructionDesc& instruction = instructions[*pc];
        std::string_view mnemonic = mnemonicOf(instruction);
        if (mnemonic == "nop" || mnemonic == "startCommand") continue;
        if (mnemonic == "push" && !top) {
            top = {code.objArrayPtr[operandOf(pc, instruction)], 0};
        } else if (mnemonic == "loadScalar" && !top) {
            top = {nullptr, operandOf(pc, instruction)};
            topIsUnusedRead = true;
        } else if (mnemonic == "storeScalar" && top) {
            line.assignments.push_back({operandOf(pc, instruction), *top});
            topIsUnusedRead = false;
        } else if (mnemonic == "pop" && top && !topIsUnusedRead) {
            top.reset();
        } else if (mnemonic == "done" && top) {
            line.result = *top;
            return line;
        } else {
            return std::nullopt;
        }
    }
}

bool isStepping(Tcl_Interp* interp) { return inner(interp)->tracePtr != nullptr; }

} // namespace cloak::tcl
