#include "features/save/mentions.h"

#include "tcl/contents.h"
#include "tcl/parsing.h"

namespace cloak::save {
namespace {

using Found = Template<Mention>;
constexpr std::string_view spaces = " \t\n\r\f\v";

// Where a text stands in its value.
struct Nesting {
    // For an element of the text, which is in braces or is not.
    Nesting inside(bool isBraced) const { return {depth + 1, isBraced ? quoting : quoting + 1}; }

    std::size_t depth = 0;
    unsigned quoting = 0;
};

// The length of the letter, digit, underscore or namespace separator at AT; zero for anything else.
std::size_t nameStep(std::string_view text, std::size_t at) {
    if (at >= text.size()) return 0;
    if (text[at] == ':') return text.substr(at, 2) == "::" ? 2 : 0;
    return isInName(text[at]) ? 1 : 0;
}

// Whether TEXT from START to END, with any key of an array after it, has only spaces around it and none in
// it.
bool isWholeWord(std::string_view text, std::size_t start, std::size_t end) {
    if (start > 0 && spaces.find(text[start - 1]) == std::string_view::npos) return false;
    bool hasKey = text.substr(end, 1) == "(";
    std::size_t wordEnd =
        std::min(text.substr(0, hasKey ? text.size() : end + 1).find_first_of(spaces, start), text.size());
    return wordEnd == end || (hasKey && wordEnd > end && text[wordEnd - 1] == ')');
}

// Whether TEXT is what "namespace code" or itcl::code returns.
bool isScopedCommand(std::string_view text) {
    constexpr std::string_view lead = "namespace inscope ";
    return text.substr(isAbsolute(text) ? 2 : 0, lead.size()) == lead;
}

class Scanner {
public:
    Scanner(const Holder& holder, Identities& identities, const IsKept& isKept)
        : holder_(holder), identities_(identities), isKept_(isKept) {}

    // False if TEXT is nested too deep.
    bool scan(std::string_view text, Nesting nesting, Found& found) {
        Search outer = holder_.search;
        if (isScopedCommand(text)) takeRestAsArguments();
        bool isWithinDepth = true;
        if (!identities_.mayBeIn(text, holder_)) {
            found.texts.back() += text;
        } else if (std::optional<Mention> whole = identities_.ofWhole(text, holder_)) {
            add(text, std::move(*whole), nesting.quoting, found);
        } else if (std::optional<std::vector<tcl::Element>> elements = tcl::elementsOf(text)) {
            isWithinDepth = scanList(text, *elements, nesting, found);
        } else {
            scanWords(text, nesting.quoting, Words::OfProse, found);
        }
        holder_.search = outer;
        return isWithinDepth;
    }

private:
    enum class Words : std::uint8_t { OfProse, OfList, OnlyOne };

    // A callback's arguments are often a user's text, in which a plain word is no name.
    void takeRestAsArguments() {
        if (holder_.search == Search::Thorough) holder_.search = Search::Usual;
    }

    void add(std::string_view text, Mention mention, unsigned quoting, Found& found) {
        mention.quoting = quoting;
        if (mention.kind == Mention::Kind::Callback) takeRestAsArguments();
        if (isKept_(mention)) {
            found.texts.back() += text;
        } else {
            found.add(std::move(mention));
        }
    }

