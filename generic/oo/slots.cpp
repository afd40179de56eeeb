#include "oo/slots.h"

#include "dispatch/dispatch.h"
#include "dispatch/forward_method.h"
#include "oo/lookups.h"

#include <unordered_set>

namespace cloak::oo {
namespace {

constexpr const char* defaultOperation = "--default-operation";

class SlotAccessor final : public Method {
public:
    enum class Does { Get, Set };

    SlotAccessor(const SlotKind& described, Does does)
        : kind(described), does_(does),
          type_(join({"core method: \"", kind.path, does == Does::Get ? " Getter\"" : " Setter\""})) {}

    Status invoke(const Call& call, Args args) override {
        Tcl_Interp* interp = call.self->interp();
        bool sets = does_ == Does::Set;
        if (args.size() != call.skip + (sets ? 1 : 0))
            return failUsage(interp, args, call.skip, sets ? kind.usage : "");
        Definition* definition = currentDefinition(interp);
        Scope* scope = definition ? scopeToDefine(*definition, kind.subject) : nullptr;
        if (!scope) return TCL_ERROR;
        if (!sets) return succeed(interp, kind.get(*definition, *scope));
        std::optional<List> items = parseList(interp, args.back());
        return items ? kind.set(*definition, *scope, items->items()) : TCL_ERROR;
    }
    std::string_view typeName() const override { return type_.text(); }
    Ref<Method> clone(Tcl_Interp*) const override { return make<SlotAccessor>(kind, does_); }

