#include "oo/native.h"

#include "dispatch/dispatch.h"
#include "oo/definition.h"
#include "tcl/origin.h"

#include <algorithm>

namespace cloak::oo {
namespace {

// Where our root classes wait while Tcl's have their names.
constexpr std::string_view asideRoot = "::oo::Cloak::";

Tcl_Command commandAt(Tcl_Interp* interp, const Value& name) {
    return Tcl_FindCommand(interp, name.chars(), nullptr, TCL_GLOBAL_ONLY);
}

class NativeNames {
public:
    explicit NativeNames(Language& language) : language_(language) {
        if (language_.nativeDepth++ == 0) exchange(nativeRoot, asideRoot);
    }
    NativeNames(const NativeNames&) = delete;
    NativeNames& operator=(const NativeNames&) = delete;
    ~NativeNames() {
        if (--language_.nativeDepth == 0) exchange(asideRoot, nativeRoot);
    }

private:
    // A class that Tcl does not have, or that a script has destroyed or renamed, is left alone.
    void exchange(std::string_view from, std::string_view to) const {
        Tcl_Interp* interp = language_.engine.interp;
        if (!language_.hasTakenOver || Tcl_InterpDeleted(interp)) return;
        SavedResult saved(interp);
        for (const Language::Builtin& builtin : language_.builtins) {
            Value incoming = join({from, builtin.path});
            if (!builtin.isClass || !commandAt(interp, incoming)) continue;
            Value name = join({"::oo::", builtin.path});
            if (commandAt(interp, name))
                tcl::renameCommand(interp, name.chars(), join({to, builtin.path}).chars());
            tcl::renameCommand(interp, incoming.chars(), name.chars());
        }
    }

    Language& language_;
};

Status refuseAcrossEngines(Tcl_Interp* interp, Tcl_Obj* word, const char* whose, const char* advice) {
    return fail(interp, {"CLOAK", "ENGINE", word},
                {"\"", word, "\" belongs to ", whose,
                 ", and classes cannot inherit across the two engines: ", advice});
}

Status nativeCommand(Language& language, Tcl_Interp* interp, Args args) {
    NativeNames names(language);
    Status status = tcl::evalWord(interp, args[1]);
    if (status == TCL_ERROR)
        addErrorInfo(interp,
                     {"\n    (\"cloak::native\" body line ", std::to_string(Tcl_GetErrorLine(interp)), ")"});
    return status;
}

constexpr Word nativeWord{"native", {1, 1, "script"}, nativeCommand, Handoff::Never};

} // namespace

bool isNativeObject(const Language& language, Tcl_Obj* word) {
    Tcl_Command command = Tcl_GetCommandFromObj(language.engine.interp, word);
    return command && language.nativeObjectProc && tcl::procedureOf(command) == language.nativeObjectProc;
}

bool isForNative(const Language& language, Handoff handoff, Args args) {
    switch (handoff) {
    case Handoff::Never: return false;
    case Handoff::InNativeMethod: return tcl::Frame::current(language.engine.interp).isNativeMethod();
    case Handoff::InNativeDefinition: return tcl::Frame::current(language.engine.interp).isNativeDefinition();
    case Handoff::ForFirstArgument: return args.size() > 1 && isNativeObject(language, args[1]);
    case Handoff::ForSecondArgument: return args.size() > 2 && isNativeObject(language, args[2]);
    }
    return false;
}

Status handOff(Language& language, std::string_view path, Handoff handoff, Args args) {
    Tcl_Interp* interp = language.engine.interp;
    auto schedule = [&] {
        if (Tcl_Command native = commandAt(interp, join({nativeRoot, path})))
            return tcl::scheduleInPlace(interp, native, args);
        return fail(interp, {"CLOAK", "ENGINE", args[0]},
                    {"\"", args[0], "\" does not apply to the objects of this Tcl's own TclOO"});
    };
    if (handoff == Handoff::InNativeMethod) return schedule();
    NativeNames names(language);
    return tcl::runNow(interp, schedule);
}

Status slotCommand(Object& slot, Tcl_Interp* interp, Args args) {
    if (!tcl::Frame::current(interp).isNativeDefinition()) return objectCommand(slot, interp, args);
    Language& language = Language::of(slot.engine());
    auto isThis = [&](const Language::Builtin& builtin) { return builtin.object.get() == &slot; };
    std::string_view path = std::find_if(language.builtins.begin(), language.builtins.end(), isThis)->path;
    NativeNames names(language);
    if (path == "define::superclass" || path == "define::mixin" || path == "objdefine::mixin") {
        tcl::Uplevel outside(interp, frameOutsideDefinitions(interp));
        for (Tcl_Obj* word : args.from(1)) {
            if (findObject(language.engine, word))
                return refuseAcrossEngines(interp, word, "cloak",
                                           "create both inside cloak::native, or both outside it");
        }
    }
    return handOff(language, path, Handoff::InNativeDefinition, args);
}

Status refuseNativeClass(Language& language, Tcl_Obj* word) {
    return refuseAcrossEngines(
        language.engine.interp, word, "Tcl's own TclOO",
        "create the subclass inside cloak::native, or load cloak::oo before the base class is created");
}

void installNative(Language& language) {
    Tcl_Command root = commandAt(language.engine.interp, Value("::oo::object"));
    language.nativeObjectProc = root ? tcl::procedureOf(root) : nullptr;
    language.create(nativeWord, "::cloak");
}

} // namespace cloak::oo
