// Calls on the object itself, callbacks, and "next".
#include "dispatch/forward_method.h"
#include "dispatch/member_command.h"
#include "dispatch/refusal.h"
#include "features/check/judges.h"
#include "features/check/nearest.h"
#include "itcl/functions.h"
#include "model/qualified_name.h"
#include "oo/language.h"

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

bool takes(const Method& method, const CallSite& site) {
    if (site.count == CallSite::Count::Unknown) return true;
    oo::Arity arity = arityOf(method);
    return site.count == CallSite::Count::Exact ? arity.admits(site.arguments) : site.arguments <= arity.most;
}

std::string described(oo::Arity arity) {
    std::string least = std::to_string(arity.least);
    if (arity.most == oo::any) return "at least " + least + (arity.least == 1 ? " argument" : " arguments");
    if (arity.least != arity.most) return least + " to " + std::to_string(arity.most) + " arguments";
    return least + (arity.least == 1 ? " argument" : " arguments");
}

// What is wrong with one call, if anything.
struct Verdict {
    Kind kind;
    Value message;
};
using Outcome = std::optional<Verdict>;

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

class CallJudge {
public:
    CallJudge(Hearing hearing, const Method& caller, const Facts& facts)
        : program_(hearing.program), family_(hearing.family), caller_(caller), scope_(caller.declarer()),
          facts_(facts) {}

    Outcome judge(const CallSite& site) {
        if (site.isProbe) return std::nullopt;
        switch (site.via) {
        case CallSite::Via::Bare: return judgeBare(site);
        case CallSite::Via::Next: return judgeNext(site);
        case CallSite::Via::MyClass: return judgeOnClass(site);
        case CallSite::Via::My: return judgeOnObject(family_, site, Route::Inside);
        case CallSite::Via::Self:
            return hasReceiver() ? judgeOnObject(family_, site, Route::Outside) : std::nullopt;
        }
        return std::nullopt;
    }

private:
    bool hasReceiver() const { return caller_.role() != Method::Role::ClassProc; }
    Name* nameOf(std::string_view text) const { return program_.engine.names.find(text); }

    static const Method* amongKin(Family& family, const Name* name) {
        if (!name || name->methods == 0) return nullptr;
        for (const Scope* scope : family.kin()) {
            if (const Method* method = scope->method(*name); method && method->isImplemented()) return method;
        }
        return nullptr;
    }

    static Nearest nearestAmongKin(Family& family, std::string_view name) {
        Nearest nearest(name);
        for (std::string_view candidate : family.methodNames()) nearest.consider(candidate);
        return nearest;
    }

    // A qualified name starts the chain at its class. One that names no such class may mean anything.
    static const Method* startOf(Shape& shape, Name& name, const std::optional<QualifiedName>& qualified,
                                 Route route, const Scope* caller) {
        const Chain* chain = shape.chain(name, qualified ? Route::Inside : route, caller);
        if (!chain || !qualified) return chain ? chain->target()->method.get() : nullptr;
        auto step = std::find_if(chain->steps.begin(), chain->steps.end(), [&](const Step& each) {
            return qualified->denotes(each.method->declarer());
        });
        return step == chain->steps.end() ? nullptr : step->method.get();
    }

    Outcome judgeOnObject(Family& family, const CallSite& site, Route route) {
        std::optional<QualifiedName> qualified =
            !program_.methodsCalled(site.name).empty() ? std::nullopt : QualifiedName::split(site.name);
        Name* name = nameOf(qualified ? qualified->member : site.name);
        const Scope* caller = site.isInside ? &caller_.accessScope() : nullptr;
        const Method* unsuited = nullptr;
        auto answers = [&](Shape& shape) {
            const Method* method = startOf(shape, *name, qualified, route, caller);
            if (method && !unsuited) unsuited = method;
            return method && takes(*method, site);
        };
        if (name && family.anyShapeWith(*name, answers)) return std::nullopt;
        if (unsuited) return family.mayAdd(name->text()) ? Outcome() : miscounted(*unsuited, site);

        if (facts_.asksForMethods || family.mayAnswer(qualified ? qualified->member : site.name))
            return std::nullopt;
        if (site.name == "cget" && amongKin(family, nameOf("configure"))) return std::nullopt;
        const Method* present = amongKin(family, name);
        if (present && (!qualified || qualified->denotes(present->declarer()))) return hidden(*present, site);
        return Verdict{Kind::UnknownMethod, join({"unknown method \"", site.name, "\"",
                                                  nearestAmongKin(family, site.name).suggestion()})};
    }

    // The receiver's class may be any heir.
    Outcome judgeOnClass(const CallSite& site) {
        if (scope_.level() != Scope::Level::Instances) return std::nullopt;
        Family classes(program_, scope_, Family::Of::Classes);
        return judgeOnObject(classes, site, Route::Inside);
    }

    Outcome judgeMember(const Method& member, const CallSite& site) {
        bool isProcedure = member.role() == Method::Role::ClassProc;
        if (!mayCall(&caller_.accessScope(), member)) {
            bool hasOther = !isItcl(scope_) &&
                            (program_.hasCommand(scope_, site.name) || family_.mayMakeCommand(site.name));
            return hasOther ? Outcome() : hidden(member, site);
        }
        if (!isProcedure && !hasReceiver() && site.count == CallSite::Count::Exact) {
            return Verdict{Kind::HiddenMethod,
                           join({"\"", site.name, "\" is a method of ", member.declarer().owner().name(),
                                 ", and a class procedure has no object to call it on"})};
        }
        if (takes(member, site)) return std::nullopt;
        auto overrides = [&](Shape& shape) {
            const Chain* chain = shape.chain(*member.name());
            return chain && takes(*chain->target()->method, site);
        };
        if (!isProcedure && !isQualified(site.name) && family_.anyShapeWith(*member.name(), overrides))
            return std::nullopt;
        return miscounted(member, site);
    }

