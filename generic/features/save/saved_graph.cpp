#include "features/save/saved_graph.h"

#include "tcl/error.h"

#include <algorithm>

namespace cloak::save {
namespace {

// The second is the first as it reads when UTF-8 has been taken for Latin-1.
constexpr std::string_view byteOrderMarks[] = {"\xEF\xBB\xBF", "\xC3\xAF\xC2\xBB\xC2\xBF"};

std::string_view takeLine(std::string_view& text) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line.substr(0, line.find_last_not_of('\r') + 1);
}

class Reader {
public:
    // Returns whether the line is sound.
    bool take(std::vector<SavedWord>& words) {
        std::size_t plainWords = words.size();
        for (std::size_t i = words.size(); i-- > 0;) {
            if (!words[i].objects.empty()) plainWords = i;
            for (std::size_t number : words[i].objects) highest = std::max(highest, number);
        }
        const std::string& keyword = words.front().texts.front();
        if (keyword == "shared" || keyword == "kept")
            return plainWords >= 4 && !graph.objects.empty() && takeVariable(words);
        if (plainWords < words.size()) return false;
        if (keyword == "roots") return graph.roots.empty() && takeNumbers(words, graph.roots);
        if (keyword == "owns")
            return !graph.objects.empty() && takeNumbers(words, graph.objects.back().owned);
        if (keyword != "object" || words.size() < 3 ||
            numberIn(words[1].texts.front()) != graph.objects.size() + 1)
            return false;
        SavedObject& object = graph.objects.emplace_back();
        for (auto word = words.begin() + 2; word != words.end(); ++word)
            object.classes.push_back(std::move(word->texts.front()));
        return true;
    }

    SavedGraph graph;
    std::size_t highest = 0;

private:
    bool takeNumbers(const std::vector<SavedWord>& words, std::vector<std::size_t>& numbers) {
        for (auto word = words.begin() + 1; word != words.end(); ++word) {
            std::optional<std::size_t> number = numberIn(word->texts.front());
            if (!number) return false;
            highest = std::max(highest, numbers.emplace_back(*number));
        }
        return true;
    }

    bool takeVariable(std::vector<SavedWord>& words) {
        using Kind = tcl::Contents::Kind;
        const std::string& kind = words[3].texts.front();
        std::size_t count = words.size() - 4;
        bool isShared = words[0].texts.front() == "shared";
        if (!(kind == "unset" && count == 0) && !(kind == "value" && count == 1) &&
            !(kind == "array" && count % 2 == 0))
            return false;
        if (words[1].texts.front().empty() && (!isShared || isQualified(words[2].texts.front())))
            return false;
        graph.objects.back().variables.push_back(
            {isShared,
             std::move(words[1].texts.front()),
             std::move(words[2].texts.front()),
             kind == "unset"   ? Kind::Unset
             : kind == "value" ? Kind::Scalar
                               : Kind::Array,
             {std::make_move_iterator(words.begin() + 4), std::make_move_iterator(words.end())}});
        return true;
    }
};

std::nullopt_t refuseMalformed(Tcl_Interp* interp, Texts why) {
    fail(interp, {"CLOAK", "RESTORE", "FORMAT"}, {"can't restore: ", join(why)});
    return std::nullopt;
}

std::nullopt_t refuseShort(Tcl_Interp* interp) {
    fail(interp, {"CLOAK", "RESTORE", "TRUNCATED"}, {"can't restore: the text is cut short"});
    return std::nullopt;
}

} // namespace

std::optional<SavedGraph> SavedGraph::read(Tcl_Interp* interp, std::string_view text) {
    for (std::string_view mark : byteOrderMarks) {
        if (text.substr(0, mark.size()) == mark) text.remove_prefix(mark.size());
    }
    text = text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
    if (formatName.substr(0, text.size()) == text) return refuseShort(interp);
    std::optional<std::vector<SavedWord>> header = readWords(takeLine(text));
    std::optional<std::size_t> version =
        header && header->size() >= 2 && header->front().texts.front() == formatName
            ? numberIn((*header)[1].texts.front())
            : std::nullopt;
    if (!version) return refuseMalformed(interp, {"the text was not written by cloak::save"});
    if (*version > formatVersion) {
        fail(interp, {"CLOAK", "RESTORE", "VERSION", std::to_string(*version)},
             {"can't restore: the text is of format version ", std::to_string(*version),
              ", and this cloak reads up to version ", std::to_string(formatVersion)});
        return std::nullopt;
    }
    std::size_t lastLine = text.rfind('\n') + 1;
    if (text.substr(lastLine) != "end") return refuseShort(interp);
    text = text.substr(0, lastLine);

    Reader reader;
    for (std::size_t number = 2; !text.empty(); ++number) {
        std::optional<std::vector<SavedWord>> words = readWords(takeLine(text));
        if (!words || (!words->empty() && !reader.take(*words)))
            return refuseMalformed(interp, {"line ", std::to_string(number), " is malformed"});
    }
    if (reader.graph.roots.empty()) return refuseMalformed(interp, {"the text has no roots"});
    if (reader.highest > reader.graph.objects.size())
        return refuseMalformed(
            interp, {"the text names object ", std::to_string(reader.highest), ", and does not have it"});
    return std::move(reader.graph);
}

} // namespace cloak::save
