// The first command of a script, as Tcl's parser sees it.
#pragma once

#include "tcl/api.h"

#include <optional>
#include <vector>

namespace cloak::tcl {

class ParsedCommand {
public:
    // SCRIPT must outlast this.
    explicit ParsedCommand(std::string_view script)
        : script_(script), isValid_(Tcl_ParseCommand(nullptr, script.data(), static_cast<Size>(script.size()),
                                                     0, &parse_) == TCL_OK) {}
    ParsedCommand(const ParsedCommand&) = delete;
    ParsedCommand& operator=(const ParsedCommand&) = delete;
    ~ParsedCommand() {
        if (isValid_) Tcl_FreeParse(&parse_);
    }

    bool isValid() const { return isValid_; }

    // The rest is for a valid command. Each word's token is followed by those of its parts.
    const Tcl_Token* begin() const { return parse_.tokenPtr; }
    const Tcl_Token* end() const { return parse_.tokenPtr + parse_.numTokens; }

    std::vector<const Tcl_Token*> words() const {
        std::vector<const Tcl_Token*> all;
        for (const Tcl_Token* word = begin(); word != end(); word += word->numComponents + 1)
            all.push_back(word);
        return all;
    }

    std::string_view rest() const {
        return script_.substr(
            static_cast<std::size_t>(parse_.commandStart + parse_.commandSize - script_.data()));
    }

private:
    Tcl_Parse parse_;
    std::string_view script_;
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

} // namespace cloak::tcl
