#include "features/testkit/test_kit.h"

#include "dispatch/script_method.h"
#include "dispatch/shape.h"
#include "features/inside.h"
#include "features/subjects.h"
#include "features/testkit/stand_in.h"
#include "oo/native/twins.h"

#include <algorithm>

namespace cloak::testkit {
namespace {

struct TestKit final : Attachment {
    struct Use {
        Ref<StandIn> standIn;
        Ref<Object> target;
        // As the test gave it, and in full, for when the target has gone.
        Value word;
        Value name;
    };

    std::vector<Use> uses;
};

Status inside(oo::Language& language, Tcl_Interp* interp, Args args) {
    Object* object = features::requireObject(language.engine, args[2]);
    Class* cls = object && args.size() == 5 ? features::requireClass(language.engine, args[3]) : nullptr;
    if (!object || (args.size() == 5 && !cls)) return TCL_ERROR;
    if (!cls) cls = object->asClass() ? object->asClass() : &object->cls();
    auto run = [&](Scope& scope, Method::Role role) {
        return features::scheduleInside({*object, scope, role}, "<test>", Value(""), args.back(), args,
                                        args.size());
    };
    if (Shape::of(*object).contains(cls->members)) return run(cls->members, Method::Role::Ordinary);
    if (object->asClass() && derivesFrom(*object->asClass(), *cls)) {
        return scopeOfNamespace(cls->object) ? run(cls->members, Method::Role::ClassProc)
                                             : run(cls->ensureClassLevel(), Method::Role::Ordinary);
    }
    return fail(interp, {"CLOAK", "NOT_INSTANCE"},
                {"\"", args[2], "\" is not an instance of \"", cls->object.name(), "\""});
}

struct Subject {
    Ref<StandIn> standIn;
    StandIn::Rule rule;
};

// The nearest method of that name, at any level. For a class, its own comes before those of its mixins.
std::optional<Subject> findSubject(Object& target, const Name* name) {
    Order scopes;
    for (Scope* scope : target.asClass() ? ancestry(*target.asClass()) : Order()) {
        if (Scope* level = scope->family().classLevel()) scopes.push_back(level);
        scopes.push_back(scope);
    }
    for (Scope* scope : target.asClass() ? linearise(*target.asClass()) : Order()) scopes.push_back(scope);
    std::size_t forClass = scopes.size();
    for (Scope* scope : linearise(target)) scopes.push_back(scope);

    for (std::size_t index = 0; name && index < scopes.size(); ++index) {
        Method* method = scopes[index]->method(*name);
        bool isCalled =
            method && (method->role() == Method::Role::Ordinary || method->role() == Method::Role::ClassProc);
        if (isCalled && method->isImplemented())
            return Subject{StandIn::before(*method), {target, index < forClass, nullptr}};
    }
    return std::nullopt;
}

std::optional<Subject> subjectOf(Engine& engine, Args args) {
    Object* target = features::requireObject(engine, args[2]);
    if (!target) return std::nullopt;
    std::optional<Subject> subject = findSubject(*target, engine.names.find(args[3]));
    if (subject) {
        engine.attachments.ensure<TestKit>().uses.push_back(
            {subject->standIn, target, args[2], target->name()});
    } else {
        fail(engine.interp, {"TCL", "LOOKUP", "METHOD", args[3]},
             {"\"", args[2], "\" has no method \"", args[3], "\""});
    }
    return subject;
}

void giveBody(StandIn& standIn, StandIn::Rule& rule, const Ref<Method>& body) {
    body->declareIn(standIn.declarer(), standIn.name(), standIn.visibility(), standIn.role());
    rule.body = body;
}

Status stub(oo::Language& language, Tcl_Interp* interp, Args args) {
    Ref<Method> body = ScriptMethod::create(interp, args[4], args[5]);
    std::optional<Subject> subject = body ? subjectOf(language.engine, args) : std::nullopt;
    if (!subject) return TCL_ERROR;
    StandIn& standIn = *subject->standIn;
    StandIn::Rule* rule = standIn.find(*subject->rule.target, false);
    giveBody(standIn, rule ? *rule : standIn.rules.emplace_back(subject->rule), body);
    return TCL_OK;
}

Status spy(oo::Language& language, Tcl_Interp*, Args args) {
    std::optional<Subject> subject = subjectOf(language.engine, args);
    if (subject && !subject->standIn->find(*subject->rule.target, true))
        subject->standIn->rules.push_back(subject->rule);
    return subject ? TCL_OK : TCL_ERROR;
}

Status calls(oo::Language& language, Tcl_Interp* interp, Args args) {
    const Object* target = findObject(language.engine, args[2]);
    const std::vector<TestKit::Use>& uses = language.engine.attachments.ensure<TestKit>().uses;
    for (auto use = uses.rbegin(); use != uses.rend(); ++use) {
        bool isMeant = target ? use->target.get() == target
                              : use->word.text() == textOf(args[2]) || use->name.text() == textOf(args[2]);
        const StandIn::Rule* rule = isMeant && use->standIn->name()->text() == textOf(args[3])
                                        ? use->standIn->find(*use->target, true)
                                        : nullptr;
        if (!rule) continue;
        List all;
        for (const Value& call : rule->calls) all.add(call);
        return succeed(interp, all);
    }
    return fail(interp, {"CLOAK", "TEST", "NO_SPY"},
                {"there is no spy on the method \"", args[3], "\" of \"", args[2], "\""});
}

Status restore(oo::Language& language, Tcl_Interp*, Args) {
    for (const TestKit::Use& use : std::exchange(language.engine.attachments.ensure<TestKit>().uses, {}))
        use.standIn->withdraw();
    return TCL_OK;
}

class Births final : public BirthWatch {
public:
    explicit Births(Engine& engine) { engine.birthWatches.append(*this); }

