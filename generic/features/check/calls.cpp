// Calls on the object itself, callbacks, and "next".
#include "dispatch/forward_method.h"
#include "dispatch/member_command.h"
#include "features/check/judges.h"
#include "features/check/strangers.h"
#include "itcl/functions.h"
#include "variables/members.h"

#include <algorithm>

namespace cloak::check {
namespace {

class CallJudge {
public:
    CallJudge(Hearing hearing, const Method& caller, const Facts& facts)
        : program_(hearing.program), family_(hearing.family), caller_(caller), scope_(caller.declarer()),
          facts_(facts) {}

    Outcome judge(const CallSite& site) {
        if (site.isProbe) return std::nullopt;
        switch (site.via) {
        case CallSite::Via::Bare: return judgeBare(site);
        case CallSite::Via::Ensemble: return judgeSubcommand(asCaller(), site);
        case CallSite::Via::Other:
            return judgeOnOther(asCaller(), site, site.madeBy ? site.madeBy : classHeldIn(site.receiver));
        case CallSite::Via::Next: return judgeNext(site);
        case CallSite::Via::MyClass: return judgeOnClass(site);
        case CallSite::Via::My: return judgeOnObject(asCaller(), family_, site, Route::Inside);
        case CallSite::Via::Self:
            return hasReceiver() ? judgeOnObject(asCaller(), family_, site, Route::Outside) : std::nullopt;
        }
        return std::nullopt;
    }

private:
    Caller asCaller() const { return {program_, facts_, &caller_.accessScope()}; }
    bool hasReceiver() const { return caller_.role() != Method::Role::ClassProc; }
    Name* nameOf(std::string_view text) const { return program_.engine.names.find(text); }

    // The receiver's class may be any heir.
    Outcome judgeOnClass(const CallSite& site) {
        if (scope_.level() != Scope::Level::Instances) return std::nullopt;
        Family classes(program_, scope_, Family::Of::Classes);
        return judgeOnObject(asCaller(), classes, site, Route::Inside);
    }

    Outcome judgeMember(const Method& member, const CallSite& site) {
        bool isProcedure = member.role() == Method::Role::ClassProc;
        if (!mayCall(&caller_.accessScope(), member)) {
            bool hasOther = !isItcl(scope_) && (program_.hasCommand(homeOf(scope_), site.name) ||
                                                family_.mayMakeCommand(site.name));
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

    Class* classHeldIn(std::string_view variable) {
        const ScriptMethod* script = readable(caller_);
        for (const tcl::Procedure::Parameter& parameter : script->procedure().parameters()) {
            if (parameter.name.text() == variable) return nullptr;
        }
        const Name* name = nameOf(variable);
        const Variable* member = name ? findVariable(scope_, *name, receiverOf(caller_)) : nullptr;
        if (member) return classInMember(program_, scope_, *member);
        return family_.mayDeclare(variable) ? nullptr : classInLocal(facts_, variable);
    }

    Outcome judgeBare(const CallSite& site) {
        if (const Method* member = memberCalled(scope_, site.name)) return judgeMember(*member, site);
        if (facts_.asksForMethods || program_.hasCommand(homeOf(scope_), site.name)) return std::nullopt;
        if (Outcome asMember = judgeAsMember(site)) return asMember;
        if (family_.mayMakeCommand(site.name) && !isJumbledCommand(site.name)) return std::nullopt;
        return judgeCommand(asCaller(), homeOf(scope_), site);
    }

    // A command may yet be defined anywhere, so a missing one counts as a member only if it looks like one.
    Outcome judgeAsMember(const CallSite& site) {
        if (isAbsolute(site.name) && !isQualified(site.name.substr(2))) return std::nullopt;
        std::optional<QualifiedName> qualified = QualifiedName::split(site.name);
        std::string_view name = qualified ? qualified->member : site.name;
        auto isNamed = [&](Class& cls) { return qualified->denotes(cls.members); };
        if (qualified && !(isItcl(scope_) && firstInAncestry(scope_.family(), isNamed))) return std::nullopt;
        if (family_.mayMakeCommand(name) || program_.additions().names.mayHave(name) ||
            program_.mayCreate(name))
            return std::nullopt;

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
            hearing.report.add(verdict->kind, site.at, {verdict->message});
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
