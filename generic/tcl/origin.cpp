#include "tcl/origin.h"

#include "tcl/command_frame.h"
#include "tcl/parsing.h"

#include <algorithm>
#include <optional>
#include <type_traits>

namespace cloak::tcl {
namespace {

using Line = std::remove_pointer_t<decltype(CmdFrame::line)>;

// A command that stands in a file, and which of its words is meant.
struct Origin {
    CmdFrame command;
    int word;
};

template <class Entry>
Entry* lookUp(Tcl_HashTable* table, const void* key) {
    Tcl_HashEntry* entry = Tcl_FindHashEntry(table, key);
    return entry ? static_cast<Entry*>(Tcl_GetHashValue(entry)) : nullptr;
}

bool endsWithWord(std::string_view source, std::string_view word) {
    constexpr std::size_t compared = 8;
    source = source.substr(0, source.find_last_not_of(" \t\n;") + 1);
    if (source.size() <= word.size()) return false;
    source.remove_suffix(1);
    word = word.substr(0, word.find_last_not_of(" \t\n") + 1);
    source = source.substr(0, source.find_last_not_of(" \t\n") + 1);
    // Only the very end, since a backslash and a newline in the source are one space in the word.
    word.remove_prefix(word.size() -
                       std::min({word.size(), compared, word.size() - (word.find_last_of(' ') + 1)}));
    return source.size() >= word.size() && source.substr(source.size() - word.size()) == word;
}

// The text of COMMAND without its last COUNT words.
std::string_view sourceBefore(const CmdFrame& command, Size count) {
    std::string_view source = commandTextOf(command);
    if (count == 0) return source;
    Parsed parsed(source);
    std::vector<const Tcl_Token*> words = parsed.isValid() ? parsed.words() : std::vector<const Tcl_Token*>();
    if (words.size() <= static_cast<std::size_t>(count)) return {};
    const Tcl_Token& last = *words[words.size() - static_cast<std::size_t>(count) - 1];
    return source.substr(0, static_cast<std::size_t>(last.start + last.size - source.data()));
}

// Tcl keeps no record of the words of compiled commands, so one is known by its position and its text.
std::optional<Origin> compiledOriginOf(Tcl_Interp* interp, Tcl_Obj* word, Size wordsAfter) {
    const CmdFrame* running = inner(interp)->cmdFramePtr;
    if (!running || running->type != TCL_LOCATION_BC) return std::nullopt;
    CmdFrame command = withSource(*running);
    if (command.type != TCL_LOCATION_SOURCE) return std::nullopt;
    if (!endsWithWord(sourceBefore(command, wordsAfter), textOf(word))) return std::nullopt;
    return Origin{command, static_cast<int>(command.nline - 1 - wordsAfter)};
}

std::optional<Origin> originOf(Tcl_Interp* interp, Tcl_Obj* word, Size wordsAfter = 0) {
    if (!word->bytes) return std::nullopt;
    const auto* direct = lookUp<CFWord>(inner(interp)->lineLAPtr, word);
    if (!direct) return compiledOriginOf(interp, word, wordsAfter);
    const CmdFrame& command = *direct->framePtr;
    if (command.type != TCL_LOCATION_SOURCE) return std::nullopt;
    return Origin{command, static_cast<int>(direct->word)};
}

// Whether SOURCE ends with WORD in braces. A backslash, a newline and the blanks after them are one space
// there.
bool endsWithBraced(std::string_view source, std::string_view word) {
    source = source.substr(0, source.find_last_not_of(" \t\n;") + 1);
    if (!endsWith(source, "}")) return false;
    for (source.remove_suffix(1); !word.empty() && !source.empty(); word.remove_suffix(1)) {
        std::size_t blanks = source.find_last_not_of(" \t") + 1;
        if (word.back() == ' ' && endsWith(source.substr(0, blanks), "\\\n")) {
            source = source.substr(0, blanks - 2);
        } else if (source.back() == word.back()) {
            source.remove_suffix(1);
        } else {
            return false;
        }
    }
    return word.empty() && endsWith(source, "{");
}

// For a script that a wrapper, such as a metaclass's "create", has passed on from its own caller.
std::optional<Origin> passedOriginOf(Tcl_Interp* interp, Tcl_Obj* script) {
    constexpr int mostWrappers = 4;
    const CmdFrame* running = script->bytes ? inner(interp)->cmdFramePtr : nullptr;
    for (int i = 0; i < mostWrappers && running && (running = running->nextPtr); ++i) {
        CmdFrame command = withSource(*running);
        if (command.type == TCL_LOCATION_SOURCE && endsWithBraced(commandTextOf(command), textOf(script)))
            return Origin{command, static_cast<int>(command.nline - 1)};
    }
    return std::nullopt;
}

} // namespace

Status evalAt(Tcl_Interp* interp, Tcl_Obj* script, const SourcePlace& place) {
    auto line = static_cast<Line>(place.line);
    CmdFrame command{};
    command.type = TCL_LOCATION_SOURCE;
    command.line = &line;
    command.nline = 1;
    command.data.eval.path = place.file;
    return TclEvalObjEx(interp, script, 0, &command, 0);
}

Status evalWord(Tcl_Interp* interp, Tcl_Obj* script) {
    std::optional<Origin> origin = originOf(interp, script);
    if (!origin) origin = passedOriginOf(interp, script);
    return TclEvalObjEx(interp, script, 0, origin ? &origin->command : nullptr, origin ? origin->word : 0);
}

Status scheduleWord(Tcl_Interp* interp, Tcl_Obj* script) {
    // The origin is read while the script is compiled, which is before this returns.
    std::optional<Origin> origin = originOf(interp, script);
    return TclNREvalObjEx(interp, script, 0, origin ? &origin->command : nullptr, origin ? origin->word : 0);
}

std::optional<SourcePlace> placeOfWord(Tcl_Interp* interp, Tcl_Obj* word, Size wordsAfter) {
    std::optional<Origin> origin = originOf(interp, word, wordsAfter);
    if (!origin) return std::nullopt;
    const CmdFrame& command = origin->command;
    bool isLiteral =
        command.line && origin->word >= 0 && origin->word < command.nline && command.line[origin->word] >= 0;
    return isLiteral ? std::optional(SourcePlace{command.data.eval.path, command.line[origin->word]})
                     : std::nullopt;
}

Value spellingOfLastWord(Tcl_Interp* interp) {
    const CmdFrame* running = inner(interp)->cmdFramePtr;
    if (!running) return {};
    CmdFrame command = withSource(*running);
    if (command.type != TCL_LOCATION_SOURCE) return {};
    Parsed parsed(commandTextOf(command));
    std::vector<const Tcl_Token*> words = parsed.isValid() ? parsed.words() : std::vector<const Tcl_Token*>();
    return words.empty() ? Value() : Value(textOf(*words.back()));
}

std::optional<SourcePlace> placeOfCommand(Tcl_Interp* interp) {
    for (const CmdFrame* running = inner(interp)->cmdFramePtr; running; running = running->nextPtr) {
        CmdFrame command = withSource(*running);
        if (command.type == TCL_LOCATION_SOURCE && command.line && command.nline > 0)
            return SourcePlace{command.data.eval.path, command.line[0]};
    }
    return std::nullopt;
}

Tcl_Obj* scriptBeingSourced(Tcl_Interp* interp) { return inner(interp)->scriptFile; }

// Tcl frees the record with the procedure.
void recordPlace(Proc& proc, const SourcePlace& place) {
    int isNew = 0;
    Tcl_HashEntry* entry = Tcl_CreateHashEntry(proc.iPtr->linePBodyPtr, &proc, &isNew);
    if (auto* present = isNew ? nullptr : static_cast<CmdFrame*>(Tcl_GetHashValue(entry))) {
        if (present->type != TCL_LOCATION_SOURCE) return;
        present->line[0] = static_cast<Line>(place.line);
        retainValue(place.file);
        releaseValue(std::exchange(present->data.eval.path, place.file));
        return;
    }
    auto* record = new (allocateForTcl<CmdFrame>()) CmdFrame();
    record->level = -1;
    record->type = TCL_LOCATION_SOURCE;
    record->line = new (allocateForTcl<Line>()) Line(static_cast<Line>(place.line));
    record->nline = 1;
    record->data.eval.path = place.file;
    retainValue(place.file);
    Tcl_SetHashValue(entry, record);
}

std::optional<SourcePlace> recordedPlace(const Proc& proc) {
    const auto* record = lookUp<CmdFrame>(proc.iPtr->linePBodyPtr, &proc);
    if (!record || record->type != TCL_LOCATION_SOURCE) return std::nullopt;
    return SourcePlace{record->data.eval.path, record->line[0]};
}

} // namespace cloak::tcl
