#include "features/widget/tk_words.h"

namespace cloak::widget {

std::optional<Description> Description::parse(Tcl_Obj* list) {
    Size count = 0;
    Tcl_Obj** parts = nullptr;
    if (Tcl_ListObjGetElements(nullptr, list, &count, &parts) != TCL_OK || count != 5) return std::nullopt;
    return Description{parts[0], parts[1], parts[2], parts[3], parts[4]};
}

std::vector<Description> Description::parseAll(Tcl_Obj* list) {
    std::vector<Description> all;
    List elements = parseList(nullptr, list).value_or(List());
    for (Tcl_Obj* element : elements.items()) {
        if (std::optional<Description> description = parse(element)) all.push_back(std::move(*description));
    }
    return all;
}

} // namespace cloak::widget
