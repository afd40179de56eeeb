// The methods "cget", "configure", "itk_initialize" and "itk_option".
#include "itcl/lookups.h"
#include "itcl/storage.h"
#include "itk/merge.h"
#include "model/qualified_name.h"
#include "widget/words.h"

namespace cloak::itk {
namespace {

constexpr const char* optionUsages = "should be one of...\n  itk_option add name ?name name...?\n"
                                     "  itk_option define -switch resourceName resourceClass init ?config?\n"
                                     "  itk_option remove name ?name name...?";

// Null, with a message, on failure.
Value describe(const Work& work, const Option& option) {
    Value value = work.valueOf(option);
    return value ? List{option.spec->name, option.spec->resource, option.spec->resourceClass, option.initial,
                        value}
                       .value()
                 : value;
}

Status describeAll(const Work& work) {
    List all;
    for (const Ref<Option>& option : std::vector(work.widget.options)) {
        Value description = describe(work, *option);
        if (!description) return TCL_ERROR;
        all.add(description);
    }
    return succeed(work.interp, all);
}

Status assign(Work& work, Args words) {
    for (Size i = 0; i < words.size(); i += 2) {
        if (i + 1 == words.size())
            return fail(work.interp, {"TK", "VALUE_MISSING"}, {"value for \"", words[i], "\" missing"});
        Option* option = work.requireOption(words[i]);
        if (!option || work.setOption(option, words[i + 1]) != TCL_OK) return TCL_ERROR;
    }
    return succeed(work.interp);
}

Part partFor(Class& cls, const ClassOptions::Entry& entry) { return {{}, entry.spec->name, cls, entry.name}; }

Status addPublicVariables(Work& work, Class& context) {
    Classes heritage;
    for (Class* cls : itcl::heritageOf(context)) heritage.emplace_back(cls);
    for (const Ref<Class>& cls : heritage) {
        for (std::size_t index = 0; index < cls->members.variables().size(); ++index) {
            Ref<Variable> variable = cls->members.variables()[index];
            if (variable->visibility != Visibility::Public || variable->kind != Variable::Kind::Instance)
                continue;
            Value value = itcl::valueOf(work.interp, work.object.get(), *variable);
            Value empty("");
            Ref<Spec> spec = make<Spec>(asSwitch(variable->name->text()), empty, empty);
            if (work.addPart(spec, value ? value : empty, {{}, {}, cls, variable->name}, nullptr) != TCL_OK)
                return TCL_ERROR;
        }
    }
    return TCL_OK;
}

// Only the most specific class's call gives the remaining options their first values.
Status initialise(Work& work, Args words) {
    Ref<Class> context = work.context();
    if (!derivesFrom(work.object->cls(), *context)) context = work.object->cls();
    if (addPublicVariables(work, *context) != TCL_OK) return TCL_ERROR;
    const auto* defined = context->attachments.find<ClassOptions>();
    for (const ClassOptions::Entry& entry : defined ? defined->entries : std::vector<ClassOptions::Entry>()) {
        if (work.addPart(entry.spec, entry.initial, partFor(*context, entry), nullptr) != TCL_OK)
            return TCL_ERROR;
    }
    if (assign(work, words) != TCL_OK) return TCL_ERROR;
    if (context.get() != &work.object->cls()) return TCL_OK;
    // By position: an option's code may add options, and those that sort later are reached too.
    for (std::size_t index = 0; index < work.widget.options.size(); ++index) {
        Ref<Option> option = work.widget.options[index];
        if (option->isInitialised) continue;
        Value value = work.valueOf(*option);
        if (!value || work.setOption(option, value) != TCL_OK) return TCL_ERROR;
    }
    return succeed(work.interp);
}

struct Joining {
    Kept kept;
    Part part;
};

// What "class::option" or "component.option" means. Nullopt, with a message, on failure.
std::optional<Joining> partCalled(Work& work, Tcl_Obj* word) {
    Tcl_Interp* interp = work.interp;
    std::string_view text = textOf(word);
    if (std::optional<QualifiedName> name = QualifiedName::split(text)) {
        Class* cls = itcl::requireClass(work.itk.engine, Value(name->qualifier));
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
    Ref<Component> component = work.requireComponent(text.substr(0, dot));
    Value option = asSwitch(text.substr(dot + 1));
    if (!component || work.ask(*component, {widget::Words::of(work.itk.engine).configure, option}) != TCL_OK)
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
    return Work::on(call, [&](Work& work) {
        Ref<Option> option = work.requireOption(args.back());
        Value value = option ? work.valueOf(*option) : Value();
        return value ? succeed(interp, value) : TCL_ERROR;
    });
}

Status configureMethod(const Call& call, Tcl_Interp* interp, Args args) {
    Args words = args.from(call.skip);
    return Work::on(call, [&](Work& work) {
        if (words.size() != 1) return words.empty() ? describeAll(work) : assign(work, words);
        Ref<Option> option = work.requireOption(words[0]);
        Value description = option ? describe(work, *option) : Value();
        return description ? succeed(interp, description) : TCL_ERROR;
    });
}

Status initializeMethod(const Call& call, Tcl_Interp*, Args args) {
    return Work::on(call, [&](Work& work) { return initialise(work, args.from(call.skip)); });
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
    return Work::on(call, [&](Work& work) {
        for (Tcl_Obj* word : words.from(1)) {
            std::optional<Joining> joining = partCalled(work, word);
            if (!joining) return TCL_ERROR;
            const Kept& kept = joining->kept;
            if (verb == OptionVerb::Remove) {
                work.removeParts([&](const Part& part) { return joining->part.isSameAs(part); });
            } else if (work.addPart(kept.spec, kept.fallback, joining->part, kept.present) != TCL_OK) {
                return TCL_ERROR;
            }
        }
        return succeed(interp);
    });
}

} // namespace cloak::itk