    void born(Object& object) override {
        if (records_.size() == records_.capacity()) forgetDead();
        records_.emplace_back(object, tcl::placeOfCommand(object.interp()));
    }

    List survivors() {
        forgetDead();
        List all;
        for (const auto& [object, place] : records_) {
            all.add(List{Value("object"), object->name(), Value("class"), object->cls().object.name(),
                         Value("file"), place ? place->file : Value(""), Value("line"),
                         Value::number(place ? place->line : 0)});
        }
        return all;
    }

private:
    // Leaves room for as many again, so that the work is constant for each birth.
    void forgetDead() {
        auto isDead = [](const auto& record) {
            return !record.first->isAlive() || oo::isTwin(*record.first);
        };
        records_.erase(std::remove_if(records_.begin(), records_.end(), isDead), records_.end());
        records_.reserve(2 * records_.size());
    }

    std::vector<std::pair<Ref<Object>, std::optional<tcl::SourcePlace>>> records_;
};

Status leaks(oo::Language& language, Tcl_Interp* interp, Args args) {
    auto births = std::make_shared<Births>(language.engine);
    tcl::thenRun(interp, [interp, births](Status status) {
        if (status != TCL_OK && status != TCL_RETURN) return status;
        Tcl_ResetResult(interp);
        return succeed(interp, births->survivors());
    });
    return tcl::scheduleWord(interp, args[2]);
}

constexpr oo::CommandSpec subcommands[] = {
    {"calls", {2, 2, "target method"}, calls},
    {"inside", {2, 3, "object ?class? script"}, inside},
    {"leaks", {1, 1, "script"}, leaks},
    {"restore", {0, 0, ""}, restore},
    {"spy", {2, 2, "target method"}, spy},
    {"stub", {4, 4, "target method parameters body"}, stub},
    {nullptr, {}, nullptr},
};

Status testCommand(oo::Language& language, Tcl_Interp* interp, Args args) {
    int index = 0;
    if (Tcl_GetIndexFromObjStruct(interp, args[1], subcommands, sizeof(oo::CommandSpec), "subcommand", 0,
                                  &index) != TCL_OK)
        return TCL_ERROR;
    const oo::CommandSpec& chosen = subcommands[index];
    return chosen.arity.admits(args.size() - 2) ? chosen.run(language, interp, args)
                                                : failUsage(interp, args, 2, chosen.arity.usage);
}

constexpr oo::CommandSpec testSpec{"test", {1, oo::any, "subcommand ?arg ...?"}, testCommand};

} // namespace

Status install(Engine& engine) {
    oo::Language::of(engine).create(testSpec);
    return TCL_OK;
}

void reattach(Engine& engine) {
    auto* kit = engine.attachments.find<TestKit>();
    if (!kit) return;
    for (TestKit::Use& use : kit->uses) {
        Ref<StandIn> old = use.standIn;
        std::optional<Subject> subject =
            use.target->isAlive() ? findSubject(*use.target, old->name()) : std::nullopt;
        if (!subject || subject->standIn == old) continue;
        use.standIn = subject->standIn;
        auto isAnothers = [&](const StandIn::Rule& rule) { return !(rule.target == use.target); };
        auto moving = std::stable_partition(old->rules.begin(), old->rules.end(), isAnothers);
        for (auto rule = moving; rule != old->rules.end(); ++rule) {
            Ref<Method> body = rule->body ? rule->body->clone(engine.interp) : nullptr;
            StandIn::Rule& moved = use.standIn->rules.emplace_back(*rule);
            if (body) giveBody(*use.standIn, moved, body);
        }
        old->rules.erase(moving, old->rules.end());
        if (old->rules.empty()) old->withdraw();
    }
}

} // namespace cloak::testkit
