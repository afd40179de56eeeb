#include "oo/native/twins.h"

#include "oo/delegate_name.h"
#include "oo/lookups.h"
#include "oo/native/handoff.h"
#include "oo/native/twin_obstacles.h"
#include "scripts.h"

#include <algorithm>
#include <unordered_map>

namespace cloak::oo {
namespace {

enum class Original : std::uint8_t { Native, Ours, Both };

struct Pair {
    Pair(Class& cls, Tcl_Command command, Original which) : ours(&cls), native(command), original(which) {}

    // Null once either half has gone.
    Class* ours;
    tcl::HeldCommand native;
    const Original original;
    const tcl::NativeClass* identity = nullptr;
    Value nativeNamespace;
};
using PairRef = std::shared_ptr<Pair>;

struct Twins final : Attachment {
    std::unordered_map<Tcl_Command, PairRef> byCommand;
    std::unordered_map<const tcl::NativeClass*, PairRef> byIdentity;
    bool isSharing = false;
    bool rootsHaveChanged = false;
};

void dissolve(Pair& pair) {
    Class* ours = std::exchange(pair.ours, nullptr);
    if (!ours) return;
    ours->object.extras()->nameSource = nullptr;
    if (auto* twins = ours->engine.attachments.find<Twins>()) {
        twins->byIdentity.erase(pair.identity);
        twins->byCommand.erase(pair.native.token());
    }
}

bool isRoot(const Pair& pair) {
    Engine& engine = pair.ours->engine;
    return pair.ours == engine.rootClass.get() || pair.ours == engine.rootMetaclass.get();
}

// Hangs on our half. The end of a root class is the end of both engines.
struct Half final : Attachment {
    explicit Half(PairRef whole) : pair(std::move(whole)) {}
    Half(const Half&) = delete;
    Half& operator=(const Half&) = delete;
    ~Half() override { dissolve(*pair); }

    void holderEnding() override {
        bool takesOther = pair->ours && (pair->original == Original::Ours || isRoot(*pair));
        Tcl_Command twin = takesOther ? pair->native.get() : nullptr;
        if (twin) Tcl_DeleteCommandFromToken(pair->ours->engine.interp, twin);
    }

