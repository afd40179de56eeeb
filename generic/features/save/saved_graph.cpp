#include "features/save/saved_graph.h"

#include "tcl/error.h"

#include <algorithm>

namespace cloak::save {
namespace {

// The second is the first as it reads when UTF-8 has been taken for Latin-1.
constexpr std::string_view byteOrderMarks[] = {"\xEF\xBB\xBF", "\xC3\xAF\xC2\xBB\xC2\xBF"};
constexpr std::string_view blanks = " \t\r\n";

std::string_view takeLine(std::string_view& text) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    line = line.substr(0, line.find_last_not_of(blanks) + 1);
    return line.substr(std::min(line.find_first_not_of(blanks), line.size()));
}

// Read a byte at a time, it has a NUL beside each letter. Tcl holds a NUL as two bytes.
bool isUtf16(std::string_view text) {
    constexpr std::string_view nul = "\xC0\x80";
    std::string spread;
    for (char c : formatName.substr(0, 5)) spread.append(1, c).append(nul);
    return text.substr(0, 64).find(spread) != std::string_view::npos;
}

template <class Choice, std::size_t Count>
std::optional<Choice> oneOf(const std::string& word, const char* const (&choices)[Count]) {
    auto found = std::find(std::begin(choices), std::end(choices), word);
    return found == std::end(choices) ? std::nullopt : std::optional(static_cast<Choice>(found - choices));
}

class Reader {
public:
    explicit Reader(std::size_t version) : version_(version) {}

    // What is wrong with the line, or nothing.
    Fault take(std::vector<SavedWord>& line) {
        std::size_t firstHole = line.size();
        for (std::size_t i = line.size(); i-- > 0;) {
            if (!line[i].holes.empty()) firstHole = i;
            if (versionOf(line[i]) > version_) return needsLater;
            for (const Slot& slot : line[i].holes) {
                std::size_t& highest = slot.of == Slot::Of::Object ? highestObject : highestName;
                highest = std::max(highest, slot.number);
            }
        }
        const std::string keyword = line.front().texts.front();
        bool isVariable = keyword == "shared" || keyword == "kept";
        if (firstHole < (isVariable ? std::min<std::size_t>(4, line.size()) : line.size()))
            return "only a value can have the name of an object in it";
        if ((keyword == "holds" || keyword == "name") && version_ < 2) return needsLater;
        if ((isVariable || keyword == "owns" || keyword == "holds") && graph.objects.empty())
            return "it comes before any object";
        if (isVariable) return takeVariable(line);

        Words words;
        for (auto word = line.begin() + 1; word != line.end(); ++word)
            words.push_back(std::move(word->texts.front()));
        if (keyword == "roots")
            return graph.roots.empty() ? takeNumbers(words, graph.roots)
                                       : "the roots have been given already";
        if (keyword == "owns") return takeNumbers(words, graph.objects.back().owned);
        if (keyword == "holds") return takeHeld(words);
        if (keyword == "object") return takeObject(words);
        if (keyword == "name") return takeName(words);
        return "no line starts with \"" + abridged(keyword, 30) + "\"";
    }

    SavedGraph graph;
    std::size_t highestObject = 0;
    std::size_t highestName = 0;

private:
    using Words = std::vector<std::string>;
    static constexpr const char* needsLater = "it needs version 2, and the first line says 1";

    Fault takeNumbers(const Words& words, std::vector<std::size_t>& numbers) {
        for (const std::string& word : words) {
            std::optional<std::size_t> number = numberIn(word);
            if (!number) return "\"" + abridged(word, 30) + "\" is not the number of an object";
            highestObject = std::max(highestObject, numbers.emplace_back(*number));
        }
        return {};
    }

    Fault takeObject(Words& words) {
        if (words.size() < 2) return "an object needs a number and a class";
        if (numberIn(words[0]) != graph.objects.size() + 1)
            return "the next object should be number " + std::to_string(graph.objects.size() + 1);
        graph.objects.emplace_back().classes.assign(words.begin() + 1, words.end());
        return {};
    }

