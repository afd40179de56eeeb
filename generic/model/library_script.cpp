#include "model/library_script.h"

#include "model/engine.h"

#include <set>

namespace cloak {
namespace {

struct LoadedScripts final : Attachment {
    std::set<const LibraryScript*> scripts;
};

} // namespace

Status loadScript(Engine& engine, const LibraryScript& script) {
    if (isLoaded(engine, script)) return TCL_OK;
    engine.attachments.ensure<LoadedScripts>().scripts.insert(&script);
    if (tcl::evalGlobally(engine.interp, script.text) == TCL_OK) return succeed(engine.interp);
    engine.attachments.ensure<LoadedScripts>().scripts.erase(&script);
    return TCL_ERROR;
}

bool isLoaded(const Engine& engine, const LibraryScript& script) {
    const auto* loaded = engine.attachments.find<LoadedScripts>();
    return loaded && loaded->scripts.count(&script) > 0;
}

} // namespace cloak
