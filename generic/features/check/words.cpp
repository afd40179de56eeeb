#include "features/check/words.h"

#include <algorithm>
#include <cctype>

namespace cloak::check {
namespace {

bool isNameCharacter(char c) {
    auto byte = static_cast<unsigned char>(c);
    return std::isalnum(byte) || c == '_' || byte > 127;
}

const Tcl_Token* after(const Tcl_Token* token) { return token + token->numComponents + 1; }

} // namespace

bool Pattern::matches(std::string_view name) const {
    return name.size() >= prefix.size() + suffix.size() && name.substr(0, prefix.size()) == prefix &&
           name.substr(name.size() - suffix.size()) == suffix;
}

std::optional<std::string_view> Word::literal() const {
    if (token_->type != TCL_TOKEN_WORD || source().front() != '{') return tcl::literalOf(token_);
    // It has a backslash before a newline, which means the same to whatever parses it next.
    return source().substr(1, source().size() - 2);
}

bool Word::abbreviates(std::string_view text, std::size_t least) const {
    std::optional<std::string_view> own = literal();
    return own && cloak::abbreviates(*own, text, least);
}

std::optional<std::string_view> Word::variable() const {
    bool isOne =
        token_->type == TCL_TOKEN_WORD && token_->numComponents == 2 && token_[1].type == TCL_TOKEN_VARIABLE;
    return isOne ? std::optional(tcl::textOf(token_[2])) : std::nullopt;
}

std::optional<std::string_view> Word::script() const {
    if (token_->type != TCL_TOKEN_WORD || token_->numComponents != 1 || token_[1].type != TCL_TOKEN_COMMAND)
        return std::nullopt;
    std::string_view whole = tcl::textOf(token_[1]);
    return whole.substr(1, whole.size() - 2);
}

Pattern Word::pattern() const {
    if (isExpanded() || token_->numComponents == 0) return {};
    const Tcl_Token* last = token_ + 1;
    while (after(last) != after(token_)) last = after(last);
    auto textAt = [](const Tcl_Token* part) {
        return part->type == TCL_TOKEN_TEXT ? tcl::textOf(*part) : std::string_view();
    };
    return {textAt(token_ + 1), last == token_ + 1 ? std::string_view() : textAt(last)};
}

std::vector<std::string_view> Word::texts() const {
    std::vector<std::string_view> pieces;
    for (const Tcl_Token* part = token_ + 1; part != after(token_); part = after(part)) {
        if (part->type == TCL_TOKEN_TEXT) pieces.push_back(tcl::textOf(*part));
    }
    return pieces;
}

Words wordsOf(const tcl::Parsed& command) {
    std::vector<const Tcl_Token*> tokens = command.words();
    return Words(tokens.begin(), tokens.end());
}

Words wordsFrom(const Words& words, std::size_t first) {
    return {words.begin() + static_cast<std::ptrdiff_t>(std::min(first, words.size())), words.end()};
}

void forEachName(std::string_view text, const std::function<void(std::string_view)>& visit) {
    for (std::size_t at = 0; at < text.size(); ++at) {
        std::size_t first = at;
        while (at < text.size() && isNameCharacter(text[at])) ++at;
        if (at > first) visit(text.substr(first, at - first));
    }
}

bool isPlainName(std::string_view text) {
    return !text.empty() && std::all_of(text.begin(), text.end(), isNameCharacter);
}

std::string_view tailOf(std::string_view name) {
    std::size_t separator = name.rfind("::");
    return separator == std::string_view::npos ? name : name.substr(separator + 2);
}

} // namespace cloak::check
