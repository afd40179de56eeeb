#include "features/hooks.h"

#include "dispatch/dispatch.h"

#include <algorithm>

namespace cloak::features {
namespace {

Status doNothing(const Call&, Tcl_Interp* interp, Args) { return succeed(interp); }

// A chain for each private hook, and one for all the others, most specific first. So none runs twice.
std::vector<Ref<Chain>> chainsOf(Object& object, const char* text) {
    std::vector<Ref<Chain>> chains;
    const Name* name = object.engine().names.find(text);
    if (!name || name->methods == 0) return chains;
    Chain* open = nullptr;
    for (const Scope* scope : Shape::of(object).order()) {
        Method* method = scope->method(*name);
        if (!method || !method->isImplemented() || method->role() != Method::Role::Ordinary) continue;
        bool isPrivate = method->visibility() == Visibility::Private;
        Chain* chain = isPrivate ? nullptr : open;
        if (!chain) chain = chains.emplace_back(make<Chain>(Chain::Purpose::Method)).get();
        if (!isPrivate) open = chain;
        chain->steps.emplace_back(*method);
    }
    return chains;
}

// A hook may end with "next" without knowing whether a base has one.
void addEnd(Chain& chain) {
    const Method& last = *chain.steps.back().method;
    Ref<Method> end = make<NativeMethod>("core method: \"end of the hooks\"", doNothing);
    end->declareIn(last.declarer(), last.name(), last.visibility(), Method::Role::Ordinary);
    chain.steps.emplace_back(*end);
}

} // namespace

bool hasHook(Object& object, const char* name) { return !chainsOf(object, name).empty(); }

Status callHooks(Object& object, const char* name, Tcl_Obj* argument) {
    Tcl_Interp* interp = object.interp();
    std::vector<Ref<Chain>> chains = object.isAlive() ? chainsOf(object, name) : std::vector<Ref<Chain>>();
    Ref<Object> held = object;
    for (auto each = chains.rbegin(); each != chains.rend() && object.isAlive(); ++each) {
        Chain& chain = **each;
        addEnd(chain);
        List words{object.name(), Value(name)};
        if (argument) words.add(argument);
        Tcl_ResetResult(interp);
        Status status = tcl::runNested(interp, [&] {
            return startChain(object, Shape::of(object), chain, chain.target(), words.items(), 2);
        });
        if (status == TCL_ERROR) return status;
        if (status != TCL_OK)
            return fail(interp, {"TCL", "RESULT", "UNEXPECTED"},
                        {name, " ended with code ", std::to_string(status)});
    }
    return TCL_OK;
}

} // namespace cloak::features
