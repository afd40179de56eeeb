#include "variables/saving_marks.h"

#include "model/changes.h"
#include "model/definition_notes.h"
#include "variables/members.h"

namespace cloak {
namespace {

// "transient field x 0" reads well, and would only mark three variables that do not exist.
Status checkMarksOnly(Class& cls, Args words) {
    std::string_view first = words.size() > 2 ? textOf(words[1]) : "";
    bool isLevel = first == "private" || first == "protected" || first == "public";
    if (first != "field" && first != "variable" && !isLevel) return TCL_OK;
    if (findVariable(cls.members, *cls.engine.names.intern(first), Receiver::Present)) return TCL_OK;
    Tcl_Obj* name = words[isLevel && words.size() > 3 ? 3 : 2];
    return fail(cls.engine.interp, {"CLOAK", "SAVE", "MARK"},
                {"\"", words[0], "\" takes the names of variables, and declares none: write \"",
                 List(words.from(1)).value(), "; ", List{words[0], name}.value(), "\""});
}

void addNames(Class& cls, Args words, std::vector<Ref<Name>>& names) {
    for (Tcl_Obj* word : words) {
        names.push_back(cls.engine.names.intern(word));
        DefinitionNotes::add(cls.members, DefinitionNotes::About::Reference, word);
    }
}

} // namespace

Status SavingMarks::addTransients(Class& cls, Args words) {
    if (checkMarksOnly(cls, words) != TCL_OK) return TCL_ERROR;
    addNames(cls, words.from(1), cls.attachments.ensure<SavingMarks>().transients);
    return TCL_OK;
}

Status SavingMarks::addReferences(Class& cls, Args words) {
    if (checkMarksOnly(cls, words) != TCL_OK) return TCL_ERROR;
    auto& references = cls.attachments.ensure<SavingMarks>().references;
    addNames(cls, words.from(1), references ? *references : references.emplace());
    return TCL_OK;
}

void SavingMarks::applyChange(const SavingMarks& before, const SavingMarks& after) {
    cloak::applyChange(transients, before.transients, after.transients);
    if (!after.references || before.references == after.references) return;
    cloak::applyChange(references ? *references : references.emplace(),
                       before.references.value_or(std::vector<Ref<Name>>()), *after.references);
}

} // namespace cloak