    const SlotKind& kind;

private:
    Does does_;
    Value type_;
};

Status unimplemented(const Call&, Tcl_Interp* interp, Args) {
    return fail(interp, {"TCL", "OO", "ABSTRACT_SLOT"}, {"unimplemented"});
}

Status resolveAsIs(const Call&, Tcl_Interp* interp, Args args) { return succeed(interp, args.back()); }

Status resolveClass(const Call& call, Tcl_Interp* interp, Args args) {
    if (!currentDefinition(interp)) return TCL_ERROR;
    tcl::Uplevel outside(interp, frameOutsideDefinitions(interp));
    Object* object = objectOrTwin(Language::of(call.self->engine()), args.back());
    return succeed(interp, object && object->asClass() ? object->name() : args.back());
}

// The one method that NAME reaches on SLOT, if nothing can come between.
const Method* soleMethod(Object& slot, const char* name) {
    Shape& shape = Shape::of(slot);
    const Chain* chain =
        shape.hasFilters() || slot.mapper() ? nullptr : shape.chain(*slot.engine().names.intern(name));
    return chain ? chain->target()->method.get() : nullptr;
}

// The kind of a slot that still works exactly as it was made to.
const SlotKind* plainKindOf(Object& slot) {
    const auto* get = dynamic_cast<const SlotAccessor*>(soleMethod(slot, "Get"));
    const auto* set = dynamic_cast<const SlotAccessor*>(soleMethod(slot, "Set"));
    const Method* resolve = soleMethod(slot, "Resolve");
    return get && set && &get->kind == &set->kind && resolve && isBuiltin(*resolve, resolveAsIs) ? &get->kind
                                                                                                 : nullptr;
}

enum class Operation { Append, AppendIfNew, Clear, Prepend, Remove, Set };

List combine(Operation operation, Args old, Args given) {
    if (operation == Operation::Append) return std::move(List(old).add(given));
    if (operation == Operation::Prepend) return std::move(List(given).add(old));
    bool removes = operation == Operation::Remove;
    std::unordered_set<std::string_view> excluded;
    for (Tcl_Obj* item : removes ? given : old) excluded.insert(textOf(item));
    List result(removes ? Args() : old);
    for (Tcl_Obj* item : removes ? old : given) {
        if (removes ? excluded.count(textOf(item)) == 0 : excluded.insert(textOf(item)).second)
            result.add(item);
    }
    return result;
}

Status operate(Operation operation, Object& slot, Args items) {
    Tcl_Interp* interp = slot.interp();
    Value my("my");
    List resolved;
    for (Tcl_Obj* item : items) {
        if (Status status = callNow(slot, {my, Value("Resolve"), item}); status != TCL_OK) return status;
        resolved.add(Tcl_GetObjResult(interp));
    }
    if (operation != Operation::Set && operation != Operation::Clear) {
        if (Status status = callNow(slot, {my, Value("Get")}); status != TCL_OK) return status;
        std::optional<List> old = parseList(interp, Tcl_GetObjResult(interp));
        if (!old) return TCL_ERROR;
        resolved = combine(operation, old->items(), resolved.items());
    }
    return callNow(slot, {my, Value("Set"), resolved});
}

template <Operation Which>
Status operationMethod(const Call& call, Tcl_Interp* interp, Args args) {
    const SlotKind* kind = Which == Operation::Append ? plainKindOf(*call.self) : nullptr;
    if (!kind || !kind->append) return operate(Which, *call.self, args.from(call.skip));
    Definition* definition = currentDefinition(interp);
    Scope* scope = definition ? scopeToDefine(*definition, kind->subject) : nullptr;
    return scope ? kind->append(*definition, *scope, args.from(call.skip)) : TCL_ERROR;
}

Status unknownOperation(const Call& call, Tcl_Interp* interp, Args args) {
    Args items = args.from(call.skip);
    if (!items.empty() && textOf(items[0]).substr(0, 1) == "-") return invokeNext(call, args, call.skip);
    if (call.chain->purpose == Chain::Purpose::Unknown &&
        !Shape::of(*call.self).chain(*call.self->engine().names.intern(defaultOperation))) {
        return fail(interp, {"TCL", "LOOKUP", "METHOD", defaultOperation},
                    {"the slot has no default operation"});
    }
    List prefix{Value("my"), Value(defaultOperation)};
    return dispatchAs(nullptr, *call.self, Route::Inside,
                      tcl::spliceUntilDone(interp, prefix.items(), items));
}

void forwardDefault(Scope& scope, const char* operation) {
    List prefix{Value("my"), Value(operation)};
    scope.define(scope.engine().names.intern(defaultOperation), make<ForwardMethod>(prefix.items()),
                 Visibility::Unexported);
}

} // namespace

void addSlot(Language& language, const SlotKind& kind) {
    Scope& own = language.addObject(*language.builtinClass("Slot"), kind.path).ensureOwnScope();
    NameTable& names = language.engine.names;
    own.define(names.intern("Get"), make<SlotAccessor>(kind, SlotAccessor::Does::Get),
               Visibility::Unexported);
    own.define(names.intern("Set"), make<SlotAccessor>(kind, SlotAccessor::Does::Set),
               Visibility::Unexported);
    if (!kind.holdsClasses) return;
    defineBuiltin(own, {"Resolve", Visibility::Unexported, {1, 1, "slotElement"}, resolveClass});
    forwardDefault(own, "-set");
}

void installSlots(Language& language) {
    Scope& slot = language.addClass("Slot", *language.engine.rootClass).members;
    constexpr Arity items{0, any, "?arg ...?"};
    const BuiltinMethod methods[] = {
        {"Get", Visibility::Unexported, {0, 0, ""}, unimplemented},
        {"Set", Visibility::Unexported, {1, 1, "list"}, unimplemented},
        {"Resolve", Visibility::Unexported, {1, 1, "list"}, resolveAsIs},
        {"-set", Visibility::Public, items, operationMethod<Operation::Set>},
        {"-append", Visibility::Public, items, operationMethod<Operation::Append>},
        {"-appendifnew", Visibility::Public, items, operationMethod<Operation::AppendIfNew>},
        {"-clear", Visibility::Public, {0, 0, ""}, operationMethod<Operation::Clear>},
        {"-prepend", Visibility::Public, items, operationMethod<Operation::Prepend>},
        {"-remove", Visibility::Public, items, operationMethod<Operation::Remove>},
        {"unknown", Visibility::Unexported, items, unknownOperation},
    };
    for (const BuiltinMethod& method : methods) defineBuiltin(slot, method);
    forwardDefault(slot, "-append");
    slot.setVisibility(language.engine.names.intern("destroy"), Visibility::Unexported);
    addMemberSlots(language);
}

} // namespace cloak::oo
