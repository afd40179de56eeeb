#include "features/check/reader.h"

#include "tcl/value.h"

#include <algorithm>

namespace cloak::check {
namespace {

// ${a(b)} names an element too.
std::string_view arrayOf(std::string_view name) {
    return endsWith(name, ")") ? name.substr(0, name.find('(')) : name;
}

bool hasExpansion(const Words& words) {
    return std::any_of(words.begin(), words.end(), [](const Word& word) { return word.isExpanded(); });
}

} // namespace

Facts Reader::read(std::string_view body, Surroundings& surroundings) {
    Reader reader(surroundings);
    reader.script(body);
    return std::move(reader.facts);
}

void Reader::giveUp(const char* at, std::string why) {
    if (!facts.fault) facts.fault = {at, std::move(why)};
    facts.variables.addAny();
}

void Reader::giveUpAsTooDeep(const char* at) {
    giveUp(at, "it is nested more than " + std::to_string(deepest) + " deep");
}

bool Reader::enter(std::string_view text, tcl::Syntax syntax) {
    if (depth_ < deepest && !tcl::nestsBeyond(text, syntax, deepest)) return true;
    giveUpAsTooDeep(text.data());
    return false;
}

void Reader::substitutions(const tcl::Parsed& parsed) {
    for (const Tcl_Token* token = parsed.begin(); token != parsed.end(); ++token) {
        if (token->type == TCL_TOKEN_VARIABLE) {
            VariableRead& read = facts.reads.emplace_back(VariableRead{arrayOf(tcl::textOf(token[1]))});
            if (token->numComponents == 2 && token[2].type == TCL_TOKEN_TEXT)
                read.element = tcl::textOf(token[2]);
        }
        if (token->type == TCL_TOKEN_COMMAND)
            script(tcl::textOf(*token).substr(1, tcl::textOf(*token).size() - 2));
    }
}

void Reader::script(std::string_view text) {
    if (!enter(text, tcl::Syntax::Script)) return;
    ++depth_;
    while (!text.empty()) {
        tcl::Parsed parsed(text, tcl::Syntax::Script, surroundings.interp());
        if (!parsed.isValid()) {
            giveUp(text.data() + std::min(text.find_first_not_of(" \t\n"), text.size()),
                   Tcl_GetStringResult(surroundings.interp()));
            break;
        }
        substitutions(parsed);
        command(wordsOf(parsed));
        text = parsed.rest();
    }
    --depth_;
}

void Reader::script(const Word& word) {
    std::optional<std::string_view> text = word.literal();
    if (text) return script(*text);
    facts.variables.addAny();
    if (surroundings.isItcl() &&
        !isPlainName(word.pattern().prefix.substr(0, word.pattern().prefix.find(' '))))
        facts.computedMethods.addAny();
}

// The substitutions of one that is computed have been read, and its values seldom hold more.
void Reader::expression(const Word& word) {
    std::optional<std::string_view> text = word.literal();
    if (!text) return facts.variables.addAllIn(word);
    if (!enter(*text, tcl::Syntax::Expression)) return;
    tcl::Parsed parsed(*text, tcl::Syntax::Expression, surroundings.interp());
    if (!parsed.isValid()) {
        std::string why = Tcl_GetStringResult(surroundings.interp());
        return giveUp(text->data(), why.substr(0, why.find('\n')) + " in an expression");
    }
    ++depth_;
    substitutions(parsed);
    --depth_;
}

void Reader::command(const Words& words, CallSite::Count more) {
    if (words.empty()) return;
    if (depth_ >= deepest) return giveUpAsTooDeep(words[0].source().data());
    if (hasExpansion(words)) more = CallSite::Count::Unknown;
    std::optional<std::string_view> name = words[0].literal();
    CallSite site{CallSite::Via::Self, {}, nullptr, 0, more};
    if (!name) {
        std::optional<std::string_view> method = words.size() > 1 ? words[1].literal() : std::nullopt;
        Meaning::Kind kind = method ? surroundings.method(*method) : Meaning::Kind::Opaque;
        if (isSelf(words[0])) {
            call(site, wordsFrom(words, 1));
        } else {
            callOnOther(words, more);
            // With a subcommand after it, it is more likely an object or a widget than a member.
            if (surroundings.isItcl() && !(method && words[0].pattern().matches("")))
                facts.computedMethods.add(words[0]);
            kind = words[0].isExpanded() ? Meaning::Kind::Intrusive : std::max(kind, Meaning::Kind::Opaque);
        }
        return passes(words, kind);
    }
    Meaning meaning = surroundings.command(*name);
    site.via = CallSite::Via::Bare;
    if (meaning.isJudged) call(site, words);
    if (!meaning.ensemble.empty() && words.size() > 1 && words[1].literal()) {
        site.via = CallSite::Via::Ensemble;
        site.receiver = meaning.ensemble;
        call(site, wordsFrom(words, 1));
    }
    if (!meaning.rule) return passes(words, meaning.kind);
    CallSite::Count outer = std::exchange(count, more);
    ++depth_;
    meaning.rule(*this, words);
    --depth_;
    count = outer;
}

// "cloak::own object" and "cloak::scoped" return what they are given.
Class* Reader::classOf(const Word& value, int wrappers) {
    Class* cls = nullptr;
    withCommandOf(value, [&](const Words& words) {
        std::string_view head = words[0].literal().value_or("");
        bool passesOn = (endsWith(head, "cloak::scoped") && words.size() == 2) ||
                        (endsWith(head, "cloak::own") && words.size() == 3 && words[1].is("object"));
        if (!passesOn) cls = surroundings.classMadeBy(words);
        if (passesOn && wrappers < 2) cls = classOf(words.back(), wrappers + 1);
    });
    return cls;
}

void Reader::callOnOther(const Words& words, CallSite::Count more) {
    if (words.size() < 2 || !words[1].literal()) return;
    CallSite site{CallSite::Via::Other, {}, nullptr, 0, more};
    site.receiver = words[0].variable().value_or("");
    site.madeBy = classOf(words[0]);
    if (site.madeBy || isPlainName(site.receiver)) call(site, wordsFrom(words, 1));
}

void Reader::passes(const Words& words, Meaning::Kind kind) {
    callbackOptions(words);
    if (kind == Meaning::Kind::Intrusive) facts.variables.addAny();
    if (kind == Meaning::Kind::Harmless) return;
    for (const Word& word : wordsFrom(words, 1)) {
        facts.variables.addAllIn(word);
        if (word.literal()) facts.commands.add(word);
    }
}

void Reader::sets(const Word& name) {
    if (std::optional<std::string_view> whole = name.literal()) {
        facts.variables.names.insert(arrayOf(*whole));
        if (endsWith(*whole, ")")) facts.elements.insert(*whole);
        return;
    }
    Pattern pattern = name.pattern();
    if (std::size_t open = pattern.prefix.find('('); open != std::string_view::npos) {
        facts.variables.names.insert(pattern.prefix.substr(0, open));
        return;
    }
    bool isElement = false;
    for (std::string_view text : name.texts()) {
        if (!isElement && isQualified(text.substr(0, text.find('(')))) return;
        isElement = isElement || text.find('(') != std::string_view::npos;
    }
    for (NameGuesses* guesses : {&facts.variables, &facts.computedVariables}) {
        if (isElement)
            guesses->patterns.push_back({pattern.prefix, {}});
        else
            guesses->add(name);
    }
}

void Reader::sets(const Word& name, const Word& value) {
    Class* cls = classOf(value);
    if (!isPlainName(name.literal().value_or("")) || (!cls && !value.is(""))) return sets(name);
    Class*& known = facts.holders.try_emplace(*name.literal(), cls).first->second;
    if (known && cls && known != cls) sets(name);
    if (cls) known = cls;
}

void Reader::setsEach(const Word& list) {
    std::optional<std::string_view> text = list.literal();
    std::optional<std::vector<tcl::Element>> names = text ? tcl::elementsOf(*text) : std::nullopt;
    if (!names) return facts.variables.addAny();
    for (const tcl::Element& name : *names) {
        if (name.isEscaped) return facts.variables.addAny();
        facts.variables.names.insert(arrayOf(name.text));
    }
}

void Reader::reads(const Word& name, bool needsMember) {
    std::string_view known = name.literal().value_or(name.pattern().prefix);
    if (name.literal() || known.find('(') != std::string_view::npos) {
        facts.reads.push_back(
            {name.literal() ? arrayOf(known) : known.substr(0, known.find('(')), needsMember});
    } else {
        facts.computedVariables.patterns.push_back({known, {}});
    }
}

void Reader::call(CallSite site, const Words& words) {
    if (words.empty()) return;
    if (!words[0].literal()) return facts.computedMethods.add(words[0]);
    site.name = *words[0].literal();
    site.at = words[0].source().data();
    site.arguments = static_cast<Size>(words.size() - 1);
    site.isProbe = isProbing;
    facts.calls.push_back(site);
}

void Reader::withCommandOf(const Word& word, const std::function<void(const Words&)>& visit) const {
    std::optional<std::string_view> text = word.script();
    if (!text) return;
    tcl::Parsed parsed(*text);
    if (parsed.isValid() && parsed.rest().empty() && parsed.begin() != parsed.end()) visit(wordsOf(parsed));
}

bool Reader::isSelf(const Word& word) const {
    if (surroundings.isItcl()) return word.variable() == "this";
    return word.script() == "self" || word.script() == "self object";
}

// Only a word that stands where a callback does is one. Elsewhere the same list may be data.
void Reader::callbackOptions(const Words& words) {
    for (std::size_t i = 1; i + 1 < words.size(); ++i) {
        std::string_view option = words[i].literal().value_or("");
        if (option.substr(0, 1) == "-" && (endsWith(option, "command") || endsWith(option, "cmd")))
            callback(words[i + 1], Home::Global);
    }
}

void Reader::callback(const Word& word, Home home) {
    withCommandOf(word, [&](const Words& maker) {
        if (maker[0].is("list")) callback(wordsFrom(maker, 1), home, CallSite::Count::AtLeast);
    });
    std::string_view source = word.source();
    bool isText = source.front() == '"' || (source.front() == '{' && home == Home::Here);
    if (!isText || word.isExpanded() || source.size() < 2) return;
    std::string_view text = source.substr(1, source.size() - 2);
    if (tcl::nestsBeyond(text, tcl::Syntax::Script, deepest)) return;
    tcl::Parsed parsed(text);
    Words words = parsed.isValid() ? wordsOf(parsed) : Words();
    // In braces nothing is substituted now, and later there is no "this".
    if (!words.empty() && (source.front() == '"' || words[0].literal()))
        callback(words, home, CallSite::Count::Unknown);
}

void Reader::callback(const Words& words, Home home, CallSite::Count more) {
    if (words.empty()) return;
    if (hasExpansion(words)) more = CallSite::Count::Unknown;
    bool isItcl = surroundings.isItcl();
    CallSite site{CallSite::Via::Self, {}, nullptr, 0, more, isItcl && home == Home::Here};
    std::optional<std::string_view> name = words[0].literal();
    if (!isItcl && ((home == Home::Here && name == "my") || words[0].script() == "namespace which my")) {
        site.via = CallSite::Via::My;
    } else if (site.isInside && name && surroundings.command(*name).isJudged) {
        site.via = CallSite::Via::Bare;
        return call(site, words);
    } else if (!isSelf(words[0])) {
        if (site.isInside && !name && words.size() == 1) facts.computedMethods.add(words[0]);
        return;
    }
    call(site, wordsFrom(words, 1));
}

} // namespace cloak::check
