// How both kinds of mega-widget talk to Tk. The words of the commands that they run all the time are kept, so
// that each remembers its lookup.
#pragma once

#include "model/engine.h"
#include "tcl/tk_functions.h"

namespace cloak::widget {

struct TkWords final : Attachment {
    explicit TkWords(Tcl_Interp* interp) : functions(interp) {}
    static TkWords& of(Engine& engine) { return engine.attachments.ensure<TkWords>(engine.interp); }

    tcl::TkFunctions functions;
    const Value bind{"::bind"};
    const Value bindtags{"::bindtags"};
    const Value classOption{"-class"};
    const Value cget{"cget"};
    const Value configure{"configure"};
    const Value destroyEvent{"<Destroy>"};
    const Value my{"my"};
};

// Runs a command at the global level, and adds nothing to errorInfo.
inline Status runGlobally(Tcl_Interp* interp, Args words) {
    return Tcl_EvalObjv(interp, words.size(), words.begin(), TCL_EVAL_GLOBAL | TCL_EVAL_NOERR);
}

inline Status runGlobally(Tcl_Interp* interp, std::initializer_list<Tcl_Obj*> words) {
    return runGlobally(interp, Args(words.begin(), static_cast<Size>(words.size())));
}

// Whether the command WORDS says 1. Keeps the interpreter's result.
inline bool isTrue(Tcl_Interp* interp, std::initializer_list<Tcl_Obj*> words) {
    SavedResult saved(interp);
    return runGlobally(interp, words) == TCL_OK && textOf(Tcl_GetObjResult(interp)) == "1";
}

// What Tk's option database has for the window PATH; null if nothing.
inline Value askDatabase(Engine& engine, Tcl_Obj* path, Tcl_Obj* resource, Tcl_Obj* resourceClass) {
    return TkWords::of(engine).functions.askDatabase(path, resource, resourceClass);
}

// The five elements with which "configure" describes an option.
struct Description {
    Value name;
    Value resource;
    Value resourceClass;
    Value fallback;
    Value value;

    // Nullopt for a synonym, and for whatever else a delegate may say.
    static std::optional<Description> parse(Tcl_Obj* list);
    // Those among the elements of LIST.
    static std::vector<Description> parseAll(Tcl_Obj* list);
};

} // namespace cloak::widget
