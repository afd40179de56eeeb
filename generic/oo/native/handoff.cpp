#include "oo/native/handoff.h"

#include "dispatch/dispatch.h"
#include "oo/definition.h"
#include "oo/helpers.h"
#include "oo/native/replay.h"
#include "oo/native/twins.h"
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

// The words of a command that are classes, from FIRST on.
struct ClassWords {
    std::string_view path;
    Size first;
    Size count;
    // A question needs no twin: what has none is no ancestor of anything native.
    bool needsTwin;
};
constexpr ClassWords classWords[] = {{"define::superclass", 1, any, true}, {"define::mixin", 1, any, true},
                                     {"objdefine::mixin", 1, any, true},   {"objdefine::class", 1, 1, true},
                                     {"Helpers::nextto", 1, 1, true},      {"InfoObject::class", 2, 1, false},
                                     {"InfoObject::isa", 3, 1, false}};

// ARGS with the twins of our classes in their place, until what is scheduled next has finished. Nullopt, with
// a message, on failure.
std::optional<Args> withNativeHalves(Language& language, std::string_view path, Args args) {
    const auto* row = std::find_if(std::begin(classWords), std::end(classWords),
                                   [&](const ClassWords& each) { return each.path == path; });
    if (row == std::end(classWords) || args.size() <= row->first) return args;
    Tcl_Interp* interp = language.engine.interp;
    tcl::Uplevel outside(interp, frameOutsideDefinitions(interp));
    bool needsTwin = row->needsTwin && textOf(args[1]) != "-remove";
    List words(args.first(row->first));
    for (Size i = row->first; i < args.size(); ++i) {
        Object* object = i - row->first < row->count ? findObject(language.engine, args[i]) : nullptr;
        Class* cls =
            object && needsTwin ? classToUse(language, args[i], "only a class can be used here") : nullptr;
        Value half = cls                           ? ensureNativeHalf(*cls)
                     : object && object->asClass() ? nativeHalf(*object->asClass())
                                                   : Value();
        if (object && needsTwin && (!cls || !half)) return std::nullopt;
        words.add(half ? half.get() : args[i]);
    }
    tcl::keepUntilDone(interp, words);
    return words.items();
}

// NAME, or that of the class of ours for which it stands.
Value originalOf(Language& language, Tcl_Obj* name) {
    Class* cls = textOf(name).substr(0, nativeRoot.size()) == nativeRoot ? ourHalf(language, name) : nullptr;
    return cls ? cls->object.name() : name;
}

// The same for the names in a list, and in the lists within it down to DEPTH.
Value originalsIn(Language& language, Tcl_Obj* names, int depth) {
    bool mayHaveSome = depth > 0 && textOf(names).find(nativeRoot) != std::string_view::npos;
    std::optional<List> items = mayHaveSome ? parseList(nullptr, names) : std::nullopt;
    if (!items) return names;
    List shown;
    for (Tcl_Obj* item : items->items()) {
        Value original = originalOf(language, item);
        shown.add(original.get() != item ? original : originalsIn(language, item, depth - 1));
    }
    return shown.value();
}

void showOriginalsAfterwards(Language& language, std::string_view path, Args args) {
    constexpr std::string_view listing[] = {"InfoObject::call",  "InfoObject::mixins",      "InfoClass::call",
                                            "InfoClass::mixins", "InfoClass::superclasses", "Helpers::self"};
    bool isOne =
        path == "InfoObject::class" || (path == "Helpers::self" && textOf(args.back()).substr(0, 2) == "cl");
    if (!isOne && std::count(std::begin(listing), std::end(listing), path) == 0) return;
    tcl::thenRun(language.engine.interp, [&language, isOne](Status status) {
        Tcl_Interp* interp = language.engine.interp;
        if (status != TCL_OK) return status;
        Value answer = Tcl_GetObjResult(interp);
        return succeed(interp, isOne ? originalOf(language, answer) : originalsIn(language, answer, 3));
    });
}

Status passOn(Language& language, std::string_view path, Args args) {
    Tcl_Interp* interp = language.engine.interp;
    std::optional<Args> words = withNativeHalves(language, path, args);
    if (!words) return TCL_ERROR;
    const Object* stranger = path == "InfoObject::class" && args.size() == 3
                                 ? findObject(language.engine, words->back())
                                 : nullptr;
    if (stranger && stranger->asClass()) return succeed(interp, Value::boolean(false));
    Tcl_Command native = commandAt(interp, join({nativeRoot, path}));
    if (!native) {
        return fail(interp, {"CLOAK", "ENGINE", args[0]},
                    {"\"", args[0], "\" does not apply to the objects of this Tcl's own TclOO"});
    }
    showOriginalsAfterwards(language, path, args);
    return tcl::scheduleInPlace(interp, native, *words);
}

