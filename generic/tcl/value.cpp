#include "tcl/value.h"

#include <cstring>

namespace cloak {

Value join(Texts parts) {
    std::size_t length = 0;
    for (Text part : parts) length += part.size();
    Value whole = Tcl_NewObj();
    if (length == 0) return whole;
    Tcl_SetObjLength(whole, static_cast<Size>(length));
    char* end = whole.get()->bytes;
    for (Text part : parts) end += part.copy(end, part.size());
    return whole;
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

std::optional<List> parseList(Tcl_Interp* interp, Tcl_Obj* list) {
    Size count = 0;
    Tcl_Obj** words = nullptr;
    if (Tcl_ListObjGetElements(interp, list, &count, &words) != TCL_OK) return std::nullopt;
    return List(Args(words, count));
}

} // namespace cloak