    PairRef pair;
};

// The native class is still whole, so the destructors of our instances can use it.
void nativeHalfDeleted(PairRef& held) {
    std::unique_ptr<PairRef> owned(&held);
    if (held->ours && held->original == Original::Native) destroy(held->ours->object);
    dissolve(*held);
}

PairRef pairOf(const Object& object) {
    const Half* half = object.attachment<Half>();
    return half && half->pair->ours ? half->pair : nullptr;
}

// COMMAND is that of either half.
PairRef pairOf(Engine& engine, Tcl_Command command) {
    auto* twins = command ? engine.attachments.find<Twins>() : nullptr;
    if (!twins) return nullptr;
    if (const Object* object = objectOf(engine, command)) return pairOf(*object);
    auto found = twins->byCommand.find(tcl::originalOf(command));
    return found == twins->byCommand.end() ? nullptr : found->second;
}

PairRef pairOf(Engine& engine, Tcl_Obj* word) {
    return pairOf(engine, Tcl_GetCommandFromObj(engine.interp, word));
}

// The names of the commands themselves, whatever the halves answer to.
Value nativeName(const Pair& pair) { return tcl::fullNameOf(pair.native.token()); }
Value ourName(const Pair& pair) {
    Tcl_Command command = pair.ours->object.command();
    return command ? tcl::fullNameOf(command) : Value("");
}

Value askNatively(Tcl_Interp* interp, std::string_view path, Tcl_Obj* subject, Texts options = {}) {
    SavedResult saved(interp);
    List words{join({nativeRoot, path}), subject};
    for (Text option : options) words.add(option);
    return tcl::evalNow(interp, words) == TCL_OK ? Value(Tcl_GetObjResult(interp)) : Value("");
}

void addPair(Language& language, Class& cls, Tcl_Command native, Original original) {
    Engine& engine = language.engine;
    Twins& twins = engine.attachments.ensure<Twins>();
    if (PairRef former = pairOf(engine, native)) dissolve(*former);
    auto pair = std::make_shared<Pair>(cls, native, original);
    pair->identity = language.nativeClasses->named(engine.interp, nativeName(*pair));
    twins.byCommand[native] = twins.byIdentity[pair->identity] = pair;
    cls.object.extras()->attachments.ensure<Half>(pair).pair = pair;
    tcl::watchDeletionFirst<nativeHalfDeleted>(native, *new PairRef(pair));
    if (original != Original::Native) return;
    cls.object.answerTo(native);
    pair->nativeNamespace = askNatively(engine.interp, "InfoObject::namespace", nativeName(*pair));
}

// With a class of Tcl's own, makes an empty twin. With one of ours, adopts the native class that follows it.
Status pairCommand(Language& language, Tcl_Interp* interp, Args args) {
    Engine& engine = language.engine;
    Tcl_Obj* native = args.back();
    if (!language.nativeClasses->named(interp, native) || ourHalf(language, native))
        return fail(interp, {"CLOAK", "ENGINE", native}, {"\"", native, "\" can't be given a twin"});
    Tcl_Command command = tcl::originalOf(Tcl_GetCommandFromObj(interp, native));
    if (args.size() == 3) {
        Class* cls = classNamed(language, args[1]);
        if (cls && !pairOf(cls->object)) addPair(language, *cls, command, Original::Ours);
        return cls ? succeed(interp, native) : TCL_ERROR;
    }
    Value name = join({"::cloak::Twins::Twin", std::to_string(engine.nextStamp())});
    Ref<Object> twin = createObject(*engine.rootMetaclass, {name.chars(), name.chars()});
    if (!twin) return TCL_ERROR;
    addPair(language, *twin->asClass(), command, Original::Native);
    return succeed(interp, name);
}

Status twinOfCommand(Language& language, Tcl_Interp* interp, Args args) {
    PairRef pair = pairOf(language.engine, args[1]);
    if (!pair || pair->original == Original::Both) return succeed(interp);
    return succeed(interp, pair->original == Original::Ours ? nativeName(*pair) : ourName(*pair));
}

Status isPairedCommand(Language& language, Tcl_Interp* interp, Args args) {
    return succeed(interp, Value::boolean(pairOf(language.engine, args[1]) != nullptr));
}

Status isRootCommand(Language& language, Tcl_Interp* interp, Args args) {
    PairRef pair = pairOf(language.engine, args[1]);
    return succeed(interp, Value::boolean(pair && pair->original == Original::Both));
}

Status isNativeCommand(Language& language, Tcl_Interp* interp, Args args) {
    return succeed(interp, Value::boolean(isNativeObject(language, args[1])));
}

// Whether a class or an object of ours has a method of that name, or only exports or unexports it.
Status hasEntryCommand(Language& language, Tcl_Interp* interp, Args args) {
    Object* object = findObject(language.engine, args[2]);
    const Scope* scope = object ? object->ownScope() : nullptr;
    if (object && object->asClass() && textOf(args[1]) == "class") scope = &object->asClass()->members;
    const Name* name = language.engine.names.find(textOf(args[3]));
    return succeed(interp, Value::boolean(scope && name && scope->method(*name)));
}

Status checkFeaturesCommand(Language& language, Tcl_Interp*, Args args) {
    Object* object = findObject(language.engine, args[1]);
    return object && object->asClass() ? checkExpressibleNatively(*object->asClass()) : TCL_OK;
}

Status refuseCommand(Language& language, Tcl_Interp*, Args args) {
    return refuseMethodForTwin(language, args[1], args[2]);
}

constexpr CommandSpec primitives[] = {
    {"Twins::checkFeatures", {1, 1, "class"}, checkFeaturesCommand, Handoff::Never},
    {"Twins::hasEntry", {3, 3, "kind subject name"}, hasEntryCommand, Handoff::Never},
    {"Twins::isNative", {1, 1, "class"}, isNativeCommand, Handoff::Never},
    {"Twins::isPaired", {1, 1, "class"}, isPairedCommand, Handoff::Never},
    {"Twins::isRoot", {1, 1, "class"}, isRootCommand, Handoff::Never},
    {"Twins::pair", {1, 2, "?class? nativeClass"}, pairCommand, Handoff::Never},
    {"Twins::refuse", {2, 2, "class method"}, refuseCommand, Handoff::Never},
    {"Twins::twinOf", {1, 1, "class"}, twinOfCommand, Handoff::Never},
};

// Calls a procedure of library/twins.tcl. A failure is left without the lines that lie inside that.
Status runScript(Language& language, const char* procedure, const List& arguments) {
    Tcl_Interp* interp = language.engine.interp;
    if (!isLoaded(language.engine, scripts::twins)) {
        for (const CommandSpec& spec : primitives) language.create(spec);
        if (loadScript(language.engine, scripts::twins) != TCL_OK) return TCL_ERROR;
    }
    tcl::forgetRewrittenUsage(interp);
    tcl::Uplevel top(interp, tcl::Frame::global(interp));
    List words{join({"::cloak::Twins::", procedure})};
    // The procedures catch errors, which the program is not to see.
    std::pair<const char*, Value> variables[] = {{"errorCode", {}}, {"errorInfo", {}}};
    for (auto& [name, value] : variables) value = Tcl_GetVar2Ex(interp, name, nullptr, TCL_GLOBAL_ONLY);
    if (tcl::evalNow(interp, words.add(arguments.items())) != TCL_OK) return failAfresh(interp);
    Tcl_ResetResult(interp);
    for (const auto& [name, value] : variables) {
        if (value) Tcl_SetVar2Ex(interp, name, nullptr, value, TCL_GLOBAL_ONLY);
    }
    return TCL_OK;
}

enum class Giver : std::uint8_t { Native, Ours };

// The other engine's root is defined in turn, which must not come back here.
Status share(Language& language, const Pair& pair, Giver giver) {
    Twins& twins = language.engine.attachments.ensure<Twins>();
    if (std::exchange(twins.isSharing, true)) return TCL_OK;
    Status status = giver == Giver::Native
                        ? runScript(language, "share", {nativeName(pair), ourName(pair), Value("merge")})
                        : runScript(language, "share", {ourName(pair), nativeName(pair), Value("exact")});
    twins.isSharing = false;
    return status;
}

bool hasAdditions(Tcl_Interp* interp, Tcl_Obj* root, Size exported) {
    for (const char* path :
         {"InfoClass::mixins", "InfoClass::filters", "InfoClass::variables", "InfoClass::constructor",
          "InfoClass::destructor", "InfoObject::mixins", "InfoObject::filters"}) {
        if (!askNatively(interp, path, root).text().empty()) return true;
    }
    if (!askNatively(interp, "InfoObject::methods", root, {"-private"}).text().empty()) return true;
    std::optional<List> open = parseList(nullptr, askNatively(interp, "InfoClass::methods", root));
    std::optional<List> all =
        parseList(nullptr, askNatively(interp, "InfoClass::methods", root, {"-private"}));
    auto isAdded = [&](Tcl_Obj* name) {
        return textOf(name) != "<cloned>" &&
               askNatively(interp, "InfoClass::methodtype", root, {name}).text().substr(0, 4) != "core";
    };
    return open && all &&
           (open->items().size() != exported ||
            std::any_of(all->items().begin(), all->items().end(), isAdded));
}

Status update(Language& language, const Pair& pair, Args names) {
    if (pair.original == Original::Ours)
        return runScript(language, "update", List{ourName(pair), nativeName(pair)}.add(names));
    return runScript(language, "update", List{nativeName(pair), ourName(pair)}.add(names));
}

Scope* nativeCaller(Engine& engine, tcl::Frame frame) {
    Class* cls = declarerOfNative(engine, frame);
    return cls ? &cls->members : nullptr;
}

} // namespace

Status startTwins(Language& language) {
    Engine& engine = language.engine;
    engine.attachments.ensure<Twins>();
    engine.outsideCaller = nativeCaller;
    for (const Language::Builtin& builtin : language.builtins) {
        Value name = join({nativeRoot, builtin.path});
        if (builtin.object->asClass() && isNativeObject(language, name))
            addPair(language, *builtin.object->asClass(), Tcl_GetCommandFromObj(engine.interp, name),
                    Original::Both);
    }
    for (auto [root, exported] : {std::pair(engine.rootClass, 1), std::pair(engine.rootMetaclass, 2)}) {
        PairRef pair = pairOf(root->object);
        // What cannot be shared, such as a mixin written in C, stays with the native objects.
        if (pair && hasAdditions(engine.interp, nativeName(*pair), exported))
            share(language, *pair, Giver::Native);
    }
    return succeed(engine.interp);
}

Class* ourHalf(Language& language, Tcl_Obj* word) {
    PairRef pair = pairOf(language.engine, word);
    return pair && !pair->ours->object.isDestroyed() ? pair->ours : nullptr;
}

Value nativeHalf(const Class& cls) {
    PairRef pair = pairOf(cls.object);
    return pair ? nativeName(*pair) : Value();
}

Class* ensureOurHalf(Language& language, Tcl_Obj* word) {
    if (Class* present = ourHalf(language, word)) return present;
    Tcl_Interp* interp = language.engine.interp;
    tcl::HeldCommand native(tcl::originalOf(Tcl_GetCommandFromObj(interp, word)));
    if (native.get() && runScript(language, "make", {tcl::fullNameOf(native.get())}) != TCL_OK)
        return nullptr;
    if (PairRef pair = pairOf(language.engine, native.get())) return pair->ours;
    fail(interp, {"CLOAK", "DELETED"}, {"class \"", word, "\" is being deleted"});
    return nullptr;
}

Value ensureNativeHalf(Class& cls) {
    if (Value present = nativeHalf(cls)) return present;
    Ref<Class> held = cls;
    Value name = cls.object.name();
    if (runScript(Language::of(cls.engine), "make", {name}) != TCL_OK) return {};
    Value made = nativeHalf(cls);
    if (!made) fail(cls.engine.interp, {"CLOAK", "DELETED"}, {"class \"", name, "\" is being deleted"});
    return made;
}

Class* twinOfNative(Engine& engine, Tcl_Command command) {
    PairRef pair = pairOf(engine, command);
    return pair && pair->original == Original::Native ? pair->ours : nullptr;
}

Status copyHeirsExports(Class& twin, Tcl_Obj* name) {
    PairRef pair = pairOf(twin.object);
    for (const Edge& edge : twin.subclasses) {
        if (pair && isTwin(edge.from.owner()))
            return runScript(Language::of(twin.engine), "copyHeirsExports", {nativeName(*pair), name});
    }
    return TCL_OK;
}

bool isTwin(const Object& object) {
    PairRef pair = pairOf(object);
    return pair && pair->original == Original::Native;
}

Tcl_Namespace* originalNamespace(Object& object) {
    if (!isTwin(object)) return ensureNamespace(object);
    return tcl::namespaceNamed(object.interp(), pairOf(object)->nativeNamespace);
}

Class* declarerOfNative(Engine& engine, tcl::Frame frame) {
    auto* twins = frame.isNativeMethod() ? engine.attachments.find<Twins>() : nullptr;
    if (!twins) return nullptr;
    auto found = twins->byIdentity.find(Language::of(engine).nativeClasses->declarerIn(frame));
    return found == twins->byIdentity.end() || !found->first ? nullptr : found->second->ours;
}

Status followDefinition(Language& language, Tcl_Command subject, Args words, Status status) {
    Engine& engine = language.engine;
    PairRef pair = Tcl_InterpDeleted(engine.interp) ? nullptr : pairOf(engine, subject);
    if (!pair || !pair->ours->object.isAlive() || !pair->native.get()) return status;
    bool isOurs = objectOf(engine, subject) != nullptr;
    std::optional<SavedResult> outcome(std::in_place, engine.interp, status);
    if (pair->original == Original::Both) {
        if (!isRoot(*pair) || engine.attachments.ensure<Twins>().isSharing) return status;
        if (isOurs) {
            engine.attachments.ensure<Twins>().rootsHaveChanged = true;
            shareRoots(language);
        } else {
            share(language, *pair, Giver::Native);
        }
    } else if (isOurs == (pair->original == Original::Ours)) {
        bool isOneMethod =
            words.size() > 2 && (textOf(words[0]) == "method" || textOf(words[0]) == "forward");
        if (update(language, *pair, isOneMethod ? words.from(1).first(1) : Args()) != TCL_OK &&
            status == TCL_OK) {
            outcome->discard();
            return TCL_ERROR;
        }
    }
    return status;
}

void refreshTwins(Engine& engine) {
    auto* twins = engine.attachments.find<Twins>();
    if (!twins) return;
    std::vector<PairRef> pairs;
    for (Class& cls : engine.classes) {
        if (PairRef pair = pairOf(cls.object); pair && pair->original != Original::Both)
            pairs.push_back(pair);
    }
    SavedResult saved(engine.interp);
    for (const PairRef& pair : pairs) {
        if (pair->ours && pair->native.get()) update(Language::of(engine), *pair, {});
    }
}

void shareRoots(Language& language) {
    Engine& engine = language.engine;
    if (!engine.attachments.ensure<Twins>().rootsHaveChanged) return;
    PairRef roots[] = {pairOf(engine.rootClass->object), pairOf(engine.rootMetaclass->object)};
    auto isInUse = [&](const PairRef& root) {
        return root && !(nativeDependents(language, nativeName(*root), "instances").items().empty() &&
                         nativeDependents(language, nativeName(*root), "subclasses").items().empty());
    };
    if (std::none_of(std::begin(roots), std::end(roots), isInUse)) return;
    SavedResult saved(engine.interp);
    for (const PairRef& root : roots) {
        if (root && root->ours && checkExpressibleNatively(*root->ours) == TCL_OK)
            share(language, *root, Giver::Ours);
    }
}

List nativeDependents(Language& language, Tcl_Obj* name, std::string_view question) {
    std::optional<List> all =
        parseList(nullptr, askNatively(language.engine.interp, join({"InfoClass::", question}).text(), name));
    List names;
    for (Tcl_Obj* each : all ? all->items() : Args()) {
        PairRef pair = pairOf(language.engine, each);
        bool isHidden = (pair && pair->original != Original::Native) || isDelegateName(textOf(each)) ||
                        textOf(each).substr(0, nativeRoot.size()) == nativeRoot;
        if (!isHidden) names.add(each);
    }
    return names;
}

} // namespace cloak::oo
