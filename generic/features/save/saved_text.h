// The words of the stored format, which cloak_save(n) documents. A text is ASCII, so that it survives any
// channel, and has no nesting, so that reading it is one pass with no recursion.
#pragma once

#include "tcl/value.h"

#include <vector>

namespace cloak::save {

constexpr std::string_view formatName = "cloak-state";
constexpr unsigned latestVersion = 2;

// The words for Scope::Level.
constexpr const char* scopeLevels[] = {"instances", "class", "own"};

// Text with names cut out of it: texts[0], holes[0], texts[1] and so on.
template <class Hole>
struct Template {
    std::vector<std::string> texts{""};
    std::vector<Hole> holes;

    void add(Hole hole) {
        holes.push_back(std::move(hole));
        texts.emplace_back();
    }
};

// Where the name of one of the text's objects goes, or one of its names. Both are numbered from 1.
struct Slot {
    enum class Of : std::uint8_t { Object, Name };

    Of of;
    std::size_t number;
    // How many of the list elements around it are not in braces. The new name may have spaces where the old
    // one had none, and must then be quoted once for each.
    unsigned quoting;
};

using SavedWord = Template<Slot>;

// The first version of the format that can express WORD.
unsigned versionOf(const SavedWord& word);

// Each puts a space before the word.
void writeWord(std::string& out, std::string_view text);
void writeWord(std::string& out, const SavedWord& word);

// What is wrong with a line, if anything is.
using Fault = std::optional<std::string>;

Fault readWords(std::string_view line, std::vector<SavedWord>& words);

// Tcl's way of quoting a list element without braces doubles the backslashes at each level. Codes do not.
enum class Quoting : bool { AsTcl, ByCodes };
std::string quoted(std::string_view text, Quoting quoting);

// Appends NAME, quoted as a slot asks.
void putName(std::string& out, std::string_view name, unsigned quoting);

// Whether C is a letter, a digit, an underscore or part of a character beyond ASCII.
inline bool isInName(char c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
           static_cast<unsigned char>(c) >= 0x80;
}

// Nullopt unless WORD is a number from 1 up.
std::optional<std::size_t> numberIn(std::string_view word);

} // namespace cloak::save
