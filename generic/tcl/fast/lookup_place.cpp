#include "tcl/fast/lookup_place.h"

#include "tcl/fast/name_sites.h"
#include "tcl/internals.h"

#include <cstring>

namespace cloak::tcl::fast {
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

class BytecodeFinder final : public PlaceFinder {
public:
    explicit BytecodeFinder(Tcl_Interp* interp) : interp_(interp) { startTellingSitesApart(interp_); }
    ~BytecodeFinder() override {
        if (!Tcl_InterpDeleted(interp_)) stopTellingSitesApart(interp_);
    }

    void find(const char* name, const Report& report) override {
        std::optional<CmdFrame> compiled = unlinkedFrame(inner(interp_));
        if (compiled) aimAtSite(*compiled, name);
        LookupPlace place = nearestPlace(compiled ? &*compiled : inner(interp_)->cmdFramePtr);
        if (!compiled) place.call = static_cast<std::size_t>(inner(interp_)->cmdCount);
        report(place);
    }
    void settle() override {}

private:
    Tcl_Interp* interp_;
};

} // namespace

std::unique_ptr<PlaceFinder> makePlaceFinder(Tcl_Interp* interp) {
    return std::make_unique<BytecodeFinder>(interp);
}

} // namespace cloak::tcl::fast
