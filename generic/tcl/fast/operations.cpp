#include "tcl/fast/operations.h"

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <limits>

namespace cloak::tcl::fast {
namespace {

const Tcl_ObjType* integerType;
const Tcl_ObjType* realType;
const Tcl_ObjType* listType;
const Tcl_ObjType* dictType;

constexpr Tcl_WideInt largest = std::numeric_limits<Tcl_WideInt>::max();
constexpr Tcl_WideInt smallest = std::numeric_limits<Tcl_WideInt>::min();

auto& storedInteger(Tcl_Obj* value) {
#if TCL_MAJOR_VERSION < 9
    return value->internalRep.longValue;
#else
    return value->internalRep.wideValue;
#endif
}

struct Number {
    enum class Kind : std::uint8_t { Integer, Real, None, Unknown };

    bool isKnown() const { return kind <= Kind::Real; }
    // Whether it is the same number as a double.
    bool isExactlyReal() const {
        return kind == Kind::Real || (integer < (Tcl_WideInt{1} << 53) && integer > -(Tcl_WideInt{1} << 53));
    }
    double asReal() const { return kind == Kind::Real ? real : static_cast<double>(integer); }

    Kind kind;
    Tcl_WideInt integer = 0;
    double real = 0;
};

Number storedNumber(Tcl_Obj* value) {
    if (value->typePtr == integerType) return {Number::Kind::Integer, storedInteger(value)};
    if (value->typePtr == realType && std::isfinite(value->internalRep.doubleValue))
        return {Number::Kind::Real, 0, value->internalRep.doubleValue};
    return {Number::Kind::Unknown};
}

Number numberOf(Tcl_Obj* value) {
    if (value->typePtr == integerType || value->typePtr == realType || !value->bytes)
        return storedNumber(value);
    double ignored = 0;
    bool isNumber = value->length > 0 && Tcl_GetDoubleFromObj(nullptr, value, &ignored) == TCL_OK;
    // NaN is refused, and yet gets the type.
    return isNumber || value->typePtr == realType ? storedNumber(value) : Number{Number::Kind::None};
}

Tcl_Obj* realResult(double real) { return std::isfinite(real) ? Tcl_NewDoubleObj(real) : nullptr; }

bool isNarrow(Tcl_WideInt integer) { return integer <= INT_MAX && integer >= -INT_MAX; }

using Integer = std::optional<Tcl_WideInt>;

Integer power(Tcl_WideInt base, Tcl_WideInt exponent) {
    if (exponent < 0 || exponent > 62 || !isNarrow(base)) return std::nullopt;
    Tcl_WideInt result = 1;
    for (; exponent > 0; --exponent) {
        if (!isNarrow(result)) return std::nullopt;
        result *= base;
    }
    return result;
}

Integer integerArithmetic(Op op, Tcl_WideInt one, Tcl_WideInt other) {
    if (one == smallest || other == smallest) return std::nullopt;
    switch (op) {
    case Op::Add: return sumOf(one, other);
    case Op::Subtract: return sumOf(one, -other);
    case Op::Multiply: return isNarrow(one) && isNarrow(other) ? Integer(one * other) : std::nullopt;
    case Op::Divide:
    case Op::Modulo: {
        if (other == 0) return std::nullopt;
        Tcl_WideInt rest = one % other;
        bool roundsDown = rest != 0 && (rest < 0) != (other < 0);
        return op == Op::Divide ? one / other - (roundsDown ? 1 : 0) : rest + (roundsDown ? other : 0);
    }
    case Op::Power: return power(one, other);
    case Op::BitAnd: return one & other;
    case Op::BitOr: return one | other;
    case Op::BitXor: return one ^ other;
    case Op::ShiftLeft:
        return one >= 0 && isNarrow(one) && other >= 0 && other < 32 ? Integer(one << other) : std::nullopt;
    case Op::ShiftRight: return one >= 0 && other >= 0 && other < 63 ? Integer(one >> other) : std::nullopt;
    default: return std::nullopt;
    }
}

// Not finite if the trial must give up.
double realArithmetic(Op op, double one, double other) {
    constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
    switch (op) {
    case Op::Add: return one + other;
    case Op::Subtract: return one - other;
    case Op::Multiply: return one * other;
    case Op::Divide: return other == 0 ? unknown : one / other;
    case Op::Power: return std::pow(one, other);
    default: return unknown;
    }
}

// The one of them, if either, that is a bare number of TYPE which only the stack holds, and so can take the
// result.
Tcl_Obj* spareOf(const Tcl_ObjType* type, Tcl_Obj* left, Tcl_Obj* right) {
    auto isSpare = [type](const Tcl_Obj* value) {
        return value->refCount == 1 && value->typePtr == type && !value->bytes;
    };
    return isSpare(left) ? left : isSpare(right) ? right : nullptr;
}

// For some operands, such as a power of 1, Tcl gives back an operand itself, with whatever spelling that has.
Tcl_Obj* arithmetic(Op op, Tcl_Obj* left, Tcl_Obj* right) {
    bool areIntegers = left->typePtr == integerType && right->typePtr == integerType;
    Number one = areIntegers ? storedNumber(left) : numberOf(left);
    Number other = areIntegers ? storedNumber(right) : numberOf(right);
    if (!one.isKnown() || !other.isKnown() ||
        (op == Op::Power && other.kind == Number::Kind::Integer && other.integer == 1))
        return nullptr;
    if (one.kind == Number::Kind::Integer && other.kind == Number::Kind::Integer) {
        Integer result = integerArithmetic(op, one.integer, other.integer);
        Tcl_Obj* spare = result && isNarrow(*result) ? spareOf(integerType, left, right) : nullptr;
        if (!spare) return result ? Tcl_NewWideIntObj(*result) : nullptr;
        storedInteger(spare) = static_cast<int>(*result);
        return spare;
    }
    if (!one.isExactlyReal() || !other.isExactlyReal()) return nullptr;
    double result = realArithmetic(op, one.asReal(), other.asReal());
    Tcl_Obj* spare = std::isfinite(result) ? spareOf(realType, left, right) : nullptr;
    if (!spare) return realResult(result);
    spare->internalRep.doubleValue = result;
    return spare;
}

std::optional<bool> isEmpty(Tcl_Obj* value) {
    if (value->bytes) return value->length == 0;
    if (value->typePtr == integerType || value->typePtr == realType) return false;
    std::optional<Args> items = value->typePtr == listType ? elementsOf(value) : std::nullopt;
    return items ? std::optional(items->empty()) : std::nullopt;
}

// Below, at or above zero. Beyond ASCII, the order of the bytes is not always that of the characters.
std::optional<int> compareTexts(Tcl_Obj* left, Tcl_Obj* right) {
    if (!hasShortText(left) || !hasShortText(right)) {
        std::optional<bool> one = isEmpty(left);
        std::optional<bool> other = isEmpty(right);
        return one && other && (*one || *other)
                   ? std::optional(static_cast<int>(*other) - static_cast<int>(*one))
                   : std::nullopt;
    }
    std::string_view one = textOf(left);
    std::string_view other = textOf(right);
    auto [here, there] = std::mismatch(one.begin(), one.end(), other.begin(), other.end());
    int first = here == one.end() ? -1 : static_cast<unsigned char>(*here);
    int second = there == other.end() ? -1 : static_cast<unsigned char>(*there);
    if (first > 127 && second > 127) return std::nullopt;
    // A NUL is spelt with two high bytes.
    if (first == 0xC0 || second == 0xC0 || first == 0 || second == 0) return std::nullopt;
    return first - second;
}

std::optional<int> compareValues(Tcl_Obj* left, Tcl_Obj* right) {
    if (left->typePtr == integerType && right->typePtr == integerType)
        return static_cast<int>(storedInteger(left) > storedInteger(right)) -
               static_cast<int>(storedInteger(left) < storedInteger(right));
    Number one = numberOf(left);
    Number other = one.kind == Number::Kind::None ? one : numberOf(right);
    if (other.kind == Number::Kind::None) return compareTexts(left, right);
    if (!one.isKnown() || !other.isKnown() || !one.isExactlyReal() || !other.isExactlyReal())
        return std::nullopt;
    return static_cast<int>(one.asReal() > other.asReal()) - static_cast<int>(one.asReal() < other.asReal());
}

Tcl_Obj* comparison(Trial& trial, Op op, std::optional<int> order) {
    if (!order) return nullptr;
    switch (op) {
    case Op::Equal:
    case Op::TextEqual: return trial.truth(*order == 0);
    case Op::Unequal:
    case Op::TextUnequal: return trial.truth(*order != 0);
    case Op::Less: return trial.truth(*order < 0);
    case Op::Greater: return trial.truth(*order > 0);
    case Op::LessOrEqual: return trial.truth(*order <= 0);
    case Op::GreaterOrEqual: return trial.truth(*order >= 0);
    default: return *order < 0 ? Tcl_NewWideIntObj(-1) : trial.truth(*order > 0);
    }
}

Tcl_Obj* ofOneNumber(Op op, Tcl_Obj* value) {
    Number number = numberOf(value);
    bool isInteger = number.kind == Number::Kind::Integer;
    if (number.kind == Number::Kind::None && op != Op::Negate)
        return op == Op::ToNumber ? value : Tcl_NewWideIntObj(0);
    if (!number.isKnown() || number.integer == smallest) return nullptr;
    if (op == Op::Negate) return isInteger ? Tcl_NewWideIntObj(-number.integer) : realResult(-number.real);
    if (op == Op::ToNumber && !value->bytes) return value;
    if (op == Op::ToNumber) return isInteger ? Tcl_NewWideIntObj(number.integer) : realResult(number.real);
#if TCL_MAJOR_VERSION < 9
    constexpr int integerCode = TCL_NUMBER_LONG;
#else
    constexpr int integerCode = TCL_NUMBER_INT;
#endif
    return isInteger && !isNarrow(number.integer)
               ? nullptr
               : Tcl_NewWideIntObj(isInteger ? integerCode : TCL_NUMBER_DOUBLE);
}

// An index that was known to the compiler: -1 is before the first, -2 the last, and so on down.
Tcl_WideInt decoded(int index, Size length) { return index <= -2 ? Tcl_WideInt{index} + 1 + length : index; }

bool isEnd(Tcl_Obj* index) { return index->bytes && textOf(index) == "end"; }

std::optional<Tcl_WideInt> indexOf(Tcl_Obj* index, Size last) {
    if (isEnd(index)) return last;
    std::optional<Tcl_WideInt> integer = integerOf(index);
    return integer && isNarrow(*integer) ? integer : std::nullopt;
}

Tcl_Obj* elementAt(Trial& trial, Args items, Tcl_WideInt index) {
    return index >= 0 && index < items.size() ? items[static_cast<Size>(index)] : trial.state.emptyObjPtr;
}

// All the indices are read first. One may be the list itself, or a list on the way, and reading it as a
// number frees its elements.
Tcl_Obj* elementWithin(Trial& trial, Tcl_Obj* list, Args indices) {
    int encoded[LeafCode::deepestStack];
    for (Size i = 0; i < indices.size(); ++i) {
        std::optional<Tcl_WideInt> index = indexOf(indices[i], 0);
        if (!index) return nullptr;
        encoded[i] = isEnd(indices[i]) ? -2 : static_cast<int>(std::max<Tcl_WideInt>(*index, -1));
    }
    for (Size i = 0; i < indices.size(); ++i) {
        std::optional<Args> items = elementsOf(list);
        if (!items) return nullptr;
        list = elementAt(trial, *items, decoded(encoded[i], items->size()));
    }
    return list;
}

// On Tcl 8, "lreplace $list end end" is a range.
Tcl_Obj* range(Trial& trial, Tcl_Obj* list, int from, int to) {
    std::optional<Args> items = elementsOf(list);
    if (!items) return nullptr;
    auto first = static_cast<Size>(std::clamp<Tcl_WideInt>(decoded(from, items->size()), 0, items->size()));
    auto end =
        static_cast<Size>(std::clamp<Tcl_WideInt>(decoded(to, items->size()) + 1, first, items->size()));
    if (first == 0 && end + 1 == items->size() && end > 0)
        return trial.replace(list, items->size(), end, 1, {});
    constexpr Size longest = 64;
    return end - first > longest ? nullptr : Tcl_NewListObj(end - first, items->begin() + first);
}

// The flags are: 1, "end" is the last element and not the place after it; 2, there is no second index.
Tcl_Obj* replace(Trial& trial, Args operands, int flags) {
    bool inserts = (static_cast<unsigned>(flags) & 2U) != 0;
    std::optional<Args> items = flags < 4 ? elementsOf(operands[0]) : std::nullopt;
    if (!items || operands[1] == operands[0] || (!inserts && operands[2] == operands[0])) return nullptr;
    Size length = items->size();
    Size last = length - static_cast<Size>(static_cast<unsigned>(flags) & 1U);
    std::optional<Tcl_WideInt> from = indexOf(operands[1], last);
    std::optional<Tcl_WideInt> to = inserts ? -1 : indexOf(operands[2], last);
    if (!from || !to) return nullptr;
    auto first = static_cast<Size>(std::clamp<Tcl_WideInt>(*from, 0, length));
    auto end = static_cast<Size>(std::clamp<Tcl_WideInt>(*to + 1, first, length));
    Args added = operands.from(inserts ? 2 : 3);
    return end == first && added.empty() ? nullptr
                                         : trial.replace(operands[0], length, first, end - first, added);
}

Tcl_Obj* lookUp(Trial& trial, Op op, Tcl_Obj* dict, Args keys) {
    for (Tcl_Obj* key : keys) {
        if ((dict->typePtr != dictType && !dict->bytes) ||
            Tcl_DictObjGet(nullptr, dict, key, &dict) != TCL_OK)
            return nullptr;
        if (!dict) return op == Op::DictExists ? trial.truth(false) : nullptr;
    }
    return op == Op::DictExists ? trial.truth(true) : dict;
}

bool isAscii(Tcl_Obj* value) {
    constexpr std::size_t longest = 200;
    std::string_view text = hasShortText(value) ? textOf(value) : "\x80";
    return text.size() <= longest && std::all_of(text.begin(), text.end(), [](char c) {
               return c > 0 && static_cast<unsigned char>(c) < 128;
           });
}

// Beyond ASCII, Tcl 8 may count half a character.
Tcl_Obj* textRange(Trial& trial, Tcl_Obj* text, std::optional<Tcl_WideInt> from,
                   std::optional<Tcl_WideInt> to) {
    if (!from || !to) return nullptr;
    Tcl_WideInt first = std::max<Tcl_WideInt>(*from, 0);
    Tcl_WideInt last = std::min<Tcl_WideInt>(*to, Tcl_GetCharLength(text) - 1);
    if (first > last) return trial.state.emptyObjPtr;
    Tcl_Obj* part = Tcl_GetRange(text, static_cast<Size>(first), static_cast<Size>(last));
    textOf(part);
    if (isAscii(part)) return part;
    Value discarded = part;
    return nullptr;
}

Tcl_Obj* ofText(Trial& trial, const LeafInstruction& instruction, Args operands) {
    Size length = Tcl_GetCharLength(operands[0]);
    if (instruction.op == Op::TextLength) return Tcl_NewWideIntObj(length);
    if (instruction.op == Op::TextRangeAt)
        return textRange(trial, operands[0], decoded(instruction.first, length),
                         decoded(instruction.second, length));
    return textRange(trial, operands[0], indexOf(operands[1], length - 1),
                     indexOf(operands.back(), length - 1));
}

} // namespace

bool hasShortText(Tcl_Obj* value) {
    return value->bytes || value->typePtr == integerType || value->typePtr == realType;
}

std::optional<bool> truthOf(Tcl_Obj* value) {
    if (value->typePtr == integerType) return storedInteger(value) != 0;
    int isTrue = 0;
    return hasShortText(value) && Tcl_GetBooleanFromObj(nullptr, value, &isTrue) == TCL_OK
               ? std::optional(isTrue != 0)
               : std::nullopt;
}

std::optional<Args> elementsOf(Tcl_Obj* list) {
    Size count = 0;
    Tcl_Obj** items = nullptr;
    // Tcl 9 lets other types answer as lists without becoming one.
    bool isPlain = list->typePtr == listType ||
                   (!list->typePtr || list->typePtr == integerType || list->typePtr == realType ||
                    list->typePtr->name == std::string_view("string"));
    return isPlain && Tcl_ListObjGetElements(nullptr, list, &count, &items) == TCL_OK
               ? std::optional(Args(items, count))
               : std::nullopt;
}

std::optional<Tcl_WideInt> integerOf(Tcl_Obj* value) {
    Number number = numberOf(value);
    return number.kind == Number::Kind::Integer ? std::optional(number.integer) : std::nullopt;
}

std::optional<Tcl_WideInt> sumOf(Tcl_WideInt one, Tcl_WideInt other) {
    bool fits = other >= 0 ? one <= largest - other : one >= smallest - other;
    return fits ? std::optional(one + other) : std::nullopt;
}

// Tcl appends to a long first part in place, where it can.
Tcl_Obj* concatenate(Args parts) {
    constexpr std::size_t longest = 1000;
    std::size_t length = 0;
    for (Tcl_Obj* part : parts) {
        if (!hasShortText(part) || (length += textOf(part).size()) > longest) return nullptr;
    }
    std::array<char, longest> whole;
    char* end = whole.data();
    for (Tcl_Obj* part : parts) end += textOf(part).copy(end, longest);
    return Tcl_NewStringObj(whole.data(), static_cast<Size>(length));
}

Tcl_Obj* operate(Trial& trial, const LeafInstruction& instruction, Args operands) {
    const Op op = instruction.op;
    if (op <= Op::ShiftRight) return arithmetic(op, operands[0], operands[1]);
    if (op <= Op::GreaterOrEqual) return comparison(trial, op, compareValues(operands[0], operands[1]));
    switch (op) {
    case Op::Negate:
    case Op::ToNumber:
    case Op::NumberType: return ofOneNumber(op, operands[0]);
    case Op::Not:
    case Op::TextIsEmpty: {
        std::optional<bool> answer = op == Op::Not ? truthOf(operands[0]) : isEmpty(operands[0]);
        return answer ? trial.truth(*answer != (op == Op::Not)) : nullptr;
    }
    case Op::TextEqual:
    case Op::TextUnequal:
    case Op::TextCompare: return comparison(trial, op, compareTexts(operands[0], operands[1]));
    case Op::TextLength:
    case Op::TextIndex:
    case Op::TextRange:
    case Op::TextRangeAt: return ofText(trial, instruction, operands);
    case Op::TextFind: {
        if (!isAscii(operands[0]) || !isAscii(operands[1]) || textOf(operands[0]).empty()) return nullptr;
        std::size_t at = textOf(operands[1]).find(textOf(operands[0]));
        return Tcl_NewWideIntObj(at == std::string_view::npos ? -1 : static_cast<Tcl_WideInt>(at));
    }
    case Op::TextMatch:
        if (!isAscii(operands[0]) || !isAscii(operands[1]) ||
            textOf(operands[0]).find_first_of("[\\") != std::string_view::npos)
            return nullptr;
        return trial.truth(Tcl_StringCaseMatch(textOf(operands[1]).data(), textOf(operands[0]).data(),
                                               instruction.first) != 0);
    case Op::Concatenate: return concatenate(operands);
    case Op::MakeList: return Tcl_NewListObj(operands.size(), operands.begin());
    case Op::ListLength:
    case Op::ListIndexAt:
    case Op::CheckList: {
        std::optional<Args> items = elementsOf(operands[0]);
        if (!items || op == Op::CheckList) return items ? operands[0] : nullptr;
        return op == Op::ListLength ? Tcl_NewWideIntObj(items->size())
                                    : elementAt(trial, *items, decoded(instruction.first, items->size()));
    }
    case Op::ListIndex:
    case Op::ListIndexDeep: return elementWithin(trial, operands[0], operands.from(1));
    case Op::ListRange: return range(trial, operands[0], instruction.first, instruction.second);
    case Op::ListReplace: return replace(trial, operands, instruction.second);
    case Op::DictGet:
    case Op::DictExists: return lookUp(trial, op, operands[0], operands.from(1));
    case Op::CurrentNamespace: return Tcl_NewStringObj(trial.state.varFramePtr->nsPtr->fullName, -1);
    default: return nullptr;
    }
}

bool probeValues() {
    Value integer = Tcl_NewWideIntObj(-7);
    Value real = Tcl_NewDoubleObj(0.5);
    integerType = integer.get()->typePtr;
    realType = real.get()->typePtr;
    listType = List{integer}.value().get()->typePtr;
    dictType = Value(Tcl_NewDictObj()).get()->typePtr;
    return integerType && realType && listType && dictType && storedInteger(integer) == -7 &&
           real.get()->internalRep.doubleValue == 0.5;
}

} // namespace cloak::tcl::fast
