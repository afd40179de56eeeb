// The window is made once, and no other is made to learn from. Frames and themed widgets are given -class.
// Any other is made as it would be alone, and gets its new class afterwards. Either way it has then asked the
// option database under one class only, so the other is asked for it.
#include "features/widget/hull_making.h"

#include "dispatch/shape.h"
#include "features/widget/hull.h"
#include "features/widget/tk_words.h"

#include <algorithm>

namespace cloak::widget {
namespace {

// How the hulls of a class are made.
struct Recipe final : Attachment {
    // See ::cloak::Widget::Recipe.
    enum class Kind { Frame, Themed, Classic, Other };

    // Null until it has been learnt.
    Value command;
    Kind kind = Kind::Other;
    Value themedClass;
    // Empty to keep the hull's own.
    Value windowClass;
    // Those of "hulltype".
    std::vector<Value> options;
};

std::optional<Recipe> learnRecipe(Class& cls, const OptionTable& table) {
    static const char* const kinds[] = {"frame", "themed", "classic", "other", nullptr};
    Tcl_Interp* interp = cls.engine.interp;
    List question{Value("::cloak::Widget::Recipe"), Value(cls.object.name())};
    if (table.hullTypeDeclarer)
        question.add(table.hullTypeDeclarer->owner().name()).add(table.hullType.front());
    std::optional<List> answer = runGlobally(interp, question.items()) == TCL_OK
                                     ? parseList(interp, Tcl_GetObjResult(interp))
                                     : std::nullopt;
    if (!answer) return std::nullopt;
    Args parts = answer->items();
    std::optional<Recipe::Kind> kind =
        parts.size() == 4 ? choose<Recipe::Kind>(nullptr, parts[1], kinds, "kind") : std::nullopt;
    if (!kind) {
        fail(interp, {"CLOAK", "WIDGET", "HULL"}, {"can't tell how to make the hull"});
        return std::nullopt;
    }
    Recipe recipe;
    recipe.command = parts[0];
    recipe.kind = *kind;
    recipe.themedClass = parts[2];
    recipe.windowClass = table.windowClass ? table.windowClass : Value(parts[3]);
    if (table.hullTypeDeclarer) recipe.options.assign(table.hullType.begin() + 1, table.hullType.end());
    return recipe;
}

std::optional<Recipe> recipeFor(Class& cls, const OptionTable& table) {
    if (const auto* known = Shape::of(cls).attachments.find<Recipe>()) return *known;
    std::uint64_t epoch = cls.engine.epoch;
    std::optional<Recipe> recipe = learnRecipe(cls, table);
    if (recipe && cls.engine.epoch == epoch && cls.isUsable())
        Shape::of(cls).attachments.ensure<Recipe>(*recipe);
    return recipe;
}

// The value of the last among OPTIONS that is NAME, or is at least LEAST characters of it; or null.
Tcl_Obj* valueOf(Args options, std::string_view name, std::size_t least) {
    Tcl_Obj* value = nullptr;
    for (Size i = 0; i + 1 < options.size(); i += 2) {
        if (abbreviates(textOf(options[i]), name, least)) value = options[i + 1];
    }
    return value;
}

class Maker {
public:
    Maker(Engine& engine, const Recipe& recipe, Tcl_Obj* path, Args given);

    std::optional<MadeHull> make(bool isClassAskedFor);

private:
    Status create(Tcl_Obj* windowClass);
    bool isTksOwn();
    Status takeClass(bool isClassAskedFor);
    Status keepFormerClass(Tcl_Obj* former, Tcl_Obj* present, Tcl_Obj* atBirth);
    Status askDatabaseAgain(Tcl_Obj* window, Tcl_Obj* former, Tcl_Obj* present, Tcl_Obj* atBirth);

