#include "tcl/lookup_place.h"

#include "tcl/command_frame.h"
#include "tcl/fast/lookup_place.h"
#include "tcl/fast/mode.h"
#include "tcl/lookup_watcher.h"
#include "tcl/procedure.h"

#include <algorithm>

namespace cloak::tcl {
namespace {

LookupPlace placeOfFrame(CmdFrame frame) {
    LookupPlace place{{}, 0, {}};
    if (frame.type == TCL_LOCATION_BC) {
        if (!frame.data.tebc.pc) return place;
        frame.cmd = nullptr;
        frame.line = nullptr;
        frame = withSource(frame);
    }
    if (frame.line && frame.nline > 0) place.line = std::max<Size>(frame.line[0], 0);
    if (frame.type == TCL_LOCATION_SOURCE && place.line > 0) place.file = frame.data.eval.path;
    return place;
}

} // namespace

std::unique_ptr<PlaceFinder> PlaceFinder::start(Tcl_Interp* interp) {
    expireIdleProcedures(interp);
    return fast::isOn() ? fast::makePlaceFinder(interp) : makeLookupWatcher(interp);
}

LookupPlace nearestPlace(const CmdFrame* command) {
    Size innermostLine = 0;
    for (; command; command = command->nextPtr) {
        LookupPlace place = placeOfFrame(*command);
        if (place.file) return place;
        if (innermostLine == 0) innermostLine = place.line;
    }
    return {Value(""), innermostLine, {}};
}

} // namespace cloak::tcl
