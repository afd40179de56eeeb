// The words of the stored format, which cloak_save(n) documents. A text is ASCII, so that it survives any
// channel, and has no nesting, so that reading it is one pass with no recursion.
#pragma once

#include "tcl/value.h"

#include <vector>

namespace cloak::save {

constexpr std::string_view formatName = "cloak-state";
constexpr unsigned formatVersion = 1;

// Text with the names of objects cut out of it: texts[0], objects[0], texts[1] and so on.
template <class Reference>
struct Template {
    std::vector<std::string> texts{""};
    std::vector<Reference> objects;

    void add(Reference object) {
        objects.push_back(object);
        texts.emplace_back();
    }
};

// Objects are numbered from 1.
using SavedWord = Template<std::size_t>;

// Each puts a space before the word.
void writeWord(std::string& out, std::string_view text);
void writeWord(std::string& out, const SavedWord& word);

// Nullopt if LINE is malformed.
std::optional<std::vector<SavedWord>> readWords(std::string_view line);

// Nullopt unless WORD is a number from 1 up.
std::optional<std::size_t> numberIn(std::string_view word);

} // namespace cloak::save