    Tcl_Interp* const interp_;
    TkWords& words_;
    const Recipe& recipe_;
    Tcl_Obj* const path_;
    List options_;
    MadeHull made_;
};

Maker::Maker(Engine& engine, const Recipe& recipe, Tcl_Obj* path, Args given)
    : interp_(engine.interp), words_(TkWords::of(engine)), recipe_(recipe), path_(path) {
    for (std::size_t i = 0; i < recipe.options.size(); i += 2) {
        std::string_view name = recipe.options[i].text();
        if (!valueOf(given, name, name.size())) options_.add(recipe.options[i]).add(recipe.options[i + 1]);
    }
    options_.add(given);
}

Status Maker::create(Tcl_Obj* windowClass) {
    List words{recipe_.command, path_};
    if (windowClass) words.add(words_.classOption).add(windowClass);
    words.add(options_.items());
    Tcl_Command command = recipe_.kind == Recipe::Kind::Other
                              ? Tcl_FindCommand(interp_, recipe_.command.chars(), nullptr, TCL_GLOBAL_ONLY)
                              : nullptr;
    if (recipe_.kind != Recipe::Kind::Other || (command && tcl::isPlainlyCompiled(command)))
        return runGlobally(interp_, words.items());
    return runGlobally(interp_, List{Value("::cloak::Widget::MakeOther")}.add(words.items()).items());
}

// The database gives WINDOW's options what it has under the PRESENT class of the hull, or else under the
// FORMER. An option that its maker has set since it was born, with the class ATBIRTH, stays.
Status Maker::askDatabaseAgain(Tcl_Obj* window, Tcl_Obj* former, Tcl_Obj* present, Tcl_Obj* atBirth) {
    if (runGlobally(interp_, {window, words_.configure}) != TCL_OK) return succeed(interp_);
    std::vector<Description> descriptions = Description::parseAll(Tcl_GetObjResult(interp_));
    auto askUnder = [&](Tcl_Obj* windowClass) {
        words_.functions.setWindowClass(path_, windowClass);
        std::vector<Value> found;
        found.reserve(descriptions.size());
        for (const Description& each : descriptions)
            found.push_back(each.resource.text().empty()
                                ? Value()
                                : words_.functions.askDatabase(window, each.resource, each.resourceClass));
        return found;
    };
    std::vector<Value> underFormer = askUnder(former);
    std::vector<Value> underPresent = askUnder(present);
    List command{window, words_.configure};
    for (std::size_t i = 0; i < descriptions.size(); ++i) {
        const Description& option = descriptions[i];
        const Value& wanted = underPresent[i] ? underPresent[i] : underFormer[i];
        const Value& first = atBirth == former ? underFormer[i] : underPresent[i];
        if (!wanted || wanted.text() == option.value.text() ||
            (first ? first : option.fallback).text() != option.value.text())
            continue;
        if (window != path_ || !valueOf(options_.items(), option.name.text(), 2))
            command.add(option.name).add(wanted);
    }
    return command.items().size() > 2
               ? runGlobally(interp_, List{Value("::cloak::Widget::Offer")}.add(command.items()).items())
               : TCL_OK;
}

Status Maker::keepFormerClass(Tcl_Obj* former, Tcl_Obj* present, Tcl_Obj* atBirth) {
    made_.formerClass = former;
    if (runGlobally(interp_, {Value("::cloak::Widget::KeepBindings"), path_, former, present}) != TCL_OK)
        return TCL_ERROR;
    std::optional<List> family = parseList(interp_, Tcl_GetObjResult(interp_));
    if (!family || askDatabaseAgain(path_, former, present, atBirth) != TCL_OK) return TCL_ERROR;
    for (Tcl_Obj* descendant : family->items()) {
        if (askDatabaseAgain(descendant, former, present, atBirth) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

// The objects of Itcl 3 are commands in C too.
bool Maker::isTksOwn() {
    Tcl_Command command = Tcl_FindCommand(interp_, textOf(path_).data(), nullptr, TCL_GLOBAL_ONLY);
    if (!command || !tcl::isPlainlyCompiled(command)) return false;
    return recipe_.kind != Recipe::Kind::Other ||
           !isTrue(interp_, {Value("::cloak::Widget::IsItclObject"), path_});
}

Status Maker::takeClass(bool isClassAskedFor) {
    if (runGlobally(interp_, {Value("::cloak::Widget::ClassToReplace"), path_,
                              Value::boolean(isClassAskedFor), Value::boolean(made_.isTksOwn)}) != TCL_OK)
        return TCL_ERROR;
    Value former = Tcl_GetObjResult(interp_);
    if (former.text().empty() || former.text() == recipe_.windowClass.text()) return TCL_OK;
    words_.functions.setWindowClass(path_, recipe_.windowClass);
    return keepFormerClass(former, recipe_.windowClass, former);
}

std::optional<MadeHull> Maker::make(bool isClassAskedFor) {
    using Kind = Recipe::Kind;
    Value givenClass = valueOf(options_.items(), "-class", 3);
    bool keepsOwn =
        recipe_.windowClass.text().empty() || recipe_.windowClass.text() == recipe_.themedClass.text();
    bool takesOption = recipe_.kind == Kind::Frame || recipe_.kind == Kind::Themed;
    if (create(takesOption && !keepsOwn && !givenClass ? recipe_.windowClass : nullptr) != TCL_OK)
        return std::nullopt;
    made_.isTksOwn = isTksOwn();
    if (keepsOwn || recipe_.kind == Kind::Frame || (recipe_.kind == Kind::Classic && !isClassAskedFor))
        return made_;
    Status status = TCL_OK;
    if (recipe_.kind == Kind::Themed) {
        Value present = givenClass ? givenClass : recipe_.windowClass;
        if (!present.text().empty() && present.text() != recipe_.themedClass.text())
            status = keepFormerClass(recipe_.themedClass, present, present);
    } else if (!givenClass) {
        status = takeClass(isClassAskedFor);
    }
    if (status == TCL_OK) return made_;
    destroyWindow(interp_, path_);
    return std::nullopt;
}

} // namespace

std::optional<MadeHull> makeHull(Class& cls, const OptionTable& table, Tcl_Obj* path, Args options) {
    std::optional<Recipe> recipe = recipeFor(cls, table);
    return recipe ? Maker(cls.engine, *recipe, path, options).make(table.windowClass.get() != nullptr)
                  : std::nullopt;
}

} // namespace cloak::widget
