#include "features/check/verdicts.h"

#include "dispatch/refusal.h"
#include "itcl/functions.h"
#include "model/qualified_name.h"
#include "oo/language.h"
#include "oo/properties.h"

#include <algorithm>

namespace cloak::check {
namespace {

oo::Arity arityOf(const std::vector<tcl::Procedure::Parameter>& parameters) {
    oo::Arity arity{0, 0, ""};
    for (const tcl::Procedure::Parameter& parameter : parameters) {
        if (&parameter == &parameters.back() && parameter.name.text() == "args")
            return {arity.least, oo::any, ""};
        ++arity.most;
        if (!parameter.fallback) arity.least = arity.most;
    }
    return arity;
}

oo::Arity arityOf(const Method& outer) {
    const Method& method = outer.standsFor();
    if (const auto* script = dynamic_cast<const ScriptMethod*>(&method))
        return arityOf(script->procedure().parameters());
    const itcl::Declaration* declared = method.name() ? itcl::declarationOf(method) : nullptr;
    if (declared && !declared->body && declared->promised)
        return arityOf(itcl::parametersIn(declared->promised));
    return oo::builtinArity(method).value_or(oo::Arity{0, oo::any, ""});
}

std::string described(oo::Arity arity) {
    std::string least = std::to_string(arity.least);
    if (arity.most == oo::any) return "at least " + least + (arity.least == 1 ? " argument" : " arguments");
    if (arity.least != arity.most) return least + " to " + std::to_string(arity.most) + " arguments";
    return least + (arity.least == 1 ? " argument" : " arguments");
}

// A qualified name starts the chain at its class. One that names no such class may mean anything.
const Method* startOf(Shape& shape, Name& name, const std::optional<QualifiedName>& qualified, Route route,
                      const Scope* caller) {
    const Chain* chain = shape.chain(name, qualified ? Route::Inside : route, caller);
    if (!chain || !qualified) return chain ? chain->target()->method.get() : nullptr;
    auto step = std::find_if(chain->steps.begin(), chain->steps.end(),
                             [&](const Step& each) { return qualified->denotes(each.method->declarer()); });
    return step == chain->steps.end() ? nullptr : step->method.get();
}

// Besides "cget" of a configurable object, a widget answers to short forms.
bool isOptionMethod(Family& family, const Name* configure, std::string_view name) {
    if (name == "cget") return amongKin(family, configure) != nullptr;
    return (abbreviates(name, "cget", 2) || abbreviates(name, "configure", 2)) &&
           oo::ServesOptions::among(family.kin());
}

bool isInComment(std::string_view text, std::string_view name) {
    for (std::size_t at = text.find(name); at != std::string_view::npos; at = text.find(name, at + 1)) {
        if (text[text.find_first_not_of(" \t", text.rfind('\n', at) + 1)] == '#') return true;
    }
    return false;
}

// A library's base class may call what only its users' heirs define. It has no heirs or instances in the
// folder, and a comment tells those users of the method.
bool isLeftToHeirs(const Caller& caller, const CallSite& site) {
    Class* cls = caller.scope && site.via != CallSite::Via::Other ? caller.scope->owner().asClass() : nullptr;
    Program& program = caller.program;
    if (!cls || isItcl(cls->members) || !cls->subclasses.empty()) return false;
    for (const char* verb : {" new", " create"}) {
        if (program.mentions().has(join({tailOf(textOf(cls->object.name())), verb}).text())) return false;
    }
    return std::any_of(program.gaps.files.begin(), program.gaps.files.end(),
                       [&](const auto& file) { return isInComment(file.second, site.name); });
}

} // namespace

bool takes(const Method& method, const CallSite& site) {
    if (site.count == CallSite::Count::Unknown) return true;
    oo::Arity arity = arityOf(method);
    return site.count == CallSite::Count::Exact ? arity.admits(site.arguments) : site.arguments <= arity.most;
}

Verdict miscounted(const Method& method, const CallSite& site) {
    return {Kind::Arguments,
            join({"\"", displayNameOf(method), "\" of ", method.declarer().owner().name(), " takes ",
                  described(arityOf(method)), ", and is given ", std::to_string(site.arguments)})};
}

Verdict hidden(const Method& method, const CallSite& site) {
    const char* level = levelOf(method);
    return {Kind::HiddenMethod,
            join({"\"", displayNameOf(method), "\" is ", level[0] == 'u' ? "an " : "a ", level,
                  method.role() == Method::Role::ClassProc ? " class procedure of " : " method of ",
                  method.declarer().owner().name(),
                  site.isInside ? "" : ", and the callback will run outside it"})};
}

const Method* amongKin(Family& family, const Name* name) {
    if (!name || name->methods == 0) return nullptr;
    for (const Scope* scope : family.kin()) {
        if (const Method* method = scope->method(*name); method && method->isImplemented()) return method;
    }
    return nullptr;
}

Nearest nearestAmongKin(Family& family, std::string_view name) {
    Nearest nearest(name);
    for (std::string_view candidate : family.methodNames()) nearest.consider(candidate);
    return nearest;
}

Outcome judgeOnObject(const Caller& caller, Family& family, const CallSite& site, Route route) {
    Program& program = caller.program;
    std::optional<QualifiedName> qualified =
        !program.methodsCalled(site.name).empty() ? std::nullopt : QualifiedName::split(site.name);
    std::string_view text = qualified ? qualified->member : site.name;
    Name* name = program.engine.names.find(text);
    const Method* unsuited = nullptr;
    auto answers = [&](Shape& shape) {
        const Method* method =
            startOf(shape, *name, qualified, route, site.isInside ? caller.scope : nullptr);
        if (method && !unsuited) unsuited = method;
        return method && takes(*method, site);
    };
    if (name && family.anyShapeWith(*name, answers)) return std::nullopt;
    if (unsuited) return family.mayAdd(text) ? Outcome() : miscounted(*unsuited, site);

    if (caller.facts.asksForMethods || family.mayAnswer(text) ||
        isOptionMethod(family, program.engine.names.find("configure"), text))
        return std::nullopt;
    const Method* present = amongKin(family, name);
    if (present && (!qualified || qualified->denotes(present->declarer())))
        return present->visibility() == Visibility::Unexported && family.mayExport() ? Outcome()
                                                                                     : hidden(*present, site);
    // A computed name has to come from somewhere, and is seldom a slip away from a written one.
    Nearest nearest = nearestAmongKin(family, site.name);
    if (family.mayCompute(text) && (!nearest.isOneSlipAway() || program.mentions().hasTwice(text)))
        return std::nullopt;
    if (!nearest.isOneSlipAway() && isLeftToHeirs(caller, site)) return std::nullopt;
    return Verdict{Kind::UnknownMethod, join({"unknown method \"", site.name, "\"", nearest.suggestion()})};
}

} // namespace cloak::check
