#include "itcl/storage.h"

#include "itcl/lookups.h"
#include "model/visit.h"
#include "tcl/dead_variables.h"
#include "variables/members.h"

namespace cloak::itcl {
namespace {

// Its variables are unset before it is deleted: Tcl does not survive a trace that deletes the parent of a
// namespace which is being torn down.
class OwnedNamespace : public Attachment {
public:
    OwnedNamespace(Tcl_Interp* owner, Value fullName) : interp(owner), name(std::move(fullName)) {}

    Tcl_Namespace* find() const { return Tcl_FindNamespace(interp, name.chars(), nullptr, TCL_GLOBAL_ONLY); }
    void unset(const Value& variable) const {
        Tcl_UnsetVar2(interp, variable.chars(), nullptr, TCL_GLOBAL_ONLY);
    }

    Tcl_Interp* const interp;
    const Value name;
};

class CommonsHome final : public OwnedNamespace {
public:
    using OwnedNamespace::OwnedNamespace;
    ~CommonsHome() override {
        Tcl_Namespace* ns = find();
        List commons = ns ? tcl::variableNamesIn(ns) : List();
        for (Tcl_Obj* common : commons.items()) unset(join({name, "::", common}));
        // The namespaces below it are those of nested classes, whose destructors are yet to run.
        ns = find();
        if (ns && tcl::childrenOf(ns).empty()) Tcl_DeleteNamespace(ns);
    }
};

class InstanceHome final : public OwnedNamespace {
public:
    explicit InstanceHome(const Object& object)
        : OwnedNamespace(object.interp(), join({storageRoot, "::oo::Obj", std::to_string(object.id())})),
          names(object.layout().entries().size()) {}
    ~InstanceHome() override {
        for (const Value& variable : names) {
            if (variable) unset(variable);
        }
        if (Tcl_Namespace* ns = find()) Tcl_DeleteNamespace(ns);
    }

    // For each slot, its name once it has one.
    std::vector<Value> names;
};

Tcl_Namespace* requireNamespace(Tcl_Interp* interp, const Value& name) {
    Tcl_Namespace* ns = tcl::ensureNamespace(interp, name);
    if (ns) tcl::letLinksOutlive(ns);
    if (!ns) fail(interp, {"CLOAK", "DELETED"}, {"namespace \"", name, "\" is being deleted"});
    return ns;
}

} // namespace

Ref<Variable> createCommon(Class& cls, const Ref<Name>& name, Visibility visibility) {
    Tcl_Namespace* home = cls.object.ns();
    if (visibility != Visibility::Public) {
        // The name is listed among the class's variables, and leads outsiders to no value.
        tcl::declareVariable(home, name->value());
        Tcl_Interp* interp = cls.engine.interp;
        home = requireNamespace(
            interp, cls.attachments.ensure<CommonsHome>(interp, join({storageRoot, nameOf(cls)})).name);
    }
    return home ? makeCommon(home, name, name, visibility) : nullptr;
}

Value scopedNameOf(Object* object, const Class& declarer, const Variable& variable) {
    variable.storage->isGivenOut = true;
    if (variable.kind == Variable::Kind::Common) return variable.fullName;
    std::optional<std::uint32_t> slot = object->layout().slotOf(*variable.storage);
    bool hasHome = object->extras() && object->extras()->attachments.find<InstanceHome>();
    if (!slot || !locate(object, variable) || (object->ns() && !hasHome)) return fullNameOf(object, variable);

    InstanceHome& home = object->ensureExtras().attachments.ensure<InstanceHome>(*object);
    Value& name = home.names[*slot];
    if (!object->slot(*slot).isBare()) return name ? name : fullNameOf(object, variable);
    Value place = join({home.name, nameOf(declarer)});
    Tcl_Namespace* ns = requireNamespace(object->interp(), place);
    if (!ns) return {};
    object->giveSlotName(*slot, ns, variable.name->value());
    return name = join({place, "::", variable.name->text()});
}

Value valueOf(Tcl_Interp* interp, Object* object, const Variable& variable) {
    Tcl_Var cell = locate(object, variable);
    if (!cell || tcl::isPlainlyWritable(cell)) return cell ? tcl::plainValue(cell) : nullptr;
    // A trace may delete the variable's object or class.
    Ref<Variable> declaration = const_cast<Variable*>(&variable);
    Value value;
    {
        Visit visit(object);
        value = tcl::readVariable(interp, cell, variable.name->value());
    }
    Tcl_ResetResult(interp);
    return value;
}

} // namespace cloak::itcl
