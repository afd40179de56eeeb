// Making a widget: the hull, the options, the constructors, and the options again.
#include "dispatch/construction.h"
#include "dispatch/redefinition.h"
#include "dispatch/shape.h"
#include "features/widget/hull.h"
#include "features/widget/options.h"
#include "features/widget/tk_words.h"
#include "features/widget/widget.h"
#include "variables/members.h"

#include <algorithm>

namespace cloak::widget {
namespace {

// What has been learnt from making a class's first hull.
struct HullRecipe final : Attachment {
    // The command that makes a hull of the class, given its path and then its options. Null until then.
    Value command;
    Value windowClass;
    // Whether the hull is Tk's own, and whether "-class" is all that it needs.
    bool isTksOwn = false;
    bool isDirect = false;
};

// Tk takes these only as it makes a window.
bool isForCreation(std::string_view option) {
    constexpr std::string_view options[] = {"-class",  "-colormap", "-container",
                                            "-screen", "-use",      "-visual"};
    return std::count(std::begin(options), std::end(options), option) > 0;
}

bool goesToHull(const OptionTable& table, std::string_view name) {
    const Option* option = table.find(name);
    if (option)
        return option->isDelegated() && option->variable->text() == "hull" && option->target.text() == name;
    return table.rest && table.rest->variable->text() == "hull" && !table.rest->excepts(name);
}

// Runs a procedure of library/widget.tcl, which answers with the recipe.
Status learnRecipe(Class& cls, const OptionTable& table, HullRecipe& recipe) {
    Tcl_Interp* interp = cls.engine.interp;
    if (runGlobally(interp, {Value("::cloak::Widget::Recipe"),
                             table.hullType ? table.hullType : Value("frame"), cls.object.name()}) != TCL_OK)
        return TCL_ERROR;
    std::optional<List> answer = parseList(interp, Tcl_GetObjResult(interp));
    if (!answer) return TCL_ERROR;
    Args parts = answer->items();
    if (parts.size() != 3)
        return fail(interp, {"CLOAK", "WIDGET", "HULL"}, {"can't tell how to make the hull"});
    recipe.command = parts[0];
    recipe.windowClass = parts[1];
    recipe.isTksOwn = textOf(parts[2]) != "foreign";
    recipe.isDirect = textOf(parts[2]) == "direct";
    return TCL_OK;
}

// Takes the options that the hull needs now out of GIVEN.
Status makeHull(Class& cls, Tcl_Obj* path, List& given, HullRecipe& recipe) {
    Engine& engine = cls.engine;
    std::shared_ptr<const OptionTable> table = OptionTable::of(cls);
    recipe = Shape::of(cls).attachments.ensure<HullRecipe>();
    if (!recipe.command) {
        std::uint64_t epoch = engine.epoch;
        if (learnRecipe(cls, *table, recipe) != TCL_OK) return TCL_ERROR;
        if (engine.epoch == epoch && cls.isUsable()) Shape::of(cls).attachments.ensure<HullRecipe>() = recipe;
    }
    List words = recipe.isDirect ? List{recipe.command} : parseList(nullptr, recipe.command).value_or(List());
    words.add(path);
    if (recipe.isDirect) words.add(TkWords::of(engine).classOption).add(recipe.windowClass);
    List others;
    Args items = given.items();
    for (Size i = 0; i < items.size(); i += 2) {
        Args pair = items.from(i).first(std::min<Size>(2, items.size() - i));
        bool isNow =
            pair.size() == 2 && isForCreation(textOf(pair[0])) && goesToHull(*table, textOf(pair[0]));
        (isNow ? words : others).add(pair);
    }
    given = std::move(others);
    return runGlobally(engine.interp, words.items());
}

Status fillVariables(Object& widget, const Base& base, Tcl_Obj* path, Tcl_Obj* hull, OptionState& state) {
    state.array = fullNameOf(&widget, *base.options);
    if (!state.array) return TCL_ERROR;
    for (auto [variable, value] : {std::pair(base.win.get(), path), std::pair(base.hull.get(), hull)}) {
        if (Tcl_Var cell = locate(&widget, *variable)) tcl::writeUntraced(cell, value);
    }
    return TCL_OK;
}

Status furnish(Object& widget, const Base& base, Tcl_Obj* path, Tcl_Obj* hull, Args given) {
    Tcl_Interp* interp = widget.interp();
    auto& state = widget.ensureExtras().attachments.ensure<OptionState>();
    Options options(widget, state);
    // No destructor runs unless the constructors have been started.
    widget.isDestructed = true;
    if (fillVariables(widget, base, path, hull, state) != TCL_OK || options.storeFirst(path, given) != TCL_OK)
        return TCL_ERROR;
    widget.isDestructed = false;
    Tcl_ResetResult(interp);
    Status status = tcl::runNested(interp, [&] { return construct(widget, {&path, 1}, 1); });
    return status == TCL_OK ? options.applyFirst() : TCL_ERROR;
}

} // namespace

Status create(Class& cls, Args args, Size first) {
    Engine& engine = cls.engine;
    Tcl_Interp* interp = engine.interp;
    Ref<Class> held = cls;
    Base base = engine.attachments.ensure<Base>();
    Value path = args[first];
    Reloading* reloading = Reloading::of(engine);
    if (reloading && reloading->instanceToKeep(cls, join({"::", path}).chars())) return succeed(interp, path);
    List given(args.from(first + 1));
    HullRecipe recipe;
    tcl::forgetRewrittenUsage(interp);
    if (makeHull(cls, path, given, recipe) != TCL_OK) return TCL_ERROR;

    Value hull = Hull::setAside(engine, path);
    Tcl_Command command = hull ? Tcl_GetCommandFromObj(interp, hull) : nullptr;
    if (hull && !command)
        fail(interp, {"CLOAK", "WIDGET", "HULL"}, {"the hull of ", path, " has no command"});
    Ref<Object> widget = command ? createObject(cls, {join({"::", path}).chars()}) : nullptr;
    if (!widget) {
        destroyWindow(interp, path);
        return TCL_ERROR;
    }
    Hull& tie = widget->ensureExtras().attachments.ensure<Hull>(*widget, path, command, recipe.windowClass);
    if (!recipe.isTksOwn) tie.followByBinding();
    if (widget->isAlive() && furnish(*widget, base, path, hull, given.items()) == TCL_OK)
        return succeed(interp, path);
    SavedResult failure(interp, TCL_ERROR);
    destroy(*widget);
    return TCL_ERROR;
}

} // namespace cloak::widget
