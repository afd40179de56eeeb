#include "features/save/saved_text.h"

#include "tcl/error.h"
#include "tcl/host.h"

#include <algorithm>
#include <charconv>

namespace cloak::save {
namespace {

using Code = std::uint32_t;

bool isBare(char c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
           std::string_view("_:.+-/").find(c) != std::string_view::npos;
}

// Takes one character off TEXT, which is in Tcl's own form. As in Tcl, a stray byte stands for itself.
Code takeCode(std::string_view& text) {
    auto byte = [&](std::size_t index) { return static_cast<Code>(static_cast<unsigned char>(text[index])); };
    std::size_t length = byte(0) < 0xC0 ? 1 : byte(0) < 0xE0 ? 2 : byte(0) < 0xF0 ? 3 : 4;
    Code code = length == 1 ? byte(0) : byte(0) & (0x7FU >> length);
    for (std::size_t i = 1; i < length; ++i) {
        code = i < text.size() && (byte(i) & 0xC0U) == 0x80 ? code << 6U | (byte(i) & 0x3FU) : ~0U;
        if (code == ~0U) break;
    }
    if (code > 0x10FFFF) {
        code = byte(0);
        length = 1;
    }
    text.remove_prefix(length);
    return code;
}

// Tcl 8.6 holds a character beyond the first plane as two.
Code takeCharacter(std::string_view& text) {
    Code code = takeCode(text);
    if (code >> 10U != 0xD800U >> 10U || text.empty() || !tcl::isTcl86()) return code;
    std::string_view rest = text;
    Code low = takeCode(rest);
    if (low >> 10U != 0xDC00U >> 10U) return code;
    text = rest;
    return 0x10000 + ((code & 0x3FFU) << 10U | (low & 0x3FFU));
}

void putCode(std::string& out, Code code) {
    if (code > 0 && code < 0x80) return out.push_back(static_cast<char>(code));
    unsigned following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    out += static_cast<char>((0xFF80U >> following & 0xFFU) | code >> 6 * following);
    while (following-- > 0) out += static_cast<char>(0x80U | (code >> 6 * following & 0x3FU));
}

void putCharacter(std::string& out, Code code) {
    if (code < 0x10000 || !tcl::isTcl86()) return putCode(out, code);
    putCode(out, 0xD800 + ((code - 0x10000) >> 10U));
    putCode(out, 0xDC00 + (code & 0x3FFU));
}

constexpr std::string_view escapeLetters = "\"\\nrt";
constexpr std::string_view escapeMeanings = "\"\\\n\r\t";

void putEscaped(std::string& out, std::string_view text) {
    while (!text.empty()) {
        Code code = takeCharacter(text);
        std::size_t known =
            code < 0x80 ? escapeMeanings.find(static_cast<char>(code)) : std::string_view::npos;
        if (known != std::string_view::npos) {
            out += {'\\', escapeLetters[known]};
        } else if (code >= ' ' && code < 0x7F) {
            out += static_cast<char>(code);
        } else {
            unsigned digits = code < 0x100 ? 2 : code < 0x10000 ? 4 : 8;
            out += {'\\', digits == 2 ? 'x' : digits == 4 ? 'u' : 'U'};
            while (digits-- > 0) out += "0123456789abcdef"[code >> 4 * digits & 0xFU];
        }
    }
}

// TEXT is what stands between "\<" and ">".
std::optional<Slot> slotIn(std::string_view text) {
    constexpr std::size_t mostQuoting = 1001;
    Slot::Of of = text.substr(0, 1) == "n" ? Slot::Of::Name : Slot::Of::Object;
    if (of == Slot::Of::Name) text.remove_prefix(1);
    std::size_t comma = text.find(',');
    std::optional<std::size_t> number = numberIn(text.substr(0, comma));
    std::optional<std::size_t> quoting =
        comma == std::string_view::npos ? 0 : numberIn(text.substr(comma + 1));
    if (!number || !quoting || *quoting > mostQuoting) return std::nullopt;
    return Slot{of, *number, static_cast<unsigned>(*quoting)};
}

void putSlot(std::string& out, const Slot& slot) {
    out.append(slot.of == Slot::Of::Name ? "\\<n" : "\\<").append(std::to_string(slot.number));
    if (slot.quoting > 0) out.append(",").append(std::to_string(slot.quoting));
    out += '>';
}

// LINE starts after the backslash.
bool takeEscape(std::string_view& line, SavedWord& word) {
    char letter = line.empty() ? '\0' : line.front();
    line.remove_prefix(line.empty() ? 0 : 1);
    if (std::size_t known = escapeLetters.find(letter); known != std::string_view::npos) {
        word.texts.back() += escapeMeanings[known];
        return true;
    }
    if (letter == '<') {
        std::size_t end = line.find('>');
        std::optional<Slot> slot = end == std::string_view::npos ? std::nullopt : slotIn(line.substr(0, end));
        if (!slot) return false;
        word.add(*slot);
        line.remove_prefix(end + 1);
        return true;
    }
    std::size_t digits = letter == 'x' ? 2 : letter == 'u' ? 4 : letter == 'U' ? 8 : 0;
    Code code = 0;
    if (digits == 0 || line.size() < digits) return false;
    if (std::from_chars(line.data(), line.data() + digits, code, 16).ptr != line.data() + digits ||
        code > 0x10FFFF)
        return false;
    putCharacter(word.texts.back(), code);
    line.remove_prefix(digits);
    return true;
}

// LINE starts after the opening quote.
Fault takeQuoted(std::string_view& line, SavedWord& word) {
    for (;;) {
        std::size_t stop = line.find_first_of("\"\\");
        if (stop == std::string_view::npos) return "a closing quote is missing";
        word.texts.back() += line.substr(0, stop);
        bool isEnd = line[stop] == '"';
        line.remove_prefix(stop + 1);
        if (isEnd) return {};
        std::string_view escape = line;
        if (!takeEscape(line, word)) return "\"\\" + abridged(escape, 9) + "\" does not start a valid escape";
    }
}

} // namespace

void writeWord(std::string& out, std::string_view text) {
    out += ' ';
    if (!text.empty() && std::all_of(text.begin(), text.end(), isBare)) {
        out += text;
        return;
    }
    out += '"';
    putEscaped(out, text);
    out += '"';
}

void writeWord(std::string& out, const SavedWord& word) {
    if (word.holes.empty()) return writeWord(out, word.texts.front());
    out += " \"";
    for (std::size_t i = 0; i < word.texts.size(); ++i) {
        putEscaped(out, word.texts[i]);
        if (i < word.holes.size()) putSlot(out, word.holes[i]);
    }
    out += '"';
}

unsigned versionOf(const SavedWord& word) {
    auto isNewer = [](const Slot& slot) { return slot.of == Slot::Of::Name || slot.quoting > 0; };
    return std::any_of(word.holes.begin(), word.holes.end(), isNewer) ? 2 : 1;
}

Fault readWords(std::string_view line, std::vector<SavedWord>& words) {
    for (;;) {
        line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
        if (line.empty()) return {};
        SavedWord& word = words.emplace_back();
        bool isQuoted = line.front() == '"';
        if (isQuoted) {
            line.remove_prefix(1);
            if (Fault fault = takeQuoted(line, word)) return fault;
        } else {
            word.texts.back().assign(line.begin(), std::find_if_not(line.begin(), line.end(), isBare));
            line.remove_prefix(word.texts.back().size());
        }
        if (line.empty() || line.front() == ' ' || line.front() == '\t') continue;
        if (isQuoted) return "a space must follow a closing quote";
        return "the word with \"" + abridged(line, 9) + "\" in it must be in double quotes";
    }
}

std::string quoted(std::string_view text, Quoting quoting) {
    constexpr std::string_view spaces = "\f\n\r\t\v";
    std::string out;
    for (char c : text) {
        std::size_t space = spaces.find(c);
        if (space != std::string_view::npos) {
            out += {'\\', "fnrtv"[space]};
        } else if (std::string_view("[]$; \\\"{}").find(c) == std::string_view::npos) {
            out += c;
        } else if (quoting == Quoting::AsTcl) {
            out += {'\\', c};
        } else {
            constexpr const char* digits = "0123456789abcdef";
            out += {'\\', 'x', digits[c / 16], digits[c % 16]};
        }
    }
    return out;
}

void putName(std::string& out, std::string_view name, unsigned quoting) {
    constexpr unsigned mostAsTcl = 4;
    std::string text(name);
    for (unsigned level = 0; level < quoting; ++level)
        text = quoted(text, quoting > mostAsTcl ? Quoting::ByCodes : Quoting::AsTcl);
    out += text;
}

std::optional<std::size_t> numberIn(std::string_view word) {
    std::size_t number = 0;
    auto [end, fault] = std::from_chars(word.data(), word.data() + word.size(), number);
    return fault == std::errc() && end == word.data() + word.size() && number > 0 ? std::optional(number)
                                                                                  : std::nullopt;
}

} // namespace cloak::save
