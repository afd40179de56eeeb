#include "tcl/fast/leaf_code.h"

#include "tcl/fast/bytecode.h"

#include <algorithm>
#include <array>

namespace cloak::tcl::fast {
namespace {

constexpr std::size_t longestCode = 4000;

constexpr std::pair<std::string_view, Op> spellings[] = {{"done", Op::Done},
                                                         {"returnImm", Op::Return},
                                                         {"jump", Op::Jump},
                                                         {"jumpTrue", Op::JumpTrue},
                                                         {"jumpFalse", Op::JumpFalse},
                                                         {"jumpTable", Op::JumpTable},
                                                         {"push", Op::Push},
                                                         {"pop", Op::Pop},
                                                         {"dup", Op::Dup},
                                                         {"over", Op::Over},
                                                         {"reverse", Op::Reverse},
                                                         {"loadScalar", Op::Load},
                                                         {"storeScalar", Op::Store},
                                                         {"existScalar", Op::Exists},
                                                         {"unsetScalar", Op::Unset},
                                                         {"incrScalar", Op::Incr},
                                                         {"incrScalar1Imm", Op::IncrBy},
                                                         {"incrScalarImm", Op::IncrBy},
                                                         {"appendScalar", Op::Append},
                                                         {"lappendScalar", Op::Lappend},
                                                         {"lappendList", Op::LappendList},
                                                         {"dictSet", Op::DictSet},
                                                         {"loadArray", Op::LoadElement},
                                                         {"storeArray", Op::StoreElement},
                                                         {"existArray", Op::ElementExists},
                                                         {"incrArray", Op::IncrElement},
                                                         {"incrArray1Imm", Op::IncrElementBy},
                                                         {"incrArrayImm", Op::IncrElementBy},
                                                         {"loadStk", Op::LoadNamed},
                                                         {"variable", Op::Variable},
                                                         {"nsupvar", Op::LinkInNamespace},
                                                         {"invokeStk", Op::Invoke},
                                                         {"expandStart", Op::ExpandStart},
                                                         {"expandStkTop", Op::Expand},
                                                         {"invokeExpanded", Op::InvokeExpanded},
                                                         {"add", Op::Add},
                                                         {"sub", Op::Subtract},
                                                         {"mult", Op::Multiply},
                                                         {"div", Op::Divide},
                                                         {"mod", Op::Modulo},
                                                         {"expon", Op::Power},
                                                         {"bitand", Op::BitAnd},
                                                         {"bitor", Op::BitOr},
                                                         {"bitxor", Op::BitXor},
                                                         {"lshift", Op::ShiftLeft},
                                                         {"rshift", Op::ShiftRight},
                                                         {"eq", Op::Equal},
                                                         {"neq", Op::Unequal},
                                                         {"lt", Op::Less},
                                                         {"gt", Op::Greater},
                                                         {"le", Op::LessOrEqual},
                                                         {"ge", Op::GreaterOrEqual},
                                                         {"uminus", Op::Negate},
                                                         {"not", Op::Not},
                                                         {"tryCvtToNumeric", Op::ToNumber},
                                                         {"numericType", Op::NumberType},
                                                         {"streq", Op::TextEqual},
                                                         {"strneq", Op::TextUnequal},
                                                         {"strcmp", Op::TextCompare},
                                                         {"strlen", Op::TextLength},
                                                         {"isEmpty", Op::TextIsEmpty},
                                                         {"strmatch", Op::TextMatch},
                                                         {"strfind", Op::TextFind},
                                                         {"strindex", Op::TextIndex},
                                                         {"strrange", Op::TextRange},
                                                         {"strrangeImm", Op::TextRangeAt},
                                                         {"strcat", Op::Concatenate},
                                                         {"list", Op::MakeList},
                                                         {"listLength", Op::ListLength},
                                                         {"listIndex", Op::ListIndex},
                                                         {"listIndexImm", Op::ListIndexAt},
                                                         {"lindexMulti", Op::ListIndexDeep},
                                                         {"listRangeImm", Op::ListRange},
                                                         {"lreplace", Op::ListReplace},
                                                         {"dictGet", Op::DictGet},
                                                         {"dictExists", Op::DictExists},
                                                         {"currentNamespace", Op::CurrentNamespace}};

// By opcode. Nullopt for an instruction that does nothing while the code is current.
const std::array<std::optional<Op>, 256>& opsByCode() {
    static const auto table = [] {
        std::array<std::optional<Op>, 256> ops;
        ops.fill(Op::Stop);
        for (const InstructionDesc* each = instructionTable(); each->name; ++each) {
            std::string_view name = mnemonicOf(*each);
            std::optional<Op>& op = ops[static_cast<std::size_t>(each - instructionTable())];
            for (const auto& [spelling, meant] : spellings) {
                if (spelling == name) op = meant;
            }
            if (name == "nop" || name == "startCommand") op.reset();
        }
        return ops;
    }();
    return table;
}

int operandCount(const LeafInstruction& instruction) {
    switch (instruction.op) {
    case Op::CurrentNamespace: return 0;
    case Op::Negate:
    case Op::Not:
    case Op::ToNumber:
    case Op::NumberType:
    case Op::TextLength:
    case Op::TextIsEmpty:
    case Op::TextRangeAt:
    case Op::ListLength:
    case Op::ListIndexAt:
    case Op::ListRange:
    case Op::CheckList: return 1;
    case Op::TextRange: return 3;
    case Op::Concatenate:
    case Op::MakeList:
    case Op::ListIndexDeep:
    case Op::ListReplace: return instruction.first;
    case Op::DictGet:
    case Op::DictExists: return instruction.first + 1;
    default: return 2;
    }
}

// Each operand is one byte or four. A wide one comes first, but in unsetScalar.
LeafInstruction decode(Op op, const unsigned char* pc) {
    const InstructionDesc& kind = instructionTable()[*pc++];
    auto take = [&](int width, bool isSigned) {
        auto value = static_cast<std::uint32_t>(isSigned && width == 1 ? static_cast<signed char>(*pc) : *pc);
        for (int i = 1; i < width; ++i) value = value << 8U | pc[i];
        pc += width;
        return static_cast<int>(value);
    };
    LeafInstruction decoded{op, 0, 0, 0, {}};
    int bytes = static_cast<int>(kind.numBytes) - 1;
    if (op == Op::Unset) {
        decoded.second = take(1, false);
        decoded.first = take(4, false);
    } else if (op != Op::Stop && bytes > 0) {
        int width = bytes >= 4 ? 4 : 1;
        decoded.first = take(width, op == Op::Jump || op == Op::JumpTrue || op == Op::JumpFalse);
        if (bytes > width) decoded.second = take(bytes - width, op != Op::ListReplace);
    }
    decoded.operands = static_cast<std::uint8_t>(operandCount(decoded));
    return decoded;
}

class Translator {
public:
    explicit Translator(const ByteCode& code)
        : code_(code), positions_(static_cast<std::size_t>(code.numCodeBytes) + 1) {}

