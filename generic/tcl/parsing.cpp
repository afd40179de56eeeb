#include "tcl/parsing.h"

#include "tcl/internals.h"

#include <algorithm>
#include <cctype>

namespace cloak::tcl {
namespace {

// The position of the CLOSER that ends what is open at AT, in which OPENER nests.
std::size_t endOfInert(std::string_view text, std::size_t at, char opener, char closer) {
    for (std::size_t depth = 1; ++at < text.size();) {
        if (text[at] == '\\') {
            ++at;
        } else if (text[at] == closer && --depth == 0) {
            break;
        } else if (opener != closer && text[at] == opener) {
            ++depth;
        }
    }
    return at;
}

// The last position of the variable's name that follows the dollar at AT.
std::size_t endOfName(std::string_view text, std::size_t at) {
    if (text.substr(at + 1, 1) == "{") return std::min(text.find('}', at), text.size() - 1);
    auto isInName = [](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) || c == '_' || c == ':';
    };
    while (at + 1 < text.size() && isInName(text[at + 1])) ++at;
    return at;
}

} // namespace

Parsed::Parsed(std::string_view text, Syntax syntax, Tcl_Interp* interp)
    : text_(text),
      isValid_((syntax == Syntax::Script
                    ? Tcl_ParseCommand(interp, text.data(), static_cast<Size>(text.size()), 0, &parse_)
                    : Tcl_ParseExpr(interp, text.data(), static_cast<Size>(text.size()), &parse_)) ==
               TCL_OK) {}

Parsed::~Parsed() {
    if (isValid_) Tcl_FreeParse(&parse_);
}

std::vector<const Tcl_Token*> Parsed::words() const {
    std::vector<const Tcl_Token*> all;
    for (const Tcl_Token* word = begin(); word != end(); word += word->numComponents + 1) all.push_back(word);
    return all;
}

std::string_view Parsed::rest() const {
    return text_.substr(static_cast<std::size_t>(parse_.commandStart + parse_.commandSize - text_.data()));
}

std::optional<std::vector<Element>> elementsOf(std::string_view text) {
    std::vector<Element> elements;
    const char* end = text.data() + text.size();
    for (const char* at = text.data(); at < end;) {
        const char* start = nullptr;
        Size size = 0;
        int isLiteral = 0;
        if (TclFindElement(nullptr, at, static_cast<Size>(end - at), &start, &at, &size, &isLiteral) !=
            TCL_OK)
            return std::nullopt;
        if (start < end) elements.push_back({{start, static_cast<std::size_t>(size)}, isLiteral == 0});
    }
    return elements;
}

std::string unescaped(std::string_view text) {
    std::string result(text.size() + 1, '\0');
    result.resize(static_cast<std::size_t>(
        TclCopyAndCollapse(static_cast<Size>(text.size()), text.data(), result.data())));
    return result;
}

bool nestsBeyond(std::string_view text, Syntax syntax, std::size_t limit) {
    if (static_cast<std::size_t>(
            std::count_if(text.begin(), text.end(), [](char c) { return c == '[' || c == '('; })) <= limit)
        return false;
    std::vector<char> closers;
    bool atWord = true;
    bool atCommand = true;
    for (std::size_t at = 0; at < text.size() && closers.size() <= limit; ++at) {
        char c = text[at];
        bool atOperand = syntax == Syntax::Expression && closers.empty();
        bool mayQuote = atOperand || (atWord && (closers.empty() || closers.back() == ']'));
        if (c == '\\') {
            c = text.substr(++at, 1) == "\n" ? ' ' : c;
        } else if (c == '#' && mayQuote && atCommand && !atOperand) {
            at = endOfInert(text, at, '\n', '\n');
            c = '\n';
        } else if (c == '{' && mayQuote) {
            bool expands = text.substr(at, 3) == "{*}";
            at = endOfInert(text, at, '{', '}');
            atWord = expands;
            atCommand = false;
            continue;
        } else if (c == '[' || (c == '"' && mayQuote)) {
            closers.push_back(c == '[' ? ']' : '"');
        } else if (c == '$') {
            at = endOfName(text, at);
            if (text.substr(at + 1, 1) == "(" && text[at] != '}') closers.push_back(')');
        } else if (!closers.empty() && c == closers.back()) {
            closers.pop_back();
        }
        bool separates = c == '\n' || c == ';' || c == '[';
        atWord = separates || std::isspace(static_cast<unsigned char>(c));
        atCommand = separates || (atCommand && atWord);
    }
    return closers.size() > limit;
}

} // namespace cloak::tcl
