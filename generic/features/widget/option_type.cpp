#include "features/widget/option_type.h"

#include "features/widget/tk_words.h"

namespace cloak::widget {

std::optional<OptionType> OptionType::parse(Tcl_Interp* interp, Tcl_Obj* word) {
    static const char* const kinds[] = {"boolean", "color", "double", "enum", "integer", "pixels", nullptr};
    std::optional<List> list = parseList(interp, word);
    if (!list) return std::nullopt;
    Args words = list->items();
    OptionType type;
    if (words.empty()) return type;
    std::optional<Kind> kind = cloak::choose<Kind>(interp, words[0], kinds, "type");
    if (!kind) return std::nullopt;
    type.kind_ = *kind;
    type.choices_.assign(words.begin() + 1, words.end());
    if ((kind == Kind::Enum) != type.choices_.empty()) return type;
    fail(interp, {"CLOAK", "WIDGET", "TYPE", word},
         {"bad type \"", word,
          "\": ", kind == Kind::Enum ? "enum needs choices" : "only enum takes more words"});
    return std::nullopt;
}

Status OptionType::choose(Tcl_Interp* interp, Tcl_Obj* option, Value& value) const {
    std::vector<const char*> names;
    names.reserve(choices_.size() + 1);
    for (const Value& choice : choices_) names.push_back(choice.chars());
    names.push_back(nullptr);
    // Tcl has the word remember the table, which is about to go.
    Value word(value.text());
    std::optional<std::size_t> index =
        cloak::choose<std::size_t>(interp, word, names.data(), textOf(option).data() + 1);
    if (index) value = choices_[*index];
    return index ? TCL_OK : TCL_ERROR;
}

Status OptionType::check(Tcl_Interp* interp, Tcl_Obj* path, Tcl_Obj* option, Value& value) const {
    int truth = 0;
    Tcl_WideInt integer = 0;
    double number = 0;
    switch (kind_) {
    case Kind::Boolean: return Tcl_GetBooleanFromObj(interp, value, &truth);
    case Kind::Color: return runGlobally(interp, {Value("::winfo"), Value("rgb"), path, value});
    case Kind::Double: return Tcl_GetDoubleFromObj(interp, value, &number);
    case Kind::Enum: return choose(interp, option, value);
    case Kind::Integer: return Tcl_GetWideIntFromObj(interp, value, &integer);
    case Kind::Pixels: return runGlobally(interp, {Value("::winfo"), Value("pixels"), path, value});
    case Kind::Any: break;
    }
    return TCL_OK;
}

} // namespace cloak::widget