    // A command may yet be defined anywhere, so a missing one counts only if it looks like a member.
    Outcome judgeBare(const CallSite& site) {
        if (const Method* member = memberCalled(scope_, site.name)) return judgeMember(*member, site);
        if (facts_.asksForMethods || program_.hasCommand(scope_, site.name)) return std::nullopt;
        std::optional<QualifiedName> qualified = QualifiedName::split(site.name);
        std::string_view name = qualified ? qualified->member : site.name;
        auto isNamed = [&](Class& cls) { return qualified->denotes(cls.members); };
        if (qualified && !(isItcl(scope_) && firstInAncestry(scope_.family(), isNamed))) return std::nullopt;
        if (family_.mayMakeCommand(name) || program_.additions().names.mayHave(name)) return std::nullopt;

        const Method* sameNamed = qualified ? nullptr : amongKin(family_, nameOf(name));
        if (sameNamed) {
            return Verdict{Kind::UnknownMethod, join({"\"", name, "\" is no command here, but a method of ",
                                                      sameNamed->declarer().owner().name(), ": write \"",
                                                      isItcl(scope_) ? "$this " : "my ", name, "\""})};
        }
        if (!isItcl(scope_)) return std::nullopt;
        Nearest nearest = nearestAmongKin(family_, name);
        bool isNear = nearest.distance() && name.size() >= 4 * *nearest.distance();
        if (!qualified && !isNear && name.substr(0, 1) != "_") return std::nullopt;
        return Verdict{Kind::UnknownMethod,
                       join({"unknown method \"", site.name, "\"", nearest.suggestion()})};
    }

    const Chain* chainOfCaller(Shape& shape) const {
        return caller_.name() ? shape.chain(*caller_.name(), Route::Inside, &caller_.accessScope())
                              : shape.special(caller_.role());
    }

    // A filter is followed by whichever method was called.
    bool mayBeFilter() {
        const Order& kin = family_.kin();
        return caller_.name() && (family_.mayAdd(caller_.name()->text()) ||
                                  std::any_of(kin.begin(), kin.end(), [&](const Scope* scope) {
                                      return std::count(scope->filters().begin(), scope->filters().end(),
                                                        Ref<Name>(caller_.name())) > 0;
                                  }));
    }

    Outcome judgeNext(const CallSite& site) {
        if (!hasReceiver() || itcl::isConfiguration(caller_)) return std::nullopt;
        auto isMeant = [&](const Step& step) {
            return site.name.empty() || QualifiedName{site.name, {}}.denotes(step.method->declarer());
        };
        const Method* unsuited = nullptr;
        auto follows = [&](Shape& shape) {
            const Chain* chain = chainOfCaller(shape);
            if (!chain) return false;
            auto isCaller = [&](const Step& step) { return &step.method->standsFor() == &caller_; };
            const Step* own = std::find_if(chain->target(), chain->end(), isCaller);
            const Step* next = own == chain->end() ? own : std::find_if(own + 1, chain->end(), isMeant);
            if (next != chain->end() && !unsuited) unsuited = next->method.get();
            return next != chain->end() && takes(*next->method, site);
        };
        if (family_.anyShape(follows) || mayBeFilter() || family_.mayJoinOthers()) return std::nullopt;
        if (unsuited) return miscounted(*unsuited, site);

        // Itcl's "chain" is content with nothing.
        if (isItcl(scope_) || facts_.asksWhatIsNext || family_.mayBeMixedIn(caller_)) return std::nullopt;
        return Verdict{
            Kind::NoNext,
            join({"no \"", displayNameOf(caller_), "\" ", site.name.empty() ? "" : "of ", site.name,
                  site.name.empty() ? "" : " ", "follows that of ", scope_.owner().name(), " in any class"})};
    }

    Program& program_;
    Family& family_;
    const Method& caller_;
    Scope& scope_;
    const Facts& facts_;
};

} // namespace

void judgeCalls(Hearing hearing, const ScriptMethod& method) {
    const Facts& facts = hearing.program.factsOf(method);
    CallJudge judge(hearing, method, facts);
    for (const CallSite& site : facts.calls) {
        if (Outcome verdict = judge.judge(site))
            hearing.report.add(verdict->kind, method, site.at, {verdict->message});
    }
}

void judgeForward(Hearing hearing, const Method& method) {
    const auto* forward = dynamic_cast<const ForwardMethod*>(&method);
    if (!forward || forward->prefix().size() < 2 || textOf(forward->prefix()[0]) != "my") return;
    const Facts none;
    CallSite site{CallSite::Via::My, textOf(forward->prefix()[1]), nullptr, forward->prefix().size() - 2,
                  CallSite::Count::AtLeast};
    if (Outcome verdict = CallJudge(hearing, method, none).judge(site))
        hearing.report.add(verdict->kind, method, {verdict->message});
}

} // namespace cloak::check
