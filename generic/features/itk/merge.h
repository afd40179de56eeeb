// Running a component's option commands: keep, rename, ignore and usual.
//
// Where they are plain words and the component is one of Tk's own widgets, the outcome is the same for each
// instance of a class. It is then worked out once, and kept with the class's shape.
#pragma once

#include "features/itk/megawidget.h"

namespace cloak::itk {

// An option of a component that joins the composite list or, with no spec, leaves it again. Each takes effect
// in turn, so a component keeps the value that it was given in between.
struct Kept {
    static Kept leaving(Tcl_Obj* option) { return {option, {}, {}, {}}; }

    Value option;
    Ref<Spec> spec;
    Value fallback;
    // Null if that is not known.
    Value present;
};
using KeptOptions = std::shared_ptr<const std::vector<Kept>>;

// MAKER is the script that made the component, and SCRIPT may be null. Null, with a message, on failure.
KeptOptions mergeOptions(Editor& editor, const Component& component, Tcl_Obj* maker, Tcl_Obj* script);

// From DESCRIPTION, a component's five words about one option. Nullopt if it has another form.
std::optional<Kept> keptAsItIs(Tcl_Obj* description);

void installMergeWords(Itk& itk);

} // namespace cloak::itk
