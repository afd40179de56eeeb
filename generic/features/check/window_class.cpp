// A window class that Tk would not take as the widget's own.
#include "features/check/judges.h"
#include "features/widget/option_table.h"
#include "model/definition_notes.h"
#include "oo/properties.h"

#include <algorithm>
#include <cctype>

namespace cloak::check {
namespace {

constexpr std::string_view classicClasses =
    "Button Canvas Checkbutton Entry Frame Label Labelframe Listbox Menu Menubutton Message Panedwindow "
    "Radiobutton Scale Scrollbar Spinbox Text Toplevel Treeview";
constexpr std::string_view themedClasses =
    "TButton TCheckbutton TCombobox TEntry TFrame TLabel TLabelframe TMenubutton TNotebook TPanedwindow "
    "TProgressbar TRadiobutton TScale TScrollbar TSeparator TSizegrip TSpinbox";

bool isTks(std::string_view name) {
    bool isAmong = false;
    for (std::string_view classes : {classicClasses, themedClasses})
        forEachName(classes, [&](std::string_view each) { isAmong = isAmong || each == name; });
    return isAmong;
}

// The class that the command HULL gives its windows, if it is one of Tk's.
std::string ownClassOf(std::string_view hull) {
    std::string name = withInitialIn(Case::Upper, std::string(tailOf(hull)));
    return hull.find("ttk::") != std::string_view::npos && name != "Treeview" ? "T" + name : name;
}

} // namespace

void judgeWindowClass(Hearing hearing, Class& cls) {
    if (!oo::ServesOptions::among(linearise(cls))) return;
    std::shared_ptr<const widget::OptionTable> table = widget::OptionTable::of(cls);
    const widget::Declarations* declared = widget::Declarations::of(cls.members);
    std::string_view hull = table->hullType.empty() ? "frame" : table->hullType.front().text();
    std::string own = ownClassOf(hull);
    bool takesClass = own == "Frame" || own == "Labelframe" || own == "Toplevel" ||
                      hull.find("ttk::") != std::string_view::npos;
    if (table->windowClass ? !(declared && declared->windowClass)
                           : !takesClass || hearing.family.hasOpenAncestry())
        return;
    std::string_view name =
        table->windowClass ? table->windowClass.text() : tailOf(textOf(cls.object.name()));
    bool isLower = !name.empty() && std::islower(static_cast<unsigned char>(name.front()));
    if (!isLower && (!isTks(name) || name == own)) return;
    std::optional<tcl::SourcePlace> place = DefinitionNotes::placeOf(
        cls, DefinitionNotes::About::WindowClass, cls.engine.names.find(table->windowClass ? name : ""));
    hearing.report.add(Kind::Declaration, cls, place,
                       {"the window class \"", name,
                        isLower
                            ? "\" starts with a lower-case letter, so the option database takes it for a name"
                            : "\" is one of Tk's, so the window gets that widget's bindings",
                        "; give another with \"windowclass\""});
}

} // namespace cloak::check
