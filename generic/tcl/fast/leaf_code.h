// Bytecode as trials read it: the instructions that they know, under one numbering for all versions of Tcl,
// with their operands decoded. Any other instruction, and any jump backwards, is Stop, so every trial ends.
#pragma once

#include "tcl/internals.h"
#include "tcl/trial.h"

#include <string_view>
#include <unordered_map>
#include <vector>

namespace cloak::tcl::fast {

enum class Op : std::uint8_t {
    Stop,
    Done,
    Return,
    Jump,
    JumpTrue,
    JumpFalse,
    JumpTable,
    Push,
    Pop,
    Dup,
    Over,
    Reverse,
    Load,
    Store,
    Exists,
    Unset,
    Incr,
    IncrBy,
    Append,
    Lappend,
    LappendList,
    DictSet,
    LoadElement,
    StoreElement,
    ElementExists,
    IncrElement,
    IncrElementBy,
    LoadNamed,
    Variable,
    LinkInNamespace,
    Invoke,
    ExpandStart,
    Expand,
    InvokeExpanded,
    // Those from here on are functions of the values on the stack.
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Equal,
    Unequal,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    Negate,
    Not,
    ToNumber,
    NumberType,
    TextEqual,
    TextUnequal,
    TextCompare,
    TextLength,
    TextIsEmpty,
    TextMatch,
    TextFind,
    TextIndex,
    TextRange,
    TextRangeAt,
    Concatenate,
    MakeList,
    ListLength,
    ListIndex,
    ListIndexAt,
    ListIndexDeep,
    ListRange,
    ListReplace,
    CheckList,
    DictGet,
    DictExists,
    CurrentNamespace,
};

struct LeafInstruction {
    Op op;
    // For a function of the values on the stack: how many it takes.
    std::uint8_t operands;
    // A jump's first operand is the position of its target.
    int first;
    int second;
    // For Push, its value. For a call, the C procedure that was last found to be a pure function.
    union {
        Tcl_Obj* literal;
        CommandProc* pure;
    };
};

struct LeafCode {
    static constexpr std::size_t deepestStack = 48;

    std::vector<LeafInstruction> instructions;
    std::vector<Value> literals;
    std::vector<std::unordered_map<std::string_view, int>> jumpTables;
    // For each parameter but a last "args": its default, or null.
    std::vector<Value> defaults;
    bool isVariadic = false;
    // Its result, if it does nothing else.
    Tcl_Obj* constant = nullptr;
};

// Null if no way through CODE leads to its end.
std::shared_ptr<LeafCode> translate(const Proc& proc, const ByteCode& code);

} // namespace cloak::tcl::fast