    Fault takeHeld(const Words& words) {
        if (words.size() != 2) return "\"holds\" takes a name and a number";
        if (words[0].empty() || words[0].front() == ':' || isQualified(words[0]))
            return "a part's name must be a simple one";
        std::vector<std::size_t> number;
        Fault fault = takeNumbers({words[1]}, number);
        if (!fault) graph.objects.back().held.emplace_back(words[0], number.front());
        return fault;
    }

    Fault takeName(const Words& words) {
        using Kind = SavedName::Kind;
        constexpr const char* kinds[] = {"namespace", "callback", "variable", "id", "gone"};
        if (words.size() < 2 || numberIn(words[0]) != graph.names.size() + 1)
            return "the next name should be number " + std::to_string(graph.names.size() + 1) +
                   ", and have a kind";
        std::optional<Kind> kind = oneOf<Kind>(words[1], kinds);
        if (!kind) return "\"" + abridged(words[1], 30) + "\" is not a kind of name";
        std::size_t count = words.size() - 2;
        bool hasMembers = kind == Kind::Variable ? count == 4 : kind == Kind::Callback && count >= 4;
        if (!hasMembers && (kind == Kind::Variable || count != (kind == Kind::Gone ? 0 : 1)))
            return "it has the wrong number of words for a name of that kind";
        SavedName& name = graph.names.emplace_back(SavedName{*kind});
        if (count == 0) return {};
        name.object = numberIn(words[2]).value_or(0);
        if (name.object == 0) name.cls = words[2];
        highestObject = std::max(highestObject, name.object);
        if (!hasMembers) return {};
        name.declarer = words[4];
        name.members.assign(words.begin() + 5, words.end());
        name.isPrivate = words[3] == "kept";
        if (kind == Kind::Variable) {
            if (!name.isPrivate && words[3] != "shared") return "a variable is \"kept\" or \"shared\"";
            return isQualified(words[5]) ? Fault("a variable's name must be a simple one") : Fault();
        }
        std::optional<Scope::Level> level = oneOf<Scope::Level>(words[3], scopeLevels);
        if (!level) return "a callback is made by \"instances\", \"class\" or \"own\"";
        name.level = *level;
        return {};
    }

    Fault takeVariable(std::vector<SavedWord>& words) {
        using Kind = tcl::Contents::Kind;
        constexpr const char* kinds[] = {"unset", "value", "array"};
        if (words.size() < 4) return "a variable needs a class, a name and its contents";
        std::optional<Kind> kind = oneOf<Kind>(words[3].texts.front(), kinds);
        std::size_t count = words.size() - 4;
        if (!kind) return "the contents must start with \"unset\", \"value\" or \"array\"";
        if (kind == Kind::Unset && count != 0) return "nothing may follow \"unset\"";
        if (kind == Kind::Scalar && count != 1) return "\"value\" takes one word; put it in double quotes";
        if (kind == Kind::Array && count % 2 != 0) return "the array has a key without a value";
        bool isPrivate = words[0].texts.front() == "kept";
        if (words[1].texts.front().empty() && (isPrivate || isQualified(words[2].texts.front())))
            return "a variable without a class must be shared, and have a simple name";
        graph.objects.back().variables.push_back(
            {isPrivate,
             std::move(words[1].texts.front()),
             std::move(words[2].texts.front()),
             *kind,
             {std::make_move_iterator(words.begin() + 4), std::make_move_iterator(words.end())}});
        return {};
    }

