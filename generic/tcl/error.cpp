#include "tcl/error.h"

namespace cloak {

Status fail(Tcl_Interp* interp, Texts code, Texts message) {
    // The pieces may point into the present result, so they are copied before it goes.
    List words;
    for (Text word : code) words.add(word);
    Value text = join(message);
    Tcl_ResetResult(interp);
    Tcl_SetObjResult(interp, text);
    Tcl_SetObjErrorCode(interp, words);
    return TCL_ERROR;
}

Status failUsage(Tcl_Interp* interp, Args args, Size shown, const char* usage) {
    Tcl_WrongNumArgs(interp, shown, args.begin(), usage && *usage ? usage : nullptr);
    return TCL_ERROR;
}

Status failFromException(Tcl_Interp* interp, const std::exception& exception) noexcept {
    return fail(interp, {"CLOAK", "EXCEPTION"}, {exception.what()});
}

Value errorCodeOf(Tcl_Interp* interp) {
    Value options = Tcl_GetReturnOptions(interp, TCL_ERROR);
    Tcl_Obj* code = nullptr;
    Tcl_DictObjGet(nullptr, options, Value("-errorcode"), &code);
    return code ? Value(code) : Value("NONE");
}

Status failAfresh(Tcl_Interp* interp) {
    Value message = Tcl_GetObjResult(interp);
    Value code = errorCodeOf(interp);
    Tcl_ResetResult(interp);
    Tcl_SetObjErrorCode(interp, code);
    Tcl_SetObjResult(interp, message);
    return TCL_ERROR;
}

void addErrorInfo(Tcl_Interp* interp, Texts parts) { Tcl_AppendObjToErrorInfo(interp, join(parts)); }

std::string abridged(std::string_view text, std::size_t limit) {
    if (text.size() <= limit) return std::string(text);
    while (limit > 0 && (static_cast<unsigned char>(text[limit]) & 0xC0U) == 0x80U) --limit;
    return std::string(text.substr(0, limit)) + "...";
}

} // namespace cloak
