#include "tcl/lookup_place.h"

#include "tcl/internals.h"
#include "tcl/name_sites.h"

#include <algorithm>
#include <cstring>

namespace cloak::tcl {
namespace {

// Bytecode links its command frame into the interpreter's only while it calls a command. Between calls the
// frame is still to be had: it is a few words into the newest block of Tcl's stack, a block that starts with
// the address of the code. That layout is private to the engine, so the frame is known by its contents, and
// nothing is followed until Tcl's table of live code has vouched for it.
std::optional<CmdFrame> unlinkedFrame(Interp* interp) {
    constexpr std::ptrdiff_t furthestWord = 12;
    constexpr std::ptrdiff_t frameWords = sizeof(CmdFrame) / sizeof(Tcl_Obj*);
    const ExecStack& stack = *interp->execEnvPtr->execStackPtr;
    Tcl_Obj** block = stack.markerPtr;
    if (!block) return std::nullopt;
    for (std::ptrdiff_t word = 2; word <= furthestWord && word + frameWords <= stack.tosPtr + 1 - block;
         ++word) {
        CmdFrame frame;
        std::memcpy(&frame, block + word, sizeof frame);
        if (frame.type != TCL_LOCATION_BC || frame.nextPtr != interp->cmdFramePtr) continue;
        const void* code = frame.data.tebc.codePtr;
        bool startsBlock = code == block[1] || code == block[2];
        if (frame.framePtr == interp->framePtr && startsBlock && Tcl_FindHashEntry(interp->lineBCPtr, code)) {
            return frame;
        }
    }
    return std::nullopt;
}

// Points FRAME at the instruction that is looking up NAME.
void aimAtSite(CmdFrame& frame, const char* name) {
    const auto& code = *static_cast<const ByteCode*>(frame.data.tebc.codePtr);
    const auto* lastCall = reinterpret_cast<const unsigned char*>(frame.data.tebc.pc);
    frame.data.tebc.pc = reinterpret_cast<const char*>(siteLookingUp(code, name, lastCall));
}

LookupPlace placeOfFrame(CmdFrame frame) {
    LookupPlace place{{}, 0, {}};
    bool isCompiled = frame.type == TCL_LOCATION_BC;
    if (isCompiled) {
        if (!frame.data.tebc.pc) return place;
        frame.cmd = nullptr;
        frame.line = nullptr;
        TclGetSrcInfoForPc(&frame);
    }
    if (frame.line && frame.nline > 0) place.line = std::max<Size>(frame.line[0], 0);
    if (frame.type != TCL_LOCATION_SOURCE) return place;
    if (place.line > 0) place.file = frame.data.eval.path;
    if (isCompiled) releaseValue(frame.data.eval.path);
    return place;
}

} // namespace

LookupPlace placeOfLookup(Tcl_Interp* interp, const char* name) {
    std::optional<CmdFrame> compiled = unlinkedFrame(inner(interp));
    std::optional<std::size_t> call;
    if (compiled) {
        aimAtSite(*compiled, name);
    } else {
        call = static_cast<std::size_t>(inner(interp)->cmdCount);
    }
    Size innermostLine = 0;
    for (const CmdFrame* frame = compiled ? &*compiled : inner(interp)->cmdFramePtr; frame;
         frame = frame->nextPtr) {
        LookupPlace place = placeOfFrame(*frame);
        if (place.file) return {place.file, place.line, call};
        if (innermostLine == 0) innermostLine = place.line;
    }
    return {Value(""), innermostLine, call};
}

} // namespace cloak::tcl
