#include "tcl/fast/bytecode.h"

#include <algorithm>

namespace cloak::tcl::fast {
namespace {

constexpr int loadLength = 5;
unsigned char loadOpcode;

} // namespace

void emitLoad(CompileEnv& env, Size local) {
    if (env.codeNext + loadLength > env.codeEnd) TclExpandCodeArray(&env);
    *env.codeNext++ = loadOpcode;
    for (unsigned shift : {24U, 16U, 8U, 0U})
        *env.codeNext++ = static_cast<unsigned char>(static_cast<unsigned>(local) >> shift);
    if (env.atCmdStart < 2) env.atCmdStart = 0;
    env.maxStackDepth = std::max(env.maxStackDepth, ++env.currStackDepth);
}

Tcl_Obj* literalIn(const ByteCode& code, std::string_view text) {
    for (Tcl_Obj* literal : Args(code.objArrayPtr, code.numLitObjects)) {
        if (literal->bytes && textOf(literal) == text) return literal;
    }
    return nullptr;
}

void substituteLiteral(ByteCode& code, Tcl_Obj* word) {
    for (Size i = 0; i < code.numLitObjects; ++i) {
        Tcl_Obj*& literal = code.objArrayPtr[i];
        if (!literal->bytes || textOf(literal) != textOf(word)) continue;
        if (Tcl_IsShared(literal)) {
            // Other code must not inherit what the compiler cached here.
            if (literal->typePtr && literal->typePtr->freeIntRepProc)
                literal->typePtr->freeIntRepProc(literal);
            literal->typePtr = nullptr;
        } else {
            retainValue(word);
            releaseValue(std::exchange(literal, word));
        }
    }
}

// Also learns loadOpcode.
bool probeInstructions() {
    const InstructionDesc* table = instructionTable();
    if (table[0].numBytes != 1 || table[0].stackEffect != -1 || table[0].numOperands != 0) return false;
    const InstructionDesc* load = table;
    while (load->name && (load->numBytes != loadLength || mnemonicOf(*load) != "loadScalar")) ++load;
    loadOpcode = static_cast<unsigned char>(load - table);
    return load->name && load->stackEffect == 1 && load->numOperands == 1;
}

} // namespace cloak::tcl::fast
