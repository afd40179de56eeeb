// What the commands of the two class languages do with their words.
#include "features/check/reader.h"

#include <algorithm>

namespace cloak::check {
namespace {

bool isAmong(const Word& word, std::initializer_list<std::string_view> names) {
    return std::any_of(names.begin(), names.end(), [&](std::string_view name) { return word.is(name); });
}

CallSite siteOf(const Reader& reader, CallSite::Via via) { return {via, {}, nullptr, 0, reader.count}; }

template <CallSite::Via Via>
void my(Reader& reader, const Words& words) {
    reader.call(siteOf(reader, Via), wordsFrom(words, 1));
    if (words.size() < 2) return;
    if (words[1].is("variable")) {
        for (const Word& name : wordsFrom(words, 2)) reader.sets(name);
        if (reader.count != CallSite::Count::Exact) reader.facts.variables.addAny();
    } else if (words[1].is("varname") || words[1].is("eval")) {
        std::optional<std::string_view> name = words.back().literal();
        if (!name) reader.facts.computedVariables.addAny();
        if (name && words[1].is("varname") && words.size() == 3)
            reader.facts.givenOut.push_back(name->substr(0, name->find('(')));
    } else {
        std::optional<std::string_view> name = words[1].literal();
        reader.passes(wordsFrom(words, 1),
                      name ? reader.surroundings.method(*name) : Meaning::Kind::Intrusive);
    }
}

void callback(Reader& reader, const Words& words) {
    CallSite site = siteOf(reader, reader.surroundings.isItcl() ? CallSite::Via::Self : CallSite::Via::My);
    site.count = std::max(site.count, CallSite::Count::AtLeast);
    reader.call(site, wordsFrom(words, 1));
}

void nothing(Reader&, const Words&) {}

void cleanup(Reader& reader, const Words& words) {
    if (words.size() > 2 && words[1].is("cleanup") && words[2].is("my"))
        reader.command(wordsFrom(words, 2), reader.count);
}

// The method is called later with the caller's access, as by "my".
void own(Reader& reader, const Words& words) {
    cleanup(reader, words);
    if (words.size() < 4 || !isAmong(words[1], {"after", "bind", "listen", "trace"})) return;
    CallSite site = siteOf(reader, CallSite::Via::My);
    if (words[1].is("listen")) site.count = std::max(site.count, CallSite::Count::AtLeast);
    std::size_t known = reader.facts.calls.size();
    if (std::none_of(words.begin(), words.begin() + 4, [](const Word& word) { return word.isExpanded(); }))
        reader.call(site, wordsFrom(words, words[1].is("after") ? 3 : 4));
    if (!words[1].is("trace")) return;
    constexpr Size addedByTrace = 3;
    if (reader.facts.calls.size() > known) reader.facts.calls.back().arguments += addedByTrace;
    reader.reads(words[2]);
}

template <std::size_t Skipped>
void next(Reader& reader, const Words& words) {
    if (words.size() < Skipped || (Skipped == 2 && !words[1].literal())) return;
    reader.facts.calls.push_back({CallSite::Via::Next,
                                  Skipped == 2 ? *words[1].literal() : std::string_view(),
                                  words[0].source().data(), static_cast<Size>(words.size() - Skipped),
                                  reader.count, true, reader.isCaught});
}

void self(Reader& reader, const Words& words) {
    if (words.size() == 2 && isAmong(words[1], {"next", "call", "target", "filter"}))
        reader.facts.asksWhatIsNext = true;
}

void classvariable(Reader& reader, const Words& words) {
    for (const Word& name : wordsFrom(words, 1)) reader.sets(name);
}

void link(Reader& reader, const Words& words) {
    for (const Word& word : wordsFrom(words, 1)) {
        if (word.literal()) {
            reader.facts.commands.addAllIn(word);
        } else {
            reader.facts.commands.addAny();
            reader.facts.computedMethods.addAny();
        }
    }
}

void readDefinitions(Additions& additions, const Words& words, int depth);

// One command of a definition, in either language.
void readDefinition(Additions& additions, const Words& words, int depth) {
    Words rest = wordsFrom(words, 1);
    if (rest.empty() ||
        isAmong(words[0], {"constructor", "destructor", "unexport", "deletemethod", "initialise"}))
        return;
    if (words[0].is("export")) {
        for (const Word& name : rest) {
            if (name.literal()) additions.names.add(name);
            if (!name.literal()) additions.hasComputedExports = true;
        }
        return;
    }
    if (isAmong(words[0], {"private", "protected", "public", "self"}))
        return readDefinitions(additions, rest, depth + 1);
    if (isAmong(words[0], {"method", "forward", "classmethod", "classproc", "proc"}))
        return additions.names.add(rest[0]);
    if (words[0].is("mapper") || !words[0].literal()) return additions.names.addAny();
    bool declaresVariables = isAmong(words[0], {"variable", "field", "common"});
    for (const Word& word : rest) {
        if (declaresVariables) {
            additions.variables.addAllIn(word);
        } else if (word.literal()) {
            additions.names.addAllIn(word);
        } else if (isAmong(words[0], {"mixin", "class", "superclass"})) {
            additions.names.addAllIn(word);
            additions.hasComputedMixins = true;
        } else if (!words[0].is("filter")) {
            additions.names.add(word);
        }
    }
}

// Reads [list method $name ...] and "method $name ...", of which the first words say what they can supply.
bool readComputedDefinition(Additions& additions, const Word& script, int depth) {
    std::string_view source = script.source();
    std::optional<std::string_view> text = script.script();
    if (source.front() == '"') text = source.substr(1, source.size() - 2);
    if (!text || tcl::nestsBeyond(*text, tcl::Syntax::Script, deepest)) return false;
    if (source.front() == '"') {
        // The rest is escaped for a second reading, and may hold more words.
        std::size_t first = std::min(text->find_first_not_of(" \t\n"), text->size());
        std::size_t second = text->find_first_not_of(" \t", text->find_first_of(" \t", first));
        if (text->find("mixin") != std::string_view::npos || second == std::string_view::npos) return false;
        text = text->substr(0, text->find_first_of(" \t\n", second));
        additions.names.addAllIn(script);
    }
    tcl::Parsed parsed(*text);
    Words words = parsed.isValid() ? wordsOf(parsed) : Words();
    if (source.front() != '"') words = !words.empty() && words[0].is("list") ? wordsFrom(words, 1) : Words();
    if (words.size() < 2 || !words[0].literal()) return false;
    readDefinition(additions, words, depth + 1);
    return true;
}

// WORDS are a script, or one command.
void readDefinitions(Additions& additions, const Words& words, int depth) {
    constexpr int mostLevels = 8;
    if (words.size() > 1 && depth < mostLevels) return readDefinition(additions, words, depth);
    std::optional<std::string_view> text = words[0].literal();
    bool isUnderstood = text && depth < mostLevels && !tcl::nestsBeyond(*text, tcl::Syntax::Script, deepest);
    if (!text && depth < mostLevels && readComputedDefinition(additions, words[0], depth)) return;
    while (isUnderstood && !text->empty()) {
        tcl::Parsed parsed(*text);
        if (!(isUnderstood = parsed.isValid())) break;
        readDefinition(additions, wordsOf(parsed), depth);
        text = parsed.rest();
    }
    if (isUnderstood) return;
    additions.names.addAllIn(words[0]);
    additions.names.addAny();
    additions.hasComputedMixins = true;
}

void define(Reader& reader, const Words& words) {
    if (words.size() < 3) return;
    bool isOwn = reader.isSelf(words[1]) || words[1].script() == "self class";
    Additions& additions = isOwn ? reader.facts.toSelf : reader.facts.toOthers;
    readDefinitions(additions, wordsFrom(words, 2), 0);
    if (std::optional<std::string_view> holder = words[1].variable())
        reader.facts.variables.names.insert(*holder);
    if (isOwn || !words[1].literal()) return;
    Additions aimed;
    readDefinitions(aimed, wordsFrom(words, 2), 0);
    aimed.names.names.clear();
    if (!aimed.names.patterns.empty()) additions.byClass.emplace(tailOf(*words[1].literal()), aimed.names);
}

// A class that is made later may be an heir.
void classMaker(Reader& reader, const Words& words) {
    if (words.size() > 2) readDefinitions(reader.facts.toOthers, {words.back()}, 0);
    reader.passes(words, Meaning::Kind::Opaque);
}

void code(Reader& reader, const Words& words) {
    if (words.size() < 2 || words[1].abbreviates("-namespace", 2)) return;
    if (words.size() == 2 && !isPlainName(words[1].source())) reader.callback(words[1], Reader::Home::Here);
    if (words.size() > 2 || words[1].source().find_first_of("\"{[") != 0)
        reader.callback(wordsFrom(words, 1), Reader::Home::Here,
                        std::max(reader.count, CallSite::Count::AtLeast));
}

void scope(Reader& reader, const Words& words) {
    if (words.size() == 2) reader.reads(words[1], true);
}

// The script that makes the component runs in the caller's frame. The one for its options does not.
void itkComponent(Reader& reader, const Words& words) {
    if (words.size() < 4 || !words[1].is("add")) return;
    if (reader.count != CallSite::Count::Exact) return reader.passes(words, Meaning::Kind::Intrusive);
    std::size_t name = 2;
    while (name < words.size() && words[name].literal().value_or("").substr(0, 1) == "-") ++name;
    if (name + 1 < words.size()) reader.script(words[name + 1]);
}

struct Row {
    std::string_view name;
    CommandRule* forOo;
    CommandRule* forItcl;
};

constexpr Row rows[] = {
    {"abstract", classMaker, classMaker},
    {"callback", callback, nullptr},
    {"chain", nullptr, next<1>},
    {"class", classMaker, classMaker},
    {"classvariable", classvariable, nullptr},
    {"code", nullptr, code},
    {"compact", classMaker, classMaker},
    {"configurable", classMaker, classMaker},
    {"define", define, define},
    {"disown", nothing, nothing},
    {"emit", nothing, nothing},
    {"link", link, nullptr},
    {"my", my<CallSite::Via::My>, nullptr},
    {"myclass", my<CallSite::Via::MyClass>, nullptr},
    {"mymethod", callback, callback},
    {"myvar", nullptr, scope},
    {"next", next<1>, next<1>},
    {"nextto", next<2>, nullptr},
    {"objdefine", define, define},
    {"own", own, own},
    {"scope", nullptr, scope},
    {"scoped", cleanup, cleanup},
    {"self", self, self},
    {"singleton", classMaker, classMaker},
    {"this", nullptr, my<CallSite::Via::Self>},
    {"widget", classMaker, classMaker},
};

} // namespace

CommandRule* ruleForLanguage(std::string_view name, bool isItcl) {
    const Row* row =
        std::find_if(std::begin(rows), std::end(rows), [&](const Row& each) { return each.name == name; });
    if (row == std::end(rows)) return nullptr;
    return isItcl ? row->forItcl : row->forOo;
}

CommandRule* ruleForItkComponent() { return itkComponent; }

} // namespace cloak::check
