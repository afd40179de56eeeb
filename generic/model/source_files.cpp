#include "model/source_files.h"

#include "model/call.h"
#include "model/history.h"
#include "tcl/origin.h"

namespace cloak {

SourceFile::~SourceFile() {
    if (owner_) owner_->byPath_.erase(path_);
}

SourceFiles::~SourceFiles() {
    for (const auto& entry : byPath_) entry.second->owner_ = nullptr;
}

void SourceFiles::watch(Engine& engine) {
    for (bool isPackage : {false, true}) {
        tcl::runAround(engine.interp, isPackage ? "::package" : "::source", [isPackage](Tcl_Interp* interp) {
            Engine* present = Engine::of(interp);
            if (!present) return std::function<void()>();
            Loading& loading = of(*present).loading_;
            Loading outer = loading;
            if (isPackage) {
                ++loading.packageDepth;
                loading.requiring = tcl::scriptBeingSourced(interp);
            } else {
                loading.sourcedIn = tcl::Frame::current(interp);
                loading.requiring = {};
                loading.lastOlderId = present->lastObjectId;
                loading.home =
                    loading.sourcedIn.context<Call>() ? Value() : Value(loading.sourcedIn.ns()->fullName);
            }
            return std::function<void()>([interp, outer, isPackage] {
                Engine* still = Engine::of(interp);
                if (!still) return;
                of(*still).loading_ = outer;
                if (!isPackage) of(*still).loading_.lastOlderId = still->lastObjectId;
            });
        });
    }
}

Ref<SourceFile> SourceFiles::current() {
    Tcl_Obj* script = tcl::scriptBeingSourced(engine_.interp);
    if (!script || script == loading_.requiring.get()) return nullptr;
    for (tcl::Frame frame = tcl::Frame::current(engine_.interp); frame && !(frame == loading_.sourcedIn);
         frame = frame.caller()) {
        // A metaclass's methods, and a class's own, are words of definition like any others.
        const Call* call = frame.context<Call>();
        if (call && !call->self->asClass()) return nullptr;
    }
    Ref<SourceFile> file = named(script);
    if (file) file->home = loading_.home;
    return file;
}

Ref<SourceFile> SourceFiles::named(Tcl_Obj* path) {
    if (path == lastPath_.get()) return last_;
    if (textOf(path).empty()) return nullptr;
    Value held = path;
    Tcl_Obj* full = Tcl_FSGetNormalizedPath(nullptr, path);
    std::string key(textOf(full ? full : path));
    SourceFile*& file = byPath_[key];
    if (!file) file = new SourceFile(*this, key);
    last_ = file;
    lastPath_ = held;
    return last_;
}

} // namespace cloak