    const std::size_t version_;
};

std::nullopt_t refuseMalformed(Tcl_Interp* interp, Texts why) {
    fail(interp, {"CLOAK", "RESTORE", "FORMAT"}, {"can't restore: ", join(why)});
    return std::nullopt;
}

std::nullopt_t refuseShort(Tcl_Interp* interp) {
    fail(interp, {"CLOAK", "RESTORE", "TRUNCATED"}, {"can't restore: the text is cut short"});
    return std::nullopt;
}

// Takes the first line off TEXT. Nullopt, with a message, unless that gives a version which can be read.
std::optional<std::size_t> takeVersion(Tcl_Interp* interp, std::string_view& text) {
    if (isUtf16(text))
        return refuseMalformed(interp,
                               {"the text is in UTF-16: read it with that encoding, or save it as UTF-8"});
    if (formatName.substr(0, text.size()) == text) return refuseShort(interp);
    std::vector<SavedWord> header;
    bool isOurs =
        !readWords(takeLine(text), header) && header.size() >= 2 && header[0].texts.front() == formatName;
    std::optional<std::size_t> version = isOurs ? numberIn(header[1].texts.front()) : std::nullopt;
    if (!version) return refuseMalformed(interp, {"the text was not written by cloak::save"});
    if (*version <= latestVersion) return version;
    fail(interp, {"CLOAK", "RESTORE", "VERSION", std::to_string(*version)},
         {"can't restore: the text is of format version ", std::to_string(*version),
          ", and this cloak reads up to version ", std::to_string(latestVersion)});
    return std::nullopt;
}

// The lines before "end". Nullopt, with a message, unless that is the last line.
std::optional<std::string_view> bodyOf(Tcl_Interp* interp, std::string_view text) {
    std::string_view rest = text;
    for (std::size_t number = 2; !rest.empty(); ++number) {
        std::string_view body = text.substr(0, text.size() - rest.size());
        if (takeLine(rest) != "end") continue;
        if (rest.empty()) return body;
        return refuseMalformed(interp,
                               {"there is text after \"end\", which is on line ", std::to_string(number)});
    }
    return refuseShort(interp);
}

} // namespace

std::optional<SavedGraph> SavedGraph::read(Tcl_Interp* interp, std::string_view text) {
    for (std::string_view mark : byteOrderMarks) {
        if (text.substr(0, mark.size()) == mark) text.remove_prefix(mark.size());
    }
    text = text.substr(0, text.find_last_not_of(blanks) + 1);
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    std::optional<std::size_t> version = takeVersion(interp, text);
    std::optional<std::string_view> body = version ? bodyOf(interp, text) : std::nullopt;
    if (!body) return std::nullopt;

    Reader reader(*version);
    for (std::size_t number = 2; !body->empty(); ++number) {
        std::vector<SavedWord> words;
        Fault fault = readWords(takeLine(*body), words);
        if (!fault && !words.empty()) fault = reader.take(words);
        if (fault)
            return refuseMalformed(interp, {"line ", std::to_string(number), " is malformed: ", *fault});
    }
    auto refuseMissing = [&](const char* what, std::size_t number) {
        return refuseMalformed(interp, {"the text ", what, std::to_string(number), ", and does not have it"});
    };
    if (reader.graph.roots.empty()) return refuseMalformed(interp, {"the text has no roots"});
    if (reader.highestObject > reader.graph.objects.size())
        return refuseMissing("names object ", reader.highestObject);
    if (reader.highestName > reader.graph.names.size())
        return refuseMissing("uses name ", reader.highestName);
    return std::move(reader.graph);
}

std::vector<bool> SavedGraph::reachable(const std::vector<bool>& ends) const {
    std::vector<bool> isReached(objects.size());
    std::vector<std::size_t> pending = roots;
    while (!pending.empty()) {
        std::size_t number = pending.back();
        pending.pop_back();
        if (number == 0 || isReached[number - 1]) continue;
        isReached[number - 1] = true;
        if (ends[number - 1]) continue;
        const SavedObject& object = objects[number - 1];
        pending.insert(pending.end(), object.owned.begin(), object.owned.end());
        for (const auto& part : object.held) pending.push_back(part.second);
        for (const SavedVariable& variable : object.variables) {
            for (const SavedWord& word : variable.values) {
                for (const Slot& slot : word.holes)
                    pending.push_back(slot.of == Slot::Of::Object ? slot.number
                                                                  : names[slot.number - 1].object);
            }
        }
    }
    return isReached;
}

} // namespace cloak::save
