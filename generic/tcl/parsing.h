// Scripts, expressions and lists as Tcl's parser sees them. Every text must outlast what is parsed from it.
#pragma once

#include "tcl/api.h"

#include <optional>
#include <string>
#include <vector>

namespace cloak::tcl {

enum class Syntax { Script, Expression };

// The first command of a script, or a whole expression.
class Parsed {
public:
    // INTERP, if given, is told why TEXT is not valid.
    explicit Parsed(std::string_view text, Syntax syntax = Syntax::Script, Tcl_Interp* interp = nullptr);
    Parsed(const Parsed&) = delete;
    Parsed& operator=(const Parsed&) = delete;
    ~Parsed();

    bool isValid() const { return isValid_; }

    // The rest is for a valid text. Each token is followed by those of its parts.
    const Tcl_Token* begin() const { return parse_.tokenPtr; }
    const Tcl_Token* end() const { return parse_.tokenPtr + parse_.numTokens; }

    // These two are for a command.
    std::vector<const Tcl_Token*> words() const;
    std::string_view rest() const;

private:
    Tcl_Parse parse_{};
    std::string_view text_;
    bool isValid_;
};

inline std::string_view textOf(const Tcl_Token& token) {
    return {token.start, static_cast<std::size_t>(token.size)};
}
using cloak::textOf;

// The value of WORD, if it has no substitutions.
inline std::optional<std::string_view> literalOf(const Tcl_Token* word) {
    return word->type == TCL_TOKEN_SIMPLE_WORD ? std::optional(textOf(word[1])) : std::nullopt;
}

// An element of a list's text.
struct Element {
    // Without any braces or quotes around it.
    std::string_view text;
    // Whether it has backslashes that stand for something else.
    bool isEscaped;
};

// Nullopt if TEXT is not a list.
std::optional<std::vector<Element>> elementsOf(std::string_view text);
std::string unescaped(std::string_view text);

// Whether substitutions in TEXT lie inside each other more than LIMIT deep. Tcl's parser follows them on the
// C stack, with no limit of its own.
bool nestsBeyond(std::string_view text, Syntax syntax, std::size_t limit);

} // namespace cloak::tcl
