#include "tcl/value.h"

#include "tcl/fast/mode.h"
#include "tcl/fast/recycling.h"

#include <algorithm>

namespace cloak {

Value join(Texts parts) {
    Value whole = Tcl_NewObj();
    std::string_view text = tcl::textForTcl(parts);
    whole.get()->bytes = const_cast<char*>(text.data());
    whole.get()->length = static_cast<Size>(text.size());
    return whole;
}

std::string withInitialIn(Case wanted, std::string_view word) {
    std::string first(word.data(), Tcl_UtfNext(word.data()));
    std::string_view rest = word.substr(std::min(first.size(), word.size()));
    first.resize(static_cast<std::size_t>(wanted == Case::Upper ? Tcl_UtfToUpper(first.data())
                                                                : Tcl_UtfToLower(first.data())));
    return first.append(rest);
}

List& List::add(Tcl_Obj* item) {
    Tcl_ListObjAppendElement(nullptr, list_, item);
    return *this;
}

List& List::add(Args items) {
    for (Tcl_Obj* item : items) add(item);
    return *this;
}

Args List::items() const {
    Size count = 0;
    Tcl_Obj** words = nullptr;
    Tcl_ListObjGetElements(nullptr, list_, &count, &words);
    return {words, count};
}

Status succeed(Tcl_Interp* interp, Tcl_Obj* result) {
    if (!tcl::fast::isOn() || !tcl::fast::replaceFreshResult(interp, result))
        Tcl_SetObjResult(interp, result);
    return TCL_OK;
}

std::optional<List> parseList(Tcl_Interp* interp, Tcl_Obj* list) {
    Size count = 0;
    Tcl_Obj** words = nullptr;
    if (Tcl_ListObjGetElements(interp, list, &count, &words) != TCL_OK) return std::nullopt;
    return List(Args(words, count));
}

} // namespace cloak
