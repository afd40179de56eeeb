#include "features/itk/itk.h"

#include "features/itk/megawidget.h"
#include "features/itk/merge.h"
#include "itcl/definition.h"
#include "itcl/functions.h"
#include "itcl/install.h"
#include "itcl/lookups.h"
#include "scripts.h"

namespace cloak::itk {
namespace {

Status usualCommand(Itk& itk, Tcl_Interp* interp, Args args) {
    if (args.size() > 3) return failUsage(interp, args, 1, "?tag? ?commands?");
    if (args.size() == 3) {
        itk.usual[std::string(textOf(args[1]))] = args[2];
        ++itk.usualEpoch;
        return TCL_OK;
    }
    if (args.size() == 2) {
        auto found = itk.usual.find(textOf(args[1]));
        return found == itk.usual.end() ? TCL_OK : succeed(interp, found->second);
    }
    List tags;
    for (const auto& entry : itk.usual) tags.add(entry.first);
    return succeed(interp, tags);
}

Status refuseOptionName(Tcl_Interp* interp, Tcl_Obj* name, Texts why) {
    return fail(interp, {"CLOAK", "ITK", "OPTION", name}, {"bad option name \"", name, "\": ", join(why)});
}

Status defineOption(Class& cls, Tcl_Interp* interp, Args args) {
    if (args.size() != 6 && args.size() != 7)
        return failUsage(interp, args, 2, "-switch resourceName resourceClass init ?config?");
    std::string_view text = textOf(args[2]);
    if (text.substr(0, 1) != "-") return refuseOptionName(interp, args[2], {"should be -", text});
    if (text.find('.') != std::string_view::npos)
        return refuseOptionName(interp, args[2], {"illegal character \".\""});
    if (checkResource(interp, args[3], args[4]) != TCL_OK) return TCL_ERROR;
    if (cls.attachments.ensure<ClassOptions>().find(text)) {
        return fail(interp, {"CLOAK", "ITCL", "DUPLICATE", text},
                    {"option \"", text, "\" already defined in class \"", itcl::nameOf(cls), "\""});
    }
    Ref<Name> name = cls.engine.names.intern(text);
    if (itcl::defineConfiguration(cls, name, args.size() == 7 ? Value(args[6]) : Value("")) != TCL_OK)
        return TCL_ERROR;
    cls.attachments.ensure<ClassOptions>().entries.push_back(
        {make<Spec>(args[2], args[3], args[4]), name, args[5]});
    return TCL_OK;
}

// "itk_option" in the definition of a class.
Status optionWord(Itk& itk, Tcl_Interp* interp, Args args) {
    if (args.size() < 2) return failUsage(interp, args, 1, "subcommand ?arg ...?");
    std::optional<OptionVerb> verb = choose<OptionVerb>(interp, args[1], optionVerbs, "option");
    if (!verb) return TCL_ERROR;
    const itcl::Definition* definition = itcl::Language::of(itk.engine).definition;
    if (verb == OptionVerb::Define && definition && definition->cls->isUsable())
        return defineOption(*definition->cls, interp, args);
    if (verb == OptionVerb::Define)
        return fail(interp, {"CLOAK", "ITCL", "CONTEXT"}, {"can only define options at the class level"});
    return fail(interp, {"CLOAK", "ITCL", "CONTEXT"},
                {"can only ", optionVerbs[static_cast<int>(*verb)],
                 " options for a specific widget\n(move this command into the constructor)"});
}

// The windows of all the current object's components, whatever their levels.
Status windowsCommand(Itk&, Tcl_Interp* interp, Args) {
    const Object* object = itcl::currentReceiver(interp);
    List windows;
    if (const Megawidget* widget = object ? Megawidget::of(*object) : nullptr) {
        for (const Ref<Component>& component : widget->components) windows.add(component->path);
    }
    return succeed(interp, windows);
}

} // namespace

const ClassOptions::Entry* ClassOptions::find(std::string_view name) const {
    for (const Entry& entry : entries) {
        if (entry.name->text() == name) return &entry;
    }
    return nullptr;
}

Status checkResource(Tcl_Interp* interp, Tcl_Obj* resource, Tcl_Obj* resourceClass) {
    auto startsIn = [](Tcl_Obj* word, char first, char last) {
        return textOf(word).data()[0] >= first && textOf(word).data()[0] <= last;
    };
    if (!startsIn(resource, 'a', 'z')) {
        return fail(interp, {"CLOAK", "ITK", "RESOURCE", resource},
                    {"bad resource name \"", resource, "\": should start with a lower case letter"});
    }
    if (startsIn(resourceClass, 'A', 'Z')) return TCL_OK;
    return fail(interp, {"CLOAK", "ITK", "RESOURCE", resourceClass},
                {"bad resource class \"", resourceClass, "\": should start with an upper case letter"});
}

Value asSwitch(std::string_view word) { return join({word.substr(0, 1) == "-" ? "" : "-", word}); }

Status install(Engine& engine) {
    Tcl_Interp* interp = engine.interp;
    if (engine.attachments.find<Itk>()) return TCL_OK;
    if (itcl::install(engine) != TCL_OK) return TCL_ERROR;
    Itk& itk = engine.attachments.ensure<Itk>(engine);
    itcl::Language::of(engine).procedures.insert({{"itk-cget", cgetMethod},
                                                  {"itk-configure", configureMethod},
                                                  {"itk-component", componentMethod},
                                                  {"itk-components", componentsMethod},
                                                  {"itk-initialize", initializeMethod},
                                                  {"itk-options", optionsMethod}});
    tcl::createCommand(interp, "::itk::usual", tcl::procsOf<usualCommand>(), itk);
    tcl::createCommand(interp, "::itk::internal::Windows", tcl::procsOf<windowsCommand>(), itk);
    tcl::createCommand(interp, "::itcl::parser::itk_option", tcl::procsOf<optionWord>(), itk);
    installMergeWords(itk);
    return loadScript(engine, scripts::itk);
}

} // namespace cloak::itk
