#include "features/widget/hull.h"

#include "features/widget/tk_words.h"

#include <map>

namespace cloak::widget {
namespace {

// The objects that wait for the binding, by their windows' paths. Several may have adapted one window.
struct Awaited final : Attachment {
    std::multimap<std::string, Object*, std::less<>> byPath;
};

} // namespace

struct Hull::Tie {
    Hull* hull;
};

Value Hull::setAside(Engine& engine, Tcl_Obj* path, Value name) {
    if (!name) name = join({"::cloak::Widget::hull", std::to_string(engine.nextStamp())});
    return tcl::renameCommand(engine.interp, join({"::", path}).chars(), name.chars()) == TCL_OK ? name
                                                                                                 : Value();
}

Hull::Hull(Object& object, Value path, Tcl_Command command, Value windowClass)
    : object_(object), path_(std::move(path)), windowClass_(std::move(windowClass)), command_(command),
      tie_(new Tie{this}) {
    tcl::watchDeletion<commandDeleted>(command, *tie_);
}

Hull::~Hull() {
    if (tie_) tie_->hull = nullptr;
    auto* awaited = isAwaited_ ? object_.engine().attachments.find<Awaited>() : nullptr;
    if (!awaited) return;
    auto [entry, end] = awaited->byPath.equal_range(path_.text());
    while (entry != end) entry = entry->second == &object_ ? awaited->byPath.erase(entry) : std::next(entry);
}

void Hull::followByBinding() {
    Engine& engine = object_.engine();
    if (!std::exchange(isAwaited_, true))
        engine.attachments.ensure<Awaited>().byPath.emplace(path_.text(), &object_);
    SavedResult saved(engine.interp);
    runGlobally(engine.interp, {Value("::cloak::Widget::Follow"), path_, Value::boolean(!hasWindow_)});
}

bool Hull::hasDestroyBindings() const {
    Tcl_Interp* interp = object_.interp();
    const TkWords& words = TkWords::of(object_.engine());
    SavedResult saved(interp);
    auto isBound = [&](Tcl_Obj* tag) {
        return runGlobally(interp, {words.bind, tag}) == TCL_OK &&
               textOf(Tcl_GetObjResult(interp)).find("Destroy") != std::string_view::npos;
    };
    return isBound(path_) || (windowClass_ && isBound(windowClass_));
}

void Hull::commandDeleted(Tie& tie) {
    Hull* hull = std::unique_ptr<Tie>(&tie)->hull;
    if (!hull) return;
    hull->tie_ = nullptr;
    Ref<Object> object = hull->object_;
    if (!object->isAlive()) return;
    // A script's wrapper can be deleted without its window.
    hull->hasWindow_ = hull->isAwaited_;
    frameBegan(*object);
    if (!hull->isAwaited_ && !Tcl_InterpDeleted(object->interp()) && hull->hasDestroyBindings()) {
        hull->followByBinding();
    } else {
        destroy(*object);
    }
    frameEnded(*object);
}

Status Hull::windowGone(Engine& engine, Tcl_Interp* interp, Args args) {
    if (args.size() != 2) return failUsage(interp, args, 1, "path");
    std::vector<Ref<Object>> doomed;
    auto [entry, end] = engine.attachments.ensure<Awaited>().byPath.equal_range(textOf(args[1]));
    for (; entry != end; ++entry) doomed.emplace_back(entry->second);
    for (const Ref<Object>& object : doomed) of(*object)->hasWindow_ = false;
    for (; !doomed.empty(); doomed.pop_back()) destroy(*doomed.back());
    return TCL_OK;
}

void Hull::holderEnding() {
    Tcl_Interp* interp = object_.interp();
    bool hadWindow = std::exchange(hasWindow_, false);
    if (hadWindow && (command_.get() || isAwaited_)) destroyWindow(interp, path_);
    if (Tcl_Command command = command_.get(); command && isAwaited_)
        Tcl_DeleteCommandFromToken(interp, command);
}

Status Hull::checkCopyable(Tcl_Interp* interp) const {
    return fail(interp, {"CLOAK", "WIDGET", "COPY"}, {"can't copy the widget ", path_});
}

void destroyWindow(Tcl_Interp* interp, Tcl_Obj* path) {
    SavedResult saved(interp);
    runGlobally(interp, {Value("::destroy"), path});
}

} // namespace cloak::widget
