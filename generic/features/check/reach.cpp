#include "features/check/reach.h"

#include <algorithm>

namespace cloak::check {
namespace {

// Takes a word off the front of TEXT, which need not be well formed. It stops at the end of the line.
std::string_view takeWord(std::string_view& text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    std::string_view word = text.substr(0, text.find_first_of(" \t\n;"));
    text.remove_prefix(word.size());
    return word;
}

bool isLevelElsewhere(std::string_view word) {
    return word == "0" || word.find("#0") != std::string_view::npos;
}

// REST follows "uplevel" or "tailcall". Only a call that is plainly of something else than Tcl's own commands
// is trusted to keep to the names that it is given.
Meaning::Kind reachOfCommand(std::string_view rest) {
    if (rest.substr(0, rest.find('\n')).find("[namespace origin ") != std::string_view::npos)
        return Meaning::Kind::Opaque;
    std::string_view head = takeWord(rest);
    if (head == "1") head = takeWord(rest);
    if (head == "[list") head = takeWord(rest);
    std::string_view second = takeWord(rest);
    // As in "uplevel 1 {namespace current}", which msgcat and many others ask.
    std::string_view asker = tailOf(head.substr(head.substr(0, 1) == "{" ? 1 : 0));
    bool isQuestion = asker == "self" || asker == "self}" || asker == "self]" ||
                      (asker == "namespace" && second != "upvar");
    if (isQuestion && rest.substr(0, rest.find('\n')).find(';') == std::string_view::npos)
        return Meaning::Kind::Harmless;
    bool isCallOnObject =
        (head.substr(0, 1) == "$" || head == "my") && isPlainName(second) && second != "variable";
    bool isProgramsCommand = head != "my" && isPlainName(tailOf(head)) && !ruleForTcl(tailOf(head)) &&
                             !ruleForLanguage(tailOf(head), false) &&
                             head.find_first_of("0123456789$[{\"") != 0;
    return isCallOnObject || isProgramsCommand ? Meaning::Kind::Opaque : Meaning::Kind::Intrusive;
}

} // namespace

Meaning::Kind reachOf(std::string_view body) {
    Meaning::Kind worst = Meaning::Kind::Harmless;
    for (std::string_view word : {"upvar", "uplevel", "tailcall"}) {
        for (std::size_t at = body.find(word); at != std::string_view::npos; at = body.find(word, at + 1)) {
            std::string_view rest = body.substr(at + word.size());
            std::string_view probe = rest;
            if (isLevelElsewhere(takeWord(probe)) || Pattern{{}, "namespace "}.matches(body.substr(0, at)))
                continue;
            worst = std::max(worst, word == "upvar" ? Meaning::Kind::Intrusive : reachOfCommand(rest));
        }
    }
    return worst;
}

// A level that is computed is most often the caller's, and comes with names that were given.
Meaning::Kind farReachOf(std::string_view body) {
    Meaning::Kind worst = Meaning::Kind::Harmless;
    for (std::string_view word : {"upvar ", "uplevel "}) {
        for (std::size_t at = body.find(word); at != std::string_view::npos; at = body.find(word, at + 1)) {
            std::string_view rest = body.substr(at + word.size());
            std::string_view level = takeWord(rest);
            std::size_t words = 0;
            while (!takeWord(rest).empty()) ++words;
            if (level.size() == 1 && level[0] >= '2' && level[0] <= '9') return Meaning::Kind::Intrusive;
            if (level.find_first_of("$[") < 2 && words >= (word == "upvar " ? 2 : 1))
                worst = Meaning::Kind::Opaque;
        }
    }
    return worst;
}

} // namespace cloak::check
