// "className objName ?arg ...?".
#include "dispatch/redefinition.h"
#include "itcl/builtins.h"
#include "itcl/lookups.h"
#include "itcl/sequence.h"
#include "tcl/command_lookups.h"

#include <array>
#include <charconv>

namespace cloak::itcl {
namespace {

constexpr std::string_view automaticMark = "#auto";

Value nextAutomaticName(ClassRecord& record, std::string_view pattern, std::size_t mark) {
    std::array<char, 20> digits{};
    const char* end =
        std::to_chars(digits.data(), digits.data() + digits.size(), record.automatic->count++).ptr;
    return join({pattern.substr(0, mark), record.automatic->stem,
                 std::string_view(digits.data(), static_cast<std::size_t>(end - digits.data())),
                 pattern.substr(mark + automaticMark.size())});
}

Tcl_Command occupantOf(Tcl_Interp* interp, const Value& name) {
    tcl::CommandPlace place = tcl::placeFor(interp, name.chars());
    return place.ns && place.tail ? tcl::commandIn(place.ns, place.tail) : nullptr;
}

// An automatic name also keeps clear of any command that it would hide.
Ref<Object> createAutomatic(Class& cls, ClassRecord& record, Value& name, std::size_t mark) {
    Tcl_Interp* interp = cls.engine.interp;
    Value pattern = name;
    if (mark > 0 && pattern.text()[mark - 1] != ':') record.automatic->hasPrefixes = true;
    bool mayHide = !isAbsolute(pattern.text()) && Tcl_GetCurrentNamespace(interp)->parentPtr;
    for (;;) {
        name = nextAutomaticName(record, pattern.text(), mark);
        if (mayHide && Tcl_FindCommand(interp, name.chars(), nullptr, 0)) continue;
        Ref<Object> object = createObject(cls, {name.chars()});
        if (object) object->wasAutoNamed = true;
        if (object && isAbsolute(name.text())) tcl::rememberCommand(name, object->command());
        if (object || !occupantOf(interp, name)) return object;
        Tcl_ResetResult(interp);
    }
}

Ref<Object> createNamed(Class& cls, const Value& name) {
    Tcl_Interp* interp = cls.engine.interp;
    Ref<Object> object = createObject(cls, {name.chars()});
    Tcl_Command occupant = object ? nullptr : occupantOf(interp, name);
    if (!occupant) return object;
    fail(interp, {"CLOAK", "ITCL", "EXISTS", name},
         {"command \"", Tcl_GetCommandName(interp, occupant), "\" already exists in namespace \"",
          tcl::namespaceOf(occupant)->fullName, "\""});
    return nullptr;
}

// The destructors run as far as they can, and the constructor's failure is the one that is reported.
Status abandon(Object& object, Status failure) {
    Tcl_Interp* interp = object.interp();
    if (failure != TCL_ERROR)
        fail(interp, {"CLOAK", "ITCL", "CONSTRUCTOR"},
             {"constructor returned code ", std::to_string(failure)});
    auto saved = std::make_shared<SavedResult>(interp, TCL_ERROR);
    tcl::thenRun(interp, [doomed = Ref<Object>(object), saved](Status) {
        destroy(*doomed);
        return TCL_ERROR;
    });
    if (!object.isAlive() || object.isDestructed || Tcl_InterpDeleted(interp)) return TCL_OK;
    object.isDestructed = true;
    Tcl_ResetResult(interp);
    return runDestructors(object);
}

Status finishCreation(Tcl_Interp* interp, Status status, Object* made, Tcl_Obj* name) {
    status = status == TCL_OK ? succeed(interp, name) : abandon(*made, status);
    releaseValue(name);
    made->release();
    return status;
}

// A constructor that is not public keeps creation to those who may reach it.
bool mayConstruct(Class& cls, const Sequence& constructors) {
    const Method& first = *constructors.chain->target()->method;
    return first.visibility() == Visibility::Public ||
           mayReach(currentCaller(cls.engine), first.declarer(), first.visibility());
}

Status refuseObsoleteCall(Tcl_Interp* interp, Args args) {
    return fail(interp, {"CLOAK", "ITCL", "OBSOLETE"},
                {"syntax \"class :: proc\" is an anachronism\n[incr Tcl] no longer supports this syntax.\n",
                 "Instead, remove the spaces from your procedure invocations:\n  ", args[0], "::", args[2],
                 " ?args?"});
}

} // namespace

Status createInstance(Object& owner, Tcl_Interp* interp, Args args) {
    if (args.size() < 2) return TCL_OK;
    Class* cls = owner.asClass();
    ClassRecord* record = cls ? ClassRecord::of(*cls) : nullptr;
    if (!record) return fail(interp, {"CLOAK", "DELETED"}, {"class \"", args[0], "\" has been deleted"});
    Value name = args[1];
    if (name.text().empty())
        return fail(interp, {"CLOAK", "ITCL", "NAME", ""}, {"object name must not be empty"});
    if (name.text() == "::" && args.size() > 2) return refuseObsoleteCall(interp, args);

    // Itcl 4's classes answer to "destroy", as all of TclOO's do.
    if (name.text() == "destroy" && args.size() == 2) {
        destroy(owner);
        return TCL_OK;
    }

    std::size_t mark = name.text().find(automaticMark);
    if (Reloading* reloading = mark == std::string_view::npos ? Reloading::of(cls->engine) : nullptr) {
        Ref<Class> held = cls;
        if (Ref<Object> kept = reloading->instanceToKeep(*cls, name.chars())) {
            return reloading->giveAgain(*kept, args.from(2)) == TCL_OK ? succeed(interp, name) : TCL_ERROR;
        }
        if (!cls->isUsable())
            return fail(interp, {"CLOAK", "DELETED"}, {"class \"", args[0], "\" has been deleted"});
    }
    Ref<Object> object =
        mark == std::string_view::npos ? createNamed(*cls, name) : createAutomatic(*cls, *record, name, mark);
    return object ? constructInstance(*object, name, args, 2) : TCL_ERROR;
}

Status constructInstance(Object& object, Tcl_Obj* name, Args args, Size skip) {
    Tcl_Interp* interp = object.interp();
    Sequence* constructors = constructorsOf(object.cls());
    if (!constructors) return succeed(interp, name);

    object.retain();
    retainValue(name);
    tcl::then<finishCreation>(interp, &object, name);
    if (!mayConstruct(object.cls(), *constructors)) return refuseMethod(object, Value("constructor"));
    return runConstructors(object, *constructors, args, skip);
}

} // namespace cloak::itcl
