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

Status refuseOurClasses(Language& language, std::string_view path, Args args) {
    constexpr std::string_view takeClasses[] = {"define::superclass", "define::mixin", "objdefine::mixin",
                                                "objdefine::class"};
    if (std::find(std::begin(takeClasses), std::end(takeClasses), path) == std::end(takeClasses))
        return TCL_OK;
    Tcl_Interp* interp = language.engine.interp;
    tcl::Uplevel outside(interp, frameOutsideDefinitions(interp));
    for (Tcl_Obj* word : args.from(1)) {
        if (!findObject(language.engine, word)) continue;
        return refuseAcrossEngines(interp, word, "cloak",
                                   "create both inside cloak::native, or both outside it");
    }
    return TCL_OK;
}

const char* pathOf(const Object& builtin) {
    const std::vector<Language::Builtin>& all = Language::of(builtin.engine()).builtins;
    return std::find_if(all.begin(), all.end(),
                        [&](const auto& each) { return each.object.get() == &builtin; })
        ->path;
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
    if (handoff == Handoff::InNativeDefinition && refuseOurClasses(language, path, args) != TCL_OK)
        return TCL_ERROR;
    return tcl::runNow(interp, schedule);
}

Status slotCommand(Object& slot, Tcl_Interp* interp, Args args) {
    if (!tcl::Frame::current(interp).isNativeDefinition()) return objectCommand(slot, interp, args);
    return handOff(Language::of(slot.engine()), pathOf(slot), Handoff::InNativeDefinition, args);
}

Status rootClassCommand(Object& cls, Tcl_Interp* interp, Args args) {
    Language& language = Language::of(cls.engine());
    bool isNative = language.nativeDepth == 0 && tcl::Frame::current(interp).isNativeMethod() &&
                    textOf(args[0]).find("cloak::") == std::string_view::npos &&
                    commandAt(interp, join({nativeRoot, pathOf(cls)}));
    return isNative ? handOff(language, pathOf(cls), Handoff::InNativeMethod, args)
                    : objectCommand(cls, interp, args);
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