    std::shared_ptr<LeafCode> translate() {
        for (Size at = 0; at < code_.numCodeBytes; at += instructionTable()[code_.codeStart[at]].numBytes) {
            positions_[static_cast<std::size_t>(at)] = static_cast<int>(leaf_->instructions.size());
            if (std::optional<Op> op = opsByCode()[code_.codeStart[at]]) {
                leaf_->instructions.push_back(decode(*op, code_.codeStart + at));
                offsets_.push_back(static_cast<int>(at));
            }
        }
        positions_.back() = static_cast<int>(leaf_->instructions.size());
        leaf_->instructions.push_back({Op::Stop, 0, 0, 0, {}});
        canFinish_.resize(leaf_->instructions.size());
        for (std::size_t i = offsets_.size(); i-- > 0;) finish(i);
        const LeafInstruction& first = leaf_->instructions.front();
        if (first.op == Op::Push && leaf_->instructions[1].op == Op::Done) leaf_->constant = first.literal;
        return canFinish_.front() ? leaf_ : nullptr;
    }

private:
    // Of a jump from instruction FROM. One that goes backwards goes to the last Stop.
    int target(std::size_t from, std::intptr_t distance) const {
        return distance > 0 ? positions_[static_cast<std::size_t>(offsets_[from] + distance)]
                            : positions_.back();
    }