Status defineNatively(Language& language, std::string_view path, Args args) {
    tcl::HeldCommand subject(Tcl_GetCommandFromObj(language.engine.interp, args[1]));
    // One of Tcl's built-in classes is about to change its name.
    bool isAside = textOf(args[1]).substr(0, nativeRoot.size()) == nativeRoot;
    List words{args[0]};
    Replay replay(language, path == "define" ? subject.get() : nullptr);
    auto schedule = [&] {
        words.add(isAside ? tcl::fullNameOf(subject.token()) : Value(args[1])).add(args.from(2));
        return passOn(language, path, isAside ? words.items() : args);
    };
    // Exchanging the names of the root classes costs many times what a simple word does.
    bool isSimple = path == "define" && isSimpleDefinition(args.from(2));
    Status status =
        isSimple ? tcl::runNow(language.engine.interp, schedule) : runNatively(language, schedule);
    if (path == "copy" || replay.isComplete()) return status;
    return followDefinition(language, subject.get(), args.from(2), status);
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

constexpr CommandSpec nativeWord{"native", {1, 1, "script"}, nativeCommand, Handoff::Never};

} // namespace

bool isNativeObject(const Language& language, Tcl_Obj* word) {
    return isNativeObject(language, Tcl_GetCommandFromObj(language.engine.interp, word));
}

bool isNativeObject(const Language& language, Tcl_Command command) {
    return command && language.nativeObjectProc && tcl::procedureOf(command) == language.nativeObjectProc;
}

bool isNativeClass(const Language& language, Tcl_Obj* word) {
    return language.nativeClasses && isNativeObject(language, word) &&
           language.nativeClasses->named(language.engine.interp, word);
}

bool isForNative(const Language& language, Handoff handoff, Args args) {
    switch (handoff) {
    case Handoff::Never: return false;
    case Handoff::InNativeMethod: return tcl::Frame::current(language.engine.interp).isNativeMethod();
    case Handoff::InNativeDefinition: return tcl::Frame::current(language.engine.interp).isNativeDefinition();
    case Handoff::ForFirstArgument: return args.size() > 1 && isNativeObject(language, args[1]);
    }
    return false;
}

Status handOff(Language& language, std::string_view path, Handoff handoff, Args args) {
    Tcl_Interp* interp = language.engine.interp;
    if (path == "define" || path == "objdefine" || path == "copy")
        return defineNatively(language, path, args);
    if (handoff == Handoff::InNativeDefinition) {
        auto schedule = [&] { return passOn(language, path, args); };
        auto run = [&] {
            return isSimpleWord(path) ? tcl::runNow(interp, schedule) : runNatively(language, schedule);
        };
        return Replay::ofWord(language, path, args, run);
    }
    std::string_view question = path == "Helpers::self" && args.size() == 2 ? textOf(args[1]) : "";
    // This is what Tcl compiles it to. Its command crashes once the object has been destroyed.
    if (abbreviates(question, "namespace", 2))
        return succeed(interp, Value(Tcl_GetCurrentNamespace(interp)->fullName));
    if (question == "caller") {
        tcl::Frame caller = tcl::Frame::current(interp).caller();
        if (caller && caller.context<Call>()) return selfCaller(language, interp);
    }
    return passOn(language, path, args);
}

Status runNatively(Language& language, const std::function<Status()>& schedule) {
    NativeNames names(language);
    return tcl::runNow(language.engine.interp, schedule);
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

Status refuseNativeObject(Language& language, Tcl_Obj* word, std::string_view cure) {
    if (cure.empty() && !language.hasTakenOver)
        cure = "to use it here, first run \"package require cloak::oo\"";
    return fail(language.engine.interp, {"CLOAK", "ENGINE", word},
                {"\"", word, "\" belongs to Tcl's own TclOO", cure.empty() ? "" : ": ", cure});
}

void installNative(Language& language) {
    Tcl_Command root = commandAt(language.engine.interp, Value("::oo::object"));
    language.nativeObjectProc = root ? tcl::procedureOf(root) : nullptr;
    language.create(nativeWord, "::cloak");
}

} // namespace cloak::oo
