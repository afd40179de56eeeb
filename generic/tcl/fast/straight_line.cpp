#include "tcl/fast/straight_line.h"

#include "tcl/fast/bytecode.h"

namespace cloak::tcl::fast {

std::optional<StraightLine> straightLineOf(const Procedure& procedure) {
    const ByteCode& code = *procedure.code();
    const InstructionDesc* instructions = instructionTable();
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
            top = {{}, operandOf(pc, instruction)};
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

} // namespace cloak::tcl::fast
