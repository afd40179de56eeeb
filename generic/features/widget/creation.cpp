// Making a widget: the hull, the options, the constructors, and the options again.
#include "dispatch/construction.h"
#include "dispatch/redefinition.h"
#include "dispatch/shape.h"
#include "features/widget/first_options.h"
#include "features/widget/given_options.h"
#include "features/widget/hull.h"
#include "features/widget/hull_making.h"
#include "features/widget/widget.h"
#include "variables/members.h"

namespace cloak::widget {
namespace {

// One attempt to make a widget.
class Creation {
public:
    Creation(Class& cls, Tcl_Obj* path, Args words)
        : cls_(cls), interp_(cls.engine.interp), path_(path), words_(words), table_(OptionTable::of(cls)),
          given_(cls, *table_, words) {}

    Status run();

    // Whether it failed for a wrong guess, which the next attempt will not make.
    bool hasGuessedWrong = false;

private:
    void doubtGuessesForHull();
    Status fillVariables(Object& widget, Tcl_Obj* hull, OptionState& state);
    Status checkGuesses(FirstOptions& options);
    Status furnish(Object& widget, Tcl_Obj* hull);

    const Ref<Class> cls_;
    Tcl_Interp* const interp_;
    Tcl_Obj* const path_;
    const Args words_;
    const std::shared_ptr<const OptionTable> table_;
    GivenOptions given_;
};

void Creation::doubtGuessesForHull() {
    for (const GivenOptions::Guess& guess : given_.guesses) {
        if (guess.option ||
            textOf(Tcl_GetObjResult(interp_)) != join({"unknown option \"", guess.word, "\""}).text())
            continue;
        GivenOptions::learn(*cls_, guess.word, false);
        hasGuessedWrong = true;
    }
}

Status Creation::fillVariables(Object& widget, Tcl_Obj* hull, OptionState& state) {
    const Base& base = cls_->engine.attachments.ensure<Base>();
    state.given = List(words_).value();
    state.array = fullNameOf(&widget, *base.options);
    Tcl_Var options = state.array ? locate(&widget, *base.options) : nullptr;
    if (!options) return TCL_ERROR;
    state.cell = tcl::VariableRef(options);
    for (auto [variable, value] : {std::pair(base.win.get(), path_), std::pair(base.hull.get(), hull)}) {
        if (Tcl_Var cell = locate(&widget, *variable)) tcl::writeUntraced(cell, value);
    }
    return TCL_OK;
}

Status Creation::checkGuesses(FirstOptions& options) {
    if (table_->rest && !table_->options.empty() && !GivenOptions::knowsDelegate(*cls_))
        GivenOptions::learnDelegate(*cls_, options.describeRest());
    for (const GivenOptions::Guess& guess : given_.guesses) {
        std::optional<const Option*> meaning = options.meaningOf(guess.word);
        if (!meaning) return TCL_ERROR;
        bool isDelegates = *meaning == nullptr;
        if (isDelegates == (guess.option == nullptr)) continue;
        GivenOptions::learn(*cls_, guess.word, isDelegates);
        hasGuessedWrong = true;
        fail(interp_, {"TK", "LOOKUP", "OPTION", guess.word}, {"ambiguous option \"", guess.word, "\""});
    }
    return hasGuessedWrong ? TCL_ERROR : TCL_OK;
}

Status Creation::furnish(Object& widget, Tcl_Obj* hull) {
    auto& state = widget.ensureExtras().attachments.ensure<OptionState>();
    FirstOptions options(widget, state, path_);
    bool hasConstructors = Shape::of(*cls_).special(Method::Role::Constructor) != nullptr;
    // No destructor runs unless the constructors have been started.
    widget.isDestructed = true;
    if (fillVariables(widget, hull, state) != TCL_OK ||
        options.store(given_.all.items(), hasConstructors) != TCL_OK)
        return TCL_ERROR;
    widget.isDestructed = false;
    Tcl_ResetResult(interp_);
    if (tcl::runNested(interp_, [&] { return construct(widget, {&path_, 1}, 1); }) != TCL_OK)
        return TCL_ERROR;
    return checkGuesses(options) == TCL_OK ? options.finish() : TCL_ERROR;
}

Status Creation::run() {
    tcl::forgetRewrittenUsage(interp_);
    std::optional<MadeHull> made = makeHull(*cls_, *table_, path_, given_.forHull.items());
    if (!made) {
        doubtGuessesForHull();
        return TCL_ERROR;
    }
    Value hull = Hull::setAside(cls_->engine, path_);
    Tcl_Command command = hull ? Tcl_GetCommandFromObj(interp_, hull) : nullptr;
    if (hull && !command)
        fail(interp_, {"CLOAK", "WIDGET", "HULL"}, {"the hull of ", path_, " has no command"});
    Ref<Object> widget = command ? createObject(*cls_, {join({"::", path_}).chars()}) : nullptr;
    if (!widget) {
        destroyWindow(interp_, path_);
        return TCL_ERROR;
    }
    Hull& tie = widget->ensureExtras().attachments.ensure<Hull>(*widget, path_, command, *made);
    if (!tie.isTksOwn()) tie.adoptForeign();
    if (widget->isAlive() && furnish(*widget, hull) == TCL_OK) return succeed(interp_, path_);
    SavedResult failure(interp_, TCL_ERROR);
    destroy(*widget);
    return TCL_ERROR;
}

} // namespace

Status create(Class& cls, Args args, Size first) {
    Engine& engine = cls.engine;
    Ref<Class> held = cls;
    Value path = args[first];
    Args words = args.from(first + 1);
    Reloading* reloading = Reloading::of(engine);
    if (Ref<Object> kept = reloading ? reloading->instanceToKeep(cls, join({"::", path}).chars()) : nullptr)
        return reloading->giveAgain(*kept, words) == TCL_OK ? succeed(engine.interp, path) : TCL_ERROR;
    // Each wrong guess is about one word.
    for (Size attempts = 1 + words.size() / 2; attempts > 0; --attempts) {
        if (!cls.isUsable())
            return fail(engine.interp, {"CLOAK", "DELETED"}, {"the class of ", path, " has been deleted"});
        Creation creation(cls, path, words);
        if (creation.run() == TCL_OK) return TCL_OK;
        if (!creation.hasGuessedWrong) break;
    }
    return TCL_ERROR;
}

} // namespace cloak::widget
