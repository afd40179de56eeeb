#include "dispatch/dispatch.h"

#include "dispatch/refusal.h"
#include "model/lifetime.h"
#include "model/qualified_name.h"

#include <algorithm>

namespace cloak {
namespace {

// The words before a method's arguments. The handler of unknown names gets the name as its first argument.
constexpr Size wordsBeforeArguments = 2;

Status dispatchUnknown(Object& object, Shape& shape, Route route, Args args) {
    if (Chain* chain = shape.unknown())
        return startChain(object, shape, *chain, chain->target(), args, 1, route);
    if (args.size() < 2) return failUsage(object.interp(), args, 1, "method ?arg ...?");
    return refuseWithoutMethods(object.interp(), args[1]);
}

bool mayStartAt(const Method& method, Route route, const Scope* caller) {
    Visibility visibility = method.visibility();
    if (route == Route::Inside && visibility != Visibility::Private) return true;
    return visibility != Visibility::Unexported && mayReach(caller, method.accessScope(), visibility);
}

struct Start {
    Chain* chain;
    const Step* step;
};

std::optional<Start> findQualified(const Scope* caller, Object& object, Shape& shape, Route route,
                                   const Name& whole) {
    const Dialect::Rules& rules = object.cls().dialect->rules;
    std::optional<QualifiedName> name = QualifiedName::split(whole.text());
    Name* member = name ? object.engine().names.find(name->member) : nullptr;
    if (!member) return std::nullopt;
    const Chain* unknown = rules.qualifiedNamesComeFirst ? nullptr : shape.unknown();
    auto isLastResort = [](const Step& step) { return dynamic_cast<const LastResort*>(step.method.get()); };
    if (unknown && !std::all_of(unknown->target(), unknown->end(), isLastResort)) return std::nullopt;

    Chain* chain = rules.mostSpecificDecides ? shape.chain(*member) : shape.chain(*member, route, caller);
    if (!chain) return std::nullopt;
    const Step* guard = nullptr;
    for (const Step& step : chain->steps) {
        if (!guard && step.method->isGuard()) guard = &step;
        if (name->denotes(step.method->declarer()) && mayStartAt(*step.method, route, caller))
            return Start{chain, guard ? guard : &step};
    }
    return std::nullopt;
}

Status dispatchByName(const Scope* caller, Object& object, Route route, Name& name, Args args) {
    Shape& shape = Shape::of(object);
    Chain* chain = shape.chain(name, route, caller);
    if (!chain) {
        const Scope* former =
            Dispatcher::of(object.engine()).formerAccess.scopeFor(caller, object, route, name, args);
        if (former) chain = shape.chain(name, route, former);
    }
    if (chain) return startChain(object, shape, *chain, chain->target(), args, wordsBeforeArguments, route);
    std::optional<Start> start = findQualified(caller, object, shape, route, name);
    if (!start) return dispatchUnknown(object, shape, route, args);
    return startChain(object, shape, *start->chain, start->step, args, wordsBeforeArguments, route);
}

// As in Tcl's own object system, starting at a class passes over the filters too.
Status dispatchFrom(const Class& start, const Scope* caller, Object& object, Route route, Name& name,
                    Args args) {
    Shape& shape = Shape::of(object);
    Chain* chain = shape.chain(name, route, caller);
    bool isKnown = chain != nullptr;
    if (!isKnown) chain = shape.unknown();
    for (const Step* step = chain ? chain->target() : nullptr; chain && step != chain->end(); ++step) {
        if (&step->method->declarer() != &start.members) continue;
        if (isKnown && !mayStartAt(*step->method, route, caller)) break;
        return invoke({&object, chain, step, isKnown ? wordsBeforeArguments : 1, route}, args);
    }
    return fail(object.interp(), {"TCL", "LOOKUP", "METHOD", args[1]}, {"no valid method implementation"});
}

Status dispatchMapped(const Scope* caller, Object& object, Route route, Args args) {
    Ref<Object> held = object;
    Ref<Scope> heldCaller = const_cast<Scope*>(caller);
    Ref<Mapper> mapper = object.mapper();
    Tcl_Interp* interp = object.interp();
    Value mapped = args[1];
    Ref<Class> start;
    Status status = mapper->map(object, mapped, start);
    if (status == TCL_ERROR) addErrorInfo(interp, {"\n    (while mapping method name)"});
    if (status != TCL_OK && status != TCL_BREAK) return status;
    if (object.isDestroyed())
        return fail(interp, {"CLOAK", "DELETED"}, {"object deleted while mapping a method name"});

    Tcl_ResetResult(interp);
    Ref<Name> name = object.engine().names.internWord(status == TCL_OK ? mapped.get() : args[1]);
    if (status == TCL_OK && start) return dispatchFrom(*start, caller, object, route, *name, args);
    return dispatchByName(caller, object, route, *name, args);
}

} // namespace

Status startChain(Object& object, const Shape& shape, Chain& chain, const Step* first, Args args, Size skip,
                  Route route) {
    if (!shape.hasFilters() || isInFilter(object)) return invoke({&object, &chain, first, skip, route}, args);
    Ref<Chain> whole =
        first == chain.target() ? Ref<Chain>(shape.filtered(chain)) : shape.filteredFrom(chain, first);
    return invoke({&object, whole.get(), whole->steps.data(), skip, route}, args);
}

Status dispatchAs(const Scope* caller, Object& object, Route route, Args args) {
    if (object.isBuried()) return refuseDeletedObject(object.interp());
    if (args.size() < 2) return dispatchUnknown(object, Shape::of(object), route, args);
    if (object.mapper()) return dispatchMapped(caller, object, route, args);
    return dispatchByName(caller, object, route, *object.engine().names.internWord(args[1]), args);
}

Status dispatch(Object& object, Route route, Args args) {
    const Name* name = args.size() >= 2 ? NameTable::cachedIn(args[1]) : nullptr;
    if (name && (!object.isCustomised() || (!object.mapper() && !object.isBuried()))) {
        const Shape& shape = Shape::of(object);
        const Shape::Entry* entry = shape.cached(*name);
        Chain* chain =
            entry && !entry->dependsOnCaller && !shape.hasFilters() ? entry->chain(route) : nullptr;
        if (chain) {
            const Step* first = chain->steps.data();
            return first->method->invoke({&object, chain, first, wordsBeforeArguments, route}, args);
        }
    }
    return dispatchAs(currentCaller(object.engine()), object, route, args);
}

Status callNow(Object& object, Args words) {
    Tcl_Interp* interp = object.interp();
    Tcl_ResetResult(interp);
    tcl::forgetRewrittenUsage(interp);
    return tcl::runNested(interp, [&] { return dispatchAs(nullptr, object, Route::Inside, words); });
}

Status objectCommand(Object& object, Tcl_Interp*, Args args) {
    return dispatch(object, Route::Outside, args);
}

} // namespace cloak
