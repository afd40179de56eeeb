#include "tcl/fast/name_sites.h"

#include "tcl/fast/bytecode.h"

#include <algorithm>
#include <climits>
#include <optional>
#include <unordered_set>
#include <utility>
#include <vector>

namespace cloak::tcl::fast {
namespace {

struct Instruction {
    const InstructionDesc& kind() const { return instructionTable()[*pc]; }
    std::string_view mnemonic() const { return mnemonicOf(kind()); }
    bool mentions(std::string_view part) const { return mnemonic().find(part) != std::string_view::npos; }
    Size operand() const { return operandOf(pc, kind()); }

    unsigned char* pc;
};

struct NameSite {
    Instruction lookup;
    // Absent if the name is computed.
    std::optional<Instruction> push;
};

// How many operands lie above the name, for an instruction that takes a variable's name from the stack.
std::optional<int> depthOfName(Instruction instruction) {
    if (instruction.mnemonic() == "upvar") return 0;
    if (!instruction.mentions("Stk")) return std::nullopt;
    auto isAny = [&](std::initializer_list<std::string_view> verbs) {
        return std::any_of(verbs.begin(), verbs.end(), [&](auto verb) { return instruction.mentions(verb); });
    };
    if (isAny({"invoke", "eval", "expr", "return"})) return std::nullopt;
    if (isAny({"dictRecombine"})) return 2;
    bool takesValue = isAny({"store", "append", "incr", "const"}) && !isAny({"Imm"});
    return (takesValue ? 1 : 0) + (isAny({"Array"}) ? 1 : 0);
}

// Absent where reading backwards loses count.
std::optional<Size> stackEffectOf(Instruction instruction) {
    // A jump between two branches skips the value of the second, so one of the two does not count.
    if (instruction.mnemonic() == "jump") return -1;
    if (instruction.mentions("Catch") || instruction.mentions("foreach") || instruction.mentions("xpand")) {
        return std::nullopt;
    }
    const InstructionDesc& kind = instruction.kind();
    if (kind.stackEffect != INT_MIN) return kind.stackEffect;
    return kind.numOperands == 1 ? std::optional(1 - instruction.operand()) : std::nullopt;
}

std::optional<Instruction> pushOfOperand(const std::vector<Instruction>& before, Size depth) {
    for (auto earlier = before.rbegin(); earlier != before.rend() && depth >= 0; ++earlier) {
        if (earlier->mnemonic() == "nop" || earlier->mnemonic() == "startCommand") continue;
        bool leavesValue = earlier->mnemonic() != "pop" && !earlier->mentions("jump");
        if (depth == 0 && leavesValue)
            return earlier->mnemonic() == "push" ? std::optional(*earlier) : std::nullopt;
        std::optional<Size> effect = stackEffectOf(*earlier);
        if (!effect) break;
        depth -= *effect;
    }
    return std::nullopt;
}

std::vector<NameSite> nameSitesIn(unsigned char* start, const unsigned char* end) {
    std::vector<Instruction> before;
    std::vector<NameSite> sites;
    for (Instruction next{start}; next.pc < end; next.pc += next.kind().numBytes) {
        if (std::optional<int> depth = depthOfName(next))
            sites.push_back({next, pushOfOperand(before, *depth)});
        before.push_back(next);
    }
    return sites;
}

// Does nothing if the copy's index would not fit in the instruction.
void pushCopyInstead(CompileEnv& code, Instruction push) {
    int width = static_cast<int>(push.kind().numBytes) - 1;
    if (width == 1 && code.literalArrayNext > UCHAR_MAX) return;
    Tcl_Obj* copy = Tcl_DuplicateObj(code.literalArrayPtr[push.operand()].objPtr);
    auto index = static_cast<std::size_t>(TclAddLiteralObj(&code, copy, nullptr));
    for (int byte = width; byte > 0; --byte, index >>= CHAR_BIT)
        push.pc[byte] = static_cast<unsigned char>(index);
}

using Optimizer = void (*)(void*);
constexpr const char* displacedOptimizerKey = "cloak optimizer";

Optimizer& optimizerOf(Tcl_Interp* interp) {
#if TCL_MAJOR_VERSION < 9
    return inner(interp)->extra.optimizer;
#else
    return inner(interp)->optimizer;
#endif
}

Optimizer displacedOptimizer(Tcl_Interp* interp) {
    return reinterpret_cast<Optimizer>(Tcl_GetAssocData(interp, displacedOptimizerKey, nullptr));
}

void separateSites(void* compiled) noexcept {
    auto& code = *static_cast<CompileEnv*>(compiled);
    if (Optimizer optimize = displacedOptimizer(reinterpret_cast<Tcl_Interp*>(code.iPtr))) optimize(compiled);
    // Room for copies can run out, so the repeated names go first. The other copies only keep a computed
    // name, which may be the very same value, from being taken for a literal one.
    std::unordered_set<Size> seen;
    std::vector<Instruction> firstUses;
    for (const NameSite& site : nameSitesIn(code.codeStart, code.codeNext)) {
        if (!site.push || isAbsolute(textOf(code.literalArrayPtr[site.push->operand()].objPtr))) continue;
        if (seen.insert(site.push->operand()).second) {
            firstUses.push_back(*site.push);
        } else {
            pushCopyInstead(code, *site.push);
        }
    }
    for (Instruction push : firstUses) pushCopyInstead(code, push);
}

} // namespace

void startTellingSitesApart(Tcl_Interp* interp) {
    if (!displacedOptimizer(interp) && optimizerOf(interp) != separateSites) {
        Optimizer displaced = std::exchange(optimizerOf(interp), separateSites);
        Tcl_SetAssocData(interp, displacedOptimizerKey, nullptr, reinterpret_cast<void*>(displaced));
    }
}

// If another extension has displaced us in turn, it calls us still, and we stay.
void stopTellingSitesApart(Tcl_Interp* interp) {
    if (optimizerOf(interp) != separateSites) return;
    optimizerOf(interp) = displacedOptimizer(interp);
    Tcl_DeleteAssocData(interp, displacedOptimizerKey);
}

const unsigned char* siteLookingUp(const ByteCode& code, const char* name, const unsigned char* passed) {
    std::vector<const unsigned char*> literal;
    std::vector<const unsigned char*> computed;
    for (const NameSite& site : nameSitesIn(code.codeStart, code.codeStart + code.numCodeBytes)) {
        std::string_view pushed = site.push ? textOf(code.objArrayPtr[site.push->operand()]) : "";
        if (pushed.data() == name) literal.push_back(site.lookup.pc);
        // Tcl takes an array's name out of an element's only as it runs.
        if (!site.push || (!pushed.empty() && pushed.back() == ')')) computed.push_back(site.lookup.pc);
    }
    const auto& candidates = literal.empty() ? computed : literal;
    if (candidates.empty()) return nullptr;
    auto next = passed ? std::upper_bound(candidates.begin(), candidates.end(), passed) : candidates.begin();
    return next != candidates.end() ? *next : candidates.back();
}

} // namespace cloak::tcl::fast
