// The words of a command, as far as they can be known without running anything. Every view is a part of the
// body that is being read, so its address says where it stands.
#pragma once

#include "tcl/parsing.h"

#include <functional>

namespace cloak::check {

// How deep scripts are followed into each other.
inline constexpr std::size_t deepest = 250;

// The names that a word with substitutions could come to.
struct Pattern {
    bool matches(std::string_view name) const;

    std::string_view prefix;
    std::string_view suffix;
};

class Word {
public:
    explicit Word(const Tcl_Token* token) : token_(token) {}

    std::string_view source() const { return tcl::textOf(*token_); }
    bool isExpanded() const { return token_->type == TCL_TOKEN_EXPAND_WORD; }

    std::optional<std::string_view> literal() const;
    bool is(std::string_view text) const { return literal() == text; }
    // Whether it is TEXT, or the first LEAST or more of its characters.
    bool abbreviates(std::string_view text, std::size_t least) const;

    // Each is set if the word is that one substitution and nothing else: $name, or [script].
    std::optional<std::string_view> variable() const;
    std::optional<std::string_view> script() const;

    Pattern pattern() const;
    // The pieces of text that lie between its substitutions.
    std::vector<std::string_view> texts() const;

private:
    const Tcl_Token* token_;
};

using Words = std::vector<Word>;

Words wordsOf(const tcl::Parsed& command);
Words wordsFrom(const Words& words, std::size_t first);

// The runs of letters, digits and underscores in TEXT.
void forEachName(std::string_view text, const std::function<void(std::string_view)>& visit);
bool isPlainName(std::string_view text);

// NAME without its qualifiers.
std::string_view tailOf(std::string_view name);

} // namespace cloak::check