    // Plain elements are read in runs, since the name of a private variable has spaces in it.
    bool scanList(std::string_view text, const std::vector<tcl::Element>& elements, Nesting nesting,
                  Found& found) {
        Words words =
            elements.size() == 1 && elements[0].text.size() == text.size() ? Words::OnlyOne : Words::OfList;
        std::size_t done = 0;
        for (const tcl::Element& element : elements) {
            auto start = static_cast<std::size_t>(element.text.data() - text.data());
            char opener = start > 0 ? text[start - 1] : ' ';
            bool isPlain = opener != '{' && opener != '"' && !element.isEscaped;
            if (isPlain || !identities_.mayBeIn(element.text, holder_)) continue;
            if (words == Words::OnlyOne && tcl::unescaped(text) == text) continue;
            if (nesting.depth >= deepestValue) return false;
            scanWords(text.substr(done, start - done), nesting.quoting, words, found);
            Nesting inner = nesting.inside(opener == '{');
            if (!(element.isEscaped ? scanEscaped(element.text, inner, found)
                                    : scan(element.text, inner, found)))
                return false;
            done = start + element.text.size();
        }
        scanWords(text.substr(done), nesting.quoting, words, found);
        return true;
    }

    bool scanEscaped(std::string_view text, Nesting nesting, Found& found) {
        Found inner;
        if (!scan(tcl::unescaped(text), nesting, inner)) return false;
        if (inner.holes.empty()) {
            found.texts.back() += text;
            return true;
        }
        // An element that Tcl wrote is never shorter than what it holds, and so comes back as it was.
        std::size_t size = 0;
        for (const std::string& piece : inner.texts) size += piece.size();
        Quoting quoting = size <= text.size() ? Quoting::AsTcl : Quoting::ByCodes;
        for (std::size_t i = 0; i < inner.texts.size(); ++i) {
            found.texts.back() += quoted(inner.texts[i], quoting);
            if (i < inner.holes.size()) found.add(std::move(inner.holes[i]));
        }
        return true;
    }

    void scanWords(std::string_view text, unsigned quoting, Words words, Found& found) {
        std::size_t done = 0;
        for (std::size_t at = 0; at < text.size();) {
            std::optional<Identities::Match> match = matchAt(text, at, words);
            if (!match) continue;
            std::string_view name = text.substr(match->start, match->end - match->start);
            bool isElement = words == Words::OfList && isWholeWord(text, match->start, match->end);
            found.texts.back() += text.substr(done, match->start - done);
            add(name, std::move(match->mention), isElement ? quoting + 1 : quoting, found);
            done = at = match->end;
        }
        found.texts.back() += text.substr(done);
    }

    // Where there is no name, AT moves on.
    std::optional<Identities::Match> matchAt(std::string_view text, std::size_t& at, Words words) {
        std::size_t start = at;
        auto isSpace = [&](std::size_t index) { return spaces.find(text[index]) != std::string_view::npos; };
        bool startsWord = !isSpace(start) && (start == 0 || isSpace(start - 1));
        bool countsWords =
            words == Words::OfList || (words == Words::OfProse && holder_.search == Search::Thorough);
        if (startsWord && countsWords) {
            std::size_t end = std::min(text.find_first_of(spaces, start), text.size());
            std::optional<Mention> whole =
                identities_.ofWord(text.substr(0, start), text.substr(start, end - start), holder_);
            if (whole) return Identities::Match{start, end, std::move(*whole)};
        }
        // A long run is taken in pieces that overlap, so that one with many names in it costs no more for
        // each.
        constexpr std::size_t longestRun = 2048;
        while (at - start < longestRun && nameStep(text, at) > 0) at += nameStep(text, at);
        if (at == start) {
            ++at;
            return std::nullopt;
        }
        std::size_t end = at;
        while (end < text.size() && text[end] >= '0' && text[end] <= '9') ++end;
        at = nameStep(text, end) > 0 ? end - 64 : end;
        return identities_.within(text, start, end, holder_);
    }

    Holder holder_;
    Identities& identities_;
    const IsKept& isKept_;
};

} // namespace

std::optional<Found> mentionsIn(Tcl_Obj* value, const Holder& holder, Identities& identities,
                                const IsKept& isKept) {
    Found found;
    if (tcl::isNestedBeyond(value, deepestValue)) return std::nullopt;
    if (!Scanner(holder, identities, isKept).scan(textOf(value), {}, found)) return std::nullopt;
    return found;
}

} // namespace cloak::save
