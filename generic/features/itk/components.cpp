// The methods "component" and "itk_component".
#include "dispatch/refusal.h"
#include "features/itk/merge.h"
#include "features/widget/hull.h"
#include "itcl/lookups.h"
#include "tcl/origin.h"

namespace cloak::itk {
namespace {

constexpr const char* addUsage = "add ?-protected? ?-private? ?--? name createCmds ?optionCmds?";
constexpr const char* deleteUsage = "delete name ?name name...?";

bool isVisible(const Editor& editor, const Component& component) {
    return mayReach(currentCaller(editor.itk.engine), component.owner->members, component.level);
}

Status listComponents(const Editor& editor) {
    std::vector<Ref<Name>> held;
    std::vector<const Name*> names;
    for (const Ref<Component>& component : editor.widget.components)
        names.push_back(held.emplace_back(editor.itk.engine.names.intern(component->name)).get());
    List visible;
    for (const Name* name : itcl::inTableOrder(names)) {
        if (isVisible(editor, *editor.findComponent(name->text()))) visible.add(name->value());
    }
    return succeed(editor.interp, visible);
}

Status checkUnused(Editor& editor, Tcl_Obj* name) {
    if (!editor.findComponent(textOf(name))) return TCL_OK;
    return fail(editor.interp, {"CLOAK", "ITK", "COMPONENT", name},
                {"component \"", name, "\" already defined"});
}

// The hull is a window of the object's own name. So the object steps aside while that is made, and the window
// then does.
Status makeHull(Editor& editor, Tcl_Obj* maker, Value& path, Value& command) {
    Object& object = *editor.object;
    Value name = object.name();
    Value spare = join({name, "-widget-", std::to_string(object.id())});
    if (tcl::renameCommand(editor.interp, name.chars(), spare.chars()) != TCL_OK) return TCL_ERROR;
    Status status = tcl::evalWord(editor.interp, maker);
    path = command = Tcl_GetObjResult(editor.interp);
    if (status == TCL_OK && Tcl_FindCommand(editor.interp, join({"::", path}).chars(), nullptr, 0)) {
        command = widget::Hull::setAside(editor.itk.engine, path, join({"::", path, "-itk_hull"}));
        status = command ? TCL_OK : TCL_ERROR;
        if (command) name = join({"::", path});
    }
    SavedResult outcome(editor.interp, status);
    if (object.command()) tcl::renameCommand(editor.interp, Value(object.name()).chars(), name.chars());
    return status;
}

Status makeComponent(Editor& editor, Visibility level, Args words) {
    Tcl_Interp* interp = editor.interp;
    Ref<Class> owner = editor.context();
    bool isHull = textOf(words[0]) == "hull";
    Value path;
    Value commandName;
    if (Status status =
            isHull ? makeHull(editor, words[1], path, commandName) : tcl::evalWord(interp, words[1]);
        status != TCL_OK)
        return status;
    if (!isHull) path = commandName = Tcl_GetObjResult(interp);
    if (editor.object->hasEnded) return refuseDeletedObject(interp);
    // The script that made it may have added components too.
    if (checkUnused(editor, words[0]) != TCL_OK) return TCL_ERROR;
    Tcl_Command command = Tcl_FindCommand(interp, commandName.chars(), nullptr, 0);
    if (!command) {
        return fail(interp, {"CLOAK", "ITK", "COMPONENT", words[0]},
                    {"cannot find component access command \"", path, "\" for component \"", words[0], "\""});
    }
    Ref<Component> component = make<Component>(words[0], path, command);
    component->level = level;
    component->owner = owner;
    if (isHull) editor.widget.window = path;
    if (!isHull) component->hook = join({"itk-destroy-", path});

    KeptOptions kept = editor.addComponent(component) == TCL_OK
                           ? mergeOptions(editor, *component, words[1], words.size() > 2 ? words[2] : nullptr)
                           : nullptr;
    auto joins = [&](const Kept& each) {
        Part part{component, each.option, {}, {}};
        if (!each.spec) editor.removeParts([&](const Part& other) { return part.isSameAs(other); });
        return !each.spec || editor.addPart(each.spec, each.fallback, part, each.present) == TCL_OK;
    };
    if (kept && std::all_of(kept->begin(), kept->end(), joins)) return succeed(interp, words[0]);
    SavedResult failure(interp, TCL_ERROR);
    editor.removeComponent(component);
    return TCL_ERROR;
}

Status addComponent(Editor& editor, Args words) {
    Tcl_Interp* interp = editor.interp;
    if (words.size() < 2)
        return fail(interp, {"TCL", "WRONGARGS"},
                    {"wrong # args: should be \"itk_component ", addUsage, "\""});
    Visibility level = Visibility::Public;
    while (!words.empty() && textOf(words[0]).substr(0, 1) == "-") {
        std::string_view flag = textOf(words[0]);
        words = words.from(1);
        if (flag == "--") break;
        if (flag != "-private" && flag != "-protected")
            return fail(interp, {"TCL", "LOOKUP", "INDEX", "option", flag},
                        {"bad option \"", flag, "\": should be -private, -protected or --"});
        level = flag == "-private" ? Visibility::Private : Visibility::Protected;
    }
    // Itk's message has no closing quote.
    if (words.size() < 2 || words.size() > 3)
        return fail(interp, {"TCL", "WRONGARGS"}, {"wrong # args: should be \"", addUsage});
    if (checkUnused(editor, words[0]) != TCL_OK) return TCL_ERROR;
    Status status = makeComponent(editor, level, words);
    if (status == TCL_ERROR)
        addErrorInfo(interp, {"\n    (while creating component \"", words[0], "\" for widget \"",
                              editor.object->name(), "\")"});
    return status;
}

Status deleteComponents(Editor& editor, Args names) {
    if (names.empty())
        return fail(editor.interp, {"TCL", "WRONGARGS"},
                    {"wrong # args: should be \"itk_component ", deleteUsage, "\""});
    for (Tcl_Obj* name : names) {
        Component* component = editor.requireComponent(textOf(name));
        if (!component) return TCL_ERROR;
        editor.removeComponent(component);
    }
    return succeed(editor.interp);
}

} // namespace

Status componentMethod(const Call& call, Tcl_Interp* interp, Args args) {
    Args words = args.from(call.skip);
    Ref<Component> component;
    Status status = Editor::on(call, [&](Editor& editor) {
        if (words.empty()) return listComponents(editor);
        if (!(component = editor.requireComponent(textOf(words[0])))) return TCL_ERROR;
        if (!isVisible(editor, *component)) {
            return fail(interp, {"CLOAK", "ITCL", "ACCESS", words[0]},
                        {"can't access component \"", words[0], "\" from context \"",
                         Tcl_GetCurrentNamespace(interp)->fullName, "\""});
        }
        Value path = words.size() == 1 ? editor.pathOf(*component) : component->path;
        return path ? succeed(interp, path) : TCL_ERROR;
    });
    if (status != TCL_OK || words.size() < 2) return status;
    Value name = component->command.get() ? tcl::fullNameOf(component->command.get()) : component->path;
    Tcl_Obj* first = name;
    tcl::forgetRewrittenUsage(interp);
    return tcl::scheduleInPlace(interp, tcl::spliceUntilDone(interp, {&first, 1}, words.from(1)));
}

Status componentsMethod(const Call& call, Tcl_Interp* interp, Args args) {
    Args words = args.from(call.skip);
    if (words.empty())
        return fail(interp, {"TCL", "WRONGARGS"},
                    {"wrong # args: should be one of...\n  itk_component ", addUsage, "\n  itk_component ",
                     deleteUsage});
    enum class Verb { Add, Delete };
    static const char* const verbs[] = {"add", "delete", nullptr};
    std::optional<Verb> verb = choose<Verb>(nullptr, words[0], verbs, "");
    if (!verb) {
        return fail(
            interp, {"TCL", "LOOKUP", "SUBCOMMAND", words[0]},
            {"bad option \"", words[0],
             "\": should be one of...\n  itk_component add name createCmds ?optionCmds?\n  itk_component ",
             deleteUsage});
    }
    return Editor::on(call, [&](Editor& editor) {
        return (verb == Verb::Add ? addComponent : deleteComponents)(editor, words.from(1));
    });
}

} // namespace cloak::itk