    bool copyJumpTable(std::size_t index) {
        LeafInstruction& jump = leaf_->instructions[index];
        Tcl_HashTable& table =
            static_cast<JumptableInfo*>(code_.auxDataArrayPtr[jump.first].clientData)->hashTable;
        jump.first = static_cast<int>(leaf_->jumpTables.size());
        auto& copy = leaf_->jumpTables.emplace_back();
        bool anyFinishes = false;
        Tcl_HashSearch search;
        for (Tcl_HashEntry* entry = Tcl_FirstHashEntry(&table, &search); entry;
             entry = Tcl_NextHashEntry(&search)) {
            int to = target(index, reinterpret_cast<std::intptr_t>(Tcl_GetHashValue(entry)));
            copy.emplace(
                leaf_->literals.emplace_back(std::string_view(static_cast<const char*>(entry->key.string)))
                    .text(),
                to);
            anyFinishes = anyFinishes || canFinish_[static_cast<std::size_t>(to)];
        }
        return anyFinishes;
    }

    // Whether it is "return -code return", with no other option.
    bool returnsFromCaller(std::size_t index) const {
        const LeafInstruction& each = leaf_->instructions[index];
        if (each.first != TCL_OK || each.second != 2 || index == 0) return false;
        const LeafInstruction& options = leaf_->instructions[index - 1];
        return options.op == Op::Push && textOf(code_.objArrayPtr[options.first]).empty();
    }

    // Those after INDEX are finished. One from which the end cannot be reached becomes Stop, to give up
    // early.
    void finish(std::size_t index) {
        LeafInstruction& each = leaf_->instructions[index];
        if (each.op == Op::Return && !returnsFromCaller(index)) each.op = Op::Stop;
        bool goesOn = each.op != Op::Stop && each.op != Op::Jump && canFinish_[index + 1];
        bool finishes = each.op == Op::Done || each.op == Op::Return || goesOn;
        if (each.op == Op::Jump || each.op == Op::JumpTrue || each.op == Op::JumpFalse) {
            each.first = target(index, each.first);
            finishes = finishes || canFinish_[static_cast<std::size_t>(each.first)];
        }
        if (each.op == Op::JumpTable) finishes = copyJumpTable(index) || finishes;
        if (each.op == Op::Push && finishes)
            each.literal = leaf_->literals.emplace_back(code_.objArrayPtr[each.first]);
        // "lassign" ends so, and Tcl does not make the range either.
        if (each.op == Op::ListRange && leaf_->instructions[index + 1].op == Op::Pop) each.op = Op::CheckList;
        if (each.op == Op::Push && leaf_->instructions[index + 1].op == Op::Pop)
            each = {Op::Jump, 0, static_cast<int>(index) + 2, 0, {}};
        if (!finishes) each.op = Op::Stop;
        canFinish_[index] = finishes;
    }

    const ByteCode& code_;
    std::shared_ptr<LeafCode> leaf_ = std::make_shared<LeafCode>();
    // From an offset in the bytecode to a position in the leaf code, and back.
    std::vector<int> positions_;
    std::vector<int> offsets_;
    std::vector<bool> canFinish_;
};

} // namespace

std::shared_ptr<LeafCode> translate(const Proc& proc, const ByteCode& code) {
    bool fits = static_cast<std::size_t>(proc.numCompiledLocals) <= LeafCall::mostLocals &&
                static_cast<std::size_t>(code.maxStackDepth) <= LeafCode::deepestStack / 2 &&
                static_cast<std::size_t>(code.numCodeBytes) <= longestCode;
    std::shared_ptr<LeafCode> leaf = fits ? Translator(code).translate() : nullptr;
    const CompiledLocal* parameter = proc.firstLocalPtr;
    for (Size i = 0; leaf && i < proc.numArgs; ++i, parameter = parameter->nextPtr) {
        leaf->isVariadic = parameter->flags & VAR_IS_ARGS;
        if (!leaf->isVariadic) leaf->defaults.emplace_back(parameter->defValuePtr);
    }
    return leaf;
}

} // namespace cloak::tcl::fast
