#include "tcl/origin.h"

#include "tcl/internals.h"
#include "tcl/value.h"

#include <optional>
#include <type_traits>

namespace cloak::tcl {
namespace {

using Line = std::remove_pointer_t<decltype(CmdFrame::line)>;

struct Origin {
    CmdFrame command;
    int word;
};

template <class Entry>
Entry* lookUp(Tcl_HashTable* table, const void* key) {
    Tcl_HashEntry* entry = Tcl_FindHashEntry(table, key);
    return entry ? static_cast<Entry*>(Tcl_GetHashValue(entry)) : nullptr;
}

std::optional<Origin> originOf(Tcl_Interp* interp, Tcl_Obj* word) {
    if (!word->bytes) return std::nullopt;
    if (auto* direct = lookUp<CFWord>(inner(interp)->lineLAPtr, word)) {
        return Origin{*direct->framePtr, static_cast<int>(direct->word)};
    }
    auto* compiled = lookUp<CFWordBC>(inner(interp)->lineLABCPtr, word);
    if (!compiled) return std::nullopt;
    Origin origin{*compiled->framePtr, static_cast<int>(compiled->word)};
    const auto* code = static_cast<const ByteCode*>(origin.command.data.tebc.codePtr);
    origin.command.data.tebc.pc = reinterpret_cast<const char*>(code->codeStart + compiled->pc);
    return origin;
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
    CmdFrame& command = origin->command;
    bool compiled = command.type == TCL_LOCATION_BC;
    if (compiled) TclGetSrcInfoForPc(&command);
    if (command.type != TCL_LOCATION_SOURCE) return;
    if (command.line && origin->word < command.nline && command.line[origin->word] >= 0) {
        record(interp, proc, command.data.eval.path, command.line[origin->word]);
    }
    if (compiled) releaseValue(command.data.eval.path);
}

void copyOrigin(Tcl_Interp* interp, Proc* from, Proc* to) {
    const auto* place = lookUp<CmdFrame>(inner(interp)->linePBodyPtr, from);
    if (place) record(interp, to, place->data.eval.path, place->line[0]);
}

} // namespace cloak::tcl
