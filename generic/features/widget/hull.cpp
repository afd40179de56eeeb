#include "features/widget/hull.h"

#include "features/widget/tk_words.h"
#include "tcl/frame.h"

#include <algorithm>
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

Hull::Hull(Object& object, Value path, Tcl_Command command, const MadeHull& made)
    : object_(object), path_(std::move(path)), formerClass_(made.formerClass),
      isTksOwn_(made.isTksOwn && tcl::isPlainlyCompiled(command)), command_(command), tie_(new Tie{this}) {
    // Tk takes the widget's name in its messages from there.
    if (isTksOwn_) tcl::fixFirstWord(command, path_);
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

void Hull::adoptForeign() {
    followByBinding();
    SavedResult saved(object_.interp());
    if (Value name = commandName())
        runGlobally(object_.interp(), {Value("::cloak::Widget::RetieItk"), path_, name});
}

Value Hull::commandName() const { return command_.get() ? tcl::fullNameOf(command_.get()) : Value(); }

Value Hull::commandIfCaller() const {
    Tcl_Interp* interp = object_.interp();
    Value name = isTksOwn_ ? Value() : commandName();
    Value caller(tcl::Frame::current(interp).ns()->fullName);
    return name && isTrue(interp, {Value("::cloak::Widget::IsItclObject"), name, caller}) ? name : Value();
}

bool Hull::hasDestroyBindings() const {
    Tcl_Interp* interp = object_.interp();
    const TkWords& words = TkWords::of(object_.engine());
    SavedResult saved(interp);
    auto isBound = [&](Tcl_Obj* tag) {
        Tcl_Obj* question[] = {words.bind, tag, words.destroyEvent};
        return tcl::askPlainly(interp, {question, 3}) == TCL_OK && !textOf(Tcl_GetObjResult(interp)).empty();
    };
    Tcl_Obj* question[] = {words.bindtags, path_};
    if (tcl::askPlainly(interp, {question, 2}) != TCL_OK) return false;
    List tags = parseList(nullptr, Tcl_GetObjResult(interp)).value_or(List());
    return std::any_of(tags.items().begin(), tags.items().end(), isBound);
}

// The hull is asked from the caller's frame, for it may be a widget of ours.
Status Hull::answerTk(Tcl_Obj* option) {
    Tcl_Interp* interp = object_.interp();
    Value command = commandName();
    if (!command) return succeed(interp);
    Value formerClass = formerClass_ ? formerClass_ : Value("");
    Status status = tcl::evalNow(interp, {command, TkWords::of(object_.engine()).cget, option});
    if (status != TCL_OK || textOf(option) != "-takefocus") return status;
    return runGlobally(interp, {Value("::cloak::Widget::TakesFocus"), command, formerClass,
                                Value(Tcl_GetObjResult(interp))});
}

void Hull::commandDeleted(Tie& tie) {
    Hull* hull = std::unique_ptr<Tie>(&tie)->hull;
    if (!hull) return;
    hull->tie_ = nullptr;
    Ref<Object> object = hull->object_;
    if (!object->isAlive()) return;
    frameBegan(*object);
    bool canAsk = !Tcl_InterpDeleted(object->interp());
    // A script's wrapper can be deleted without its window.
    hull->hasWindow_ =
        hull->isAwaited_ &&
        !(canAsk && isTrue(object->interp(), {Value("::cloak::Widget::IsGoing"), hull->path_}));
    if (canAsk && !hull->hasWindow_ && object->isAlive() &&
        (hull->isAwaited_ || hull->hasDestroyBindings())) {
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
