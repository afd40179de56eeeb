// The methods "cget", "configure", "itk_initialize" and "itk_option".
#include "features/itk/merge.h"
#include "features/widget/tk_words.h"
#include "itcl/lookups.h"
#include "itcl/storage.h"
#include "model/qualified_name.h"

namespace cloak::itk {
namespace {

constexpr const char* optionUsages = "should be one of...\n  itk_option add name ?name name...?\n"
                                     "  itk_option define -switch resourceName resourceClass init ?config?\n"
                                     "  itk_option remove name ?name name...?";

// Null, with a message, on failure.
Value describe(const Editor& editor, const Option& option) {
    Value value = editor.valueOf(option);
    return value ? List{option.spec->name, option.spec->resource, option.spec->resourceClass, option.initial,
                        value}
                       .value()
                 : value;
}

Status describeAll(const Editor& editor) {
    List all;
    for (const Ref<Option>& option : std::vector(editor.widget.options)) {
        Value description = describe(editor, *option);
        if (!description) return TCL_ERROR;
        all.add(description);
    }
    return succeed(editor.interp, all);
}

Status assign(Editor& editor, Args words) {
    for (Size i = 0; i < words.size(); i += 2) {
        if (i + 1 == words.size())
            return fail(editor.interp, {"TK", "VALUE_MISSING"}, {"value for \"", words[i], "\" missing"});
        Option* option = editor.requireOption(words[i]);
        if (!option || editor.setOption(option, words[i + 1]) != TCL_OK) return TCL_ERROR;
    }
    return succeed(editor.interp);
}

Part partFor(Class& cls, const ClassOptions::Entry& entry) { return {{}, entry.spec->name, cls, entry.name}; }

// With OnlyNew, a part that has been offered before is passed over.
enum class Offer : bool { All, OnlyNew };

Status offer(Editor& editor, Offer which, const Ref<Spec>& spec, Tcl_Obj* fallback, const Part& part) {
    std::vector<Part>& offered = editor.widget.offered;
    bool isNew =
        std::none_of(offered.begin(), offered.end(), [&](const Part& each) { return each.isSameAs(part); });
    if (isNew) offered.push_back(part);
    return isNew || which == Offer::All ? editor.addPart(spec, fallback, part, nullptr) : TCL_OK;
}

Status addDefinedOptions(Editor& editor, Offer which, Class& cls) {
    const auto* defined = cls.attachments.find<ClassOptions>();
    for (const ClassOptions::Entry& entry : defined ? defined->entries : std::vector<ClassOptions::Entry>()) {
        if (offer(editor, which, entry.spec, entry.initial, partFor(cls, entry)) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

// By position: an option's code may add options, and those that sort later are reached too.
Status giveFirstValues(Editor& editor) {
    for (std::size_t index = 0; index < editor.widget.options.size(); ++index) {
        Ref<Option> option = editor.widget.options[index];
        if (option->isInitialised) continue;
        Value value = editor.valueOf(*option);
        if (!value || editor.setOption(option, value) != TCL_OK) return TCL_ERROR;
    }
    return succeed(editor.interp);
}

Status addPublicVariables(Editor& editor, Offer which, Class& context) {
    Classes heritage;
    for (Class* cls : itcl::heritageOf(context)) heritage.emplace_back(cls);
    for (const Ref<Class>& cls : heritage) {
        for (std::size_t index = 0; index < cls->members.variables().size(); ++index) {
            Ref<Variable> variable = cls->members.variables()[index];
            if (variable->visibility != Visibility::Public) continue;
            Value value = itcl::valueOf(editor.interp, editor.object.get(), *variable);
            Value empty("");
            Ref<Spec> spec = make<Spec>(asSwitch(variable->name->text()), empty, empty);
            if (offer(editor, which, spec, value ? value : empty, {{}, {}, cls, variable->name}) != TCL_OK)
                return TCL_ERROR;
        }
    }
    return TCL_OK;
}

// Only the most specific class's call gives the remaining options their first values.
Status initialise(Editor& editor, Args words) {
    Ref<Class> context = editor.context();
    if (!derivesFrom(editor.object->cls(), *context)) context = editor.object->cls();
    if (addPublicVariables(editor, Offer::All, *context) != TCL_OK ||
        addDefinedOptions(editor, Offer::All, *context) != TCL_OK || assign(editor, words) != TCL_OK)
        return TCL_ERROR;
    bool isOwnClass = context.get() == &editor.object->cls();
    if (isOwnClass && (!words.empty() || !editor.widget.given)) editor.widget.given = List(words).value();
    return isOwnClass ? giveFirstValues(editor) : TCL_OK;
}

bool isDeclared(const Part& part) {
    if (!part.cls || !part.cls->isUsable()) return true;
    const auto* defined = part.cls->attachments.find<ClassOptions>();
    if (part.option) return defined && defined->find(part.option.text());
    const Variable* variable = part.cls->members.variable(*part.member);
    return variable && variable->visibility == Visibility::Public;
}

struct Joining {
    Kept kept;
    Part part;
};

// What "class::option" or "component.option" means. Nullopt, with a message, on failure.
std::optional<Joining> partCalled(Editor& editor, Tcl_Obj* word) {
    Tcl_Interp* interp = editor.interp;
    std::string_view text = textOf(word);
    if (std::optional<QualifiedName> name = QualifiedName::split(text)) {
        Class* cls = itcl::requireClass(editor.itk.engine, Value(name->qualifier));
        if (!cls) return std::nullopt;
        const auto* defined = cls->attachments.find<ClassOptions>();
        if (const ClassOptions::Entry* entry =
                defined ? defined->find(asSwitch(name->member).text()) : nullptr)
            return Joining{{entry->spec->name, entry->spec, entry->initial, {}}, partFor(*cls, *entry)};
        fail(interp, {"CLOAK", "ITK", "OPTION", word},
             {"option \"", name->member, "\" not defined in class \"", itcl::nameOf(*cls), "\""});
        return std::nullopt;
    }
    std::size_t dot = text.find('.');
    if (dot == std::string_view::npos) {
        fail(interp, {"CLOAK", "ITK", "OPTION", word},
             {"bad option \"", word, "\": should be one of...\n  class::option\n  component.option"});
        return std::nullopt;
    }
    Ref<Component> component = editor.requireComponent(text.substr(0, dot));
    Value option = asSwitch(text.substr(dot + 1));
    if (!component ||
        editor.ask(*component, {widget::TkWords::of(editor.itk.engine).configure, option}) != TCL_OK)
        return std::nullopt;
    if (std::optional<Kept> kept = keptAsItIs(Tcl_GetObjResult(interp)))
        return Joining{*kept, {component, kept->option, {}, {}}};
    fail(interp, {"CLOAK", "ITK", "OPTION", word}, {"option not recognized: ", option});
    return std::nullopt;
}

} // namespace

Status cgetMethod(const Call& call, Tcl_Interp* interp, Args args) {
    if (args.size() != call.skip + 1)
        return fail(interp, {"TCL", "WRONGARGS"}, {"wrong # args: should be \"cget option\""});
    return Editor::on(call, [&](Editor& editor) {
        Ref<Option> option = editor.requireOption(args.back());
        Value value = option ? editor.valueOf(*option) : Value();
        return value ? succeed(interp, value) : TCL_ERROR;
    });
}

Status configureMethod(const Call& call, Tcl_Interp* interp, Args args) {
    Args words = args.from(call.skip);
    return Editor::on(call, [&](Editor& editor) {
        if (words.size() != 1) return words.empty() ? describeAll(editor) : assign(editor, words);
        Ref<Option> option = editor.requireOption(words[0]);
        Value description = option ? describe(editor, *option) : Value();
        return description ? succeed(interp, description) : TCL_ERROR;
    });
}

Status followClasses(Object& object) {
    Editor editor(object);
    std::vector<Part>& offered = editor.widget.offered;
    auto isGone = [](const Part& part) { return !isDeclared(part); };
    offered.erase(std::remove_if(offered.begin(), offered.end(), isGone), offered.end());
    editor.removeParts(isGone);
    Ref<Class> own = object.cls();
    if (!editor.widget.given) return TCL_OK;
    if (addPublicVariables(editor, Offer::OnlyNew, *own) != TCL_OK) return TCL_ERROR;
    std::vector<Class*> heritage = itcl::heritageOf(*own);
    for (const Ref<Class>& cls : Classes(heritage.rbegin(), heritage.rend())) {
        if (addDefinedOptions(editor, Offer::OnlyNew, *cls) != TCL_OK) return TCL_ERROR;
    }
    return giveFirstValues(editor);
}

Status initializeMethod(const Call& call, Tcl_Interp*, Args args) {
    return Editor::on(call, [&](Editor& editor) { return initialise(editor, args.from(call.skip)); });
}

Status optionsMethod(const Call& call, Tcl_Interp* interp, Args args) {
    Args words = args.from(call.skip);
    if (words.empty()) return fail(interp, {"TCL", "WRONGARGS"}, {"wrong # args: ", optionUsages});
    std::optional<OptionVerb> verb = choose<OptionVerb>(nullptr, words[0], optionVerbs, "");
    if (!verb)
        return fail(interp, {"TCL", "LOOKUP", "SUBCOMMAND", words[0]},
                    {"bad option \"", words[0], "\": ", optionUsages});
    if (verb == OptionVerb::Define) {
        return fail(
            interp, {"CLOAK", "ITCL", "CONTEXT"},
            {"can only define options at the class level\n(move this command into the class definition)"});
    }
    if (words.size() < 2)
        return fail(interp, {"TCL", "WRONGARGS"},
                    {"wrong # args: should be \"itk_option ", optionVerbs[static_cast<int>(*verb)],
                     " name ?name name...?\""});
    return Editor::on(call, [&](Editor& editor) {
        for (Tcl_Obj* word : words.from(1)) {
            std::optional<Joining> joining = partCalled(editor, word);
            if (!joining) return TCL_ERROR;
            const Kept& kept = joining->kept;
            if (verb == OptionVerb::Remove) {
                editor.removeParts([&](const Part& part) { return joining->part.isSameAs(part); });
            } else if (editor.addPart(kept.spec, kept.fallback, joining->part, kept.present) != TCL_OK) {
                return TCL_ERROR;
            }
        }
        return succeed(interp);
    });
}

} // namespace cloak::itk
