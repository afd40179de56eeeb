#include "tcl/origin.h"

#include "tcl/internals.h"
#include "tcl/value.h"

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
    Value path;
};

template <class Entry>
Entry* lookUp(Tcl_HashTable* table, const void* key) {
    Tcl_HashEntry* entry = Tcl_FindHashEntry(table, key);
    return entry ? static_cast<Entry*>(Tcl_GetHashValue(entry)) : nullptr;
}

bool endsWithWord(const CmdFrame& command, std::string_view word) {
    constexpr std::size_t compared = 8;
    std::string_view source(command.cmd, static_cast<std::size_t>(command.len));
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

// Tcl keeps no record of the words of compiled commands, so only the last one can be told.
std::optional<Origin> compiledOriginOf(Tcl_Interp* interp, Tcl_Obj* word) {
    const CmdFrame* running = inner(interp)->cmdFramePtr;
    if (!running || running->type != TCL_LOCATION_BC) return std::nullopt;
    Origin origin{*running, 0, {}};
    CmdFrame& command = origin.command;
    TclGetSrcInfoForPc(&command);
    if (command.type != TCL_LOCATION_SOURCE) return std::nullopt;
    origin.path = command.data.eval.path;
    releaseValue(origin.path);
    origin.word = static_cast<int>(command.nline - 1);
    return command.cmd && endsWithWord(command, textOf(word)) ? std::optional(origin) : std::nullopt;
}

std::optional<Origin> originOf(Tcl_Interp* interp, Tcl_Obj* word) {
    if (!word->bytes) return std::nullopt;
    const auto* direct = lookUp<CFWord>(inner(interp)->lineLAPtr, word);
    if (!direct) return compiledOriginOf(interp, word);
    const CmdFrame& command = *direct->framePtr;
    if (command.type != TCL_LOCATION_SOURCE) return std::nullopt;
    return Origin{command, static_cast<int>(direct->word), command.data.eval.path};
}

// Tcl frees the record with the procedure.
void record(Tcl_Interp* interp, Proc* proc, Tcl_Obj* path, Line line) {
    int isNew = 0;
    Tcl_HashEntry* entry = Tcl_CreateHashEntry(inner(interp)->linePBodyPtr, proc, &isNew);
    if (!isNew) return;
    auto* place = new (allocateForTcl<CmdFrame>()) CmdFrame();
    place->level = -1;
    place->type = TCL_LOCATION_SOURCE;
    place->line = new (allocateForTcl<Line>()) Line(line);
    place->nline = 1;
    place->data.eval.path = path;
    retainValue(path);
    Tcl_SetHashValue(entry, place);
}

} // namespace

Status evalWord(Tcl_Interp* interp, Tcl_Obj* script) {
    std::optional<Origin> origin = originOf(interp, script);
    return TclEvalObjEx(interp, script, 0, origin ? &origin->command : nullptr, origin ? origin->word : 0);
}

Status scheduleWord(Tcl_Interp* interp, Tcl_Obj* script) {
    // The origin is read while the script is compiled, which is before this returns.
    std::optional<Origin> origin = originOf(interp, script);
    return TclNREvalObjEx(interp, script, 0, origin ? &origin->command : nullptr, origin ? origin->word : 0);
}

void recordOrigin(Tcl_Interp* interp, Proc* proc, Tcl_Obj* body) {
    std::optional<Origin> origin = originOf(interp, body);
    if (!origin) return;
    const CmdFrame& command = origin->command;
    bool isLiteral =
        command.line && origin->word >= 0 && origin->word < command.nline && command.line[origin->word] >= 0;
    if (isLiteral) record(interp, proc, origin->path, command.line[origin->word]);
}

void copyOrigin(Tcl_Interp* interp, Proc* from, Proc* to) {
    const auto* place = lookUp<CmdFrame>(inner(interp)->linePBodyPtr, from);
    if (place) record(interp, to, place->data.eval.path, place->line[0]);
}

} // namespace cloak::tcl
