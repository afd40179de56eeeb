#include "features/testkit/test_kit.h"

#include "dispatch/redefinition.h"
#include "dispatch/script_method.h"
#include "dispatch/shape.h"
#include "features/inside.h"
#include "features/subjects.h"
#include "features/testkit/stand_in.h"
#include "itcl/functions.h"
#include "itcl/sequence.h"
#include "oo/native/twins.h"
#include "oo/properties.h"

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
        Value method;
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

// The nearest constructor or destructor that the instances of CLS have. If they have none, its place in CLS.
Ref<StandIn> standInForSpecial(Class& cls, Method::Role role) {
    Ref<Name> name;
    if (itcl::ClassRecord::of(cls)) {
        const itcl::Language& language = itcl::Language::of(cls.engine);
        name = role == Method::Role::Constructor ? language.constructor : language.destructor;
    }
    Order scopes = ancestry(cls);
    for (Scope* scope : linearise(cls)) scopes.push_back(scope);
    for (const Scope* scope : scopes) {
        Method* method = name ? scope->method(*name) : scope->family().special(role);
        if (method && method->isImplemented()) return StandIn::before(*method);
    }
    return StandIn::forMissing(cls, role, name);
}

// The scopes in which a method of TARGET is looked for. A class's own come before those of its mixins, and
// the first FORCLASS are those that it has as a class.
Order scopesOf(Object& target, std::size_t& forClass) {
    Order scopes;
    for (Scope* scope : target.asClass() ? ancestry(*target.asClass()) : Order()) {
        if (Scope* level = scope->family().classLevel()) scopes.push_back(level);
        scopes.push_back(scope);
    }
    for (Scope* scope : target.asClass() ? linearise(*target.asClass()) : Order()) scopes.push_back(scope);
    forClass = scopes.size();
    for (Scope* scope : linearise(target)) scopes.push_back(scope);
    return scopes;
}

// The nearest method of that name, at any level.
std::optional<Subject> findSubject(Object& target, std::string_view word) {
    if (word == "<constructor>" || word == "<destructor>") {
        Method::Role role = word == "<constructor>" ? Method::Role::Constructor : Method::Role::Destructor;
        return Subject{standInForSpecial(target.asClass() ? *target.asClass() : target.cls(), role),
                       {target, target.asClass() != nullptr}};
    }
    const Name* name = target.engine().names.find(word);
    std::size_t forClass = 0;
    Order scopes = scopesOf(target, forClass);
    for (std::size_t index = 0; name && index < scopes.size(); ++index) {
        Method* method = scopes[index]->method(*name);
        bool isCalled =
            method && (method->role() == Method::Role::Ordinary || method->role() == Method::Role::ClassProc);
        if (isCalled && method->isImplemented())
            return Subject{StandIn::before(*method), {target, index < forClass}};
    }
    return std::nullopt;
}

// What the test may have meant by WORD, which is no method of TARGET.
std::string hintFor(Object& target, std::string_view word) {
    if (word == "constructor" || word == "destructor")
        return std::string(join({"; write \"<", word, ">\""}).text());
    Value property = word.substr(0, 1) == "-" ? Value(word) : join({"-", word});
    std::size_t forClass = 0;
    Order scopes = scopesOf(target, forClass);
    std::string hint;
    for (oo::Access access : {oo::Access::Read, oo::Access::Write}) {
        std::vector<Value> all = oo::allProperties(scopes, access);
        if (std::none_of(all.begin(), all.end(),
                         [&](const Value& each) { return each.text() == property.text(); }))
            continue;
        hint += join({hint.empty() ? "; it is a property, which is " : " and ",
                      access == oo::Access::Read ? "read" : "written", " by \"",
                      oo::accessorName(access, property.text()), "\""})
                    .text();
    }
    return hint;
}

std::optional<Subject> subjectOf(Engine& engine, Args args) {
    Object* target = features::requireObject(engine, args[2]);
    if (!target) return std::nullopt;
    std::optional<Subject> subject = findSubject(*target, textOf(args[3]));
    if (subject) {
        engine.attachments.ensure<TestKit>().uses.push_back(
            {subject->standIn, target, args[2], target->name(), args[3]});
    } else {
        fail(engine.interp, {"TCL", "LOOKUP", "METHOD", args[3]},
             {"\"", args[2], "\" has no method \"", args[3], "\"", hintFor(*target, textOf(args[3]))});
    }
    return subject;
}

// RULE has parameters that are well formed.
void giveBody(StandIn& standIn, StandIn::Rule& rule) {
    bool isItclSpecial = standIn.name() && (standIn.role() == Method::Role::Constructor ||
                                            standIn.role() == Method::Role::Destructor);
    Ref<Method> body =
        isItclSpecial
            ? itcl::makeReplacement(standIn, rule.parameters, rule.source)
            : Ref<Method>(ScriptMethod::create(standIn.engine().interp, rule.parameters, rule.source));
    if (!body) return;
    body->declareIn(standIn.declarer(), standIn.name(), standIn.visibility(), standIn.role());
    rule.body = body;
}

Status stub(oo::Language& language, Tcl_Interp* interp, Args args) {
    std::optional<Subject> subject =
        ScriptMethod::create(interp, args[4], args[5]) ? subjectOf(language.engine, args) : std::nullopt;
    if (!subject) return TCL_ERROR;
    StandIn& standIn = *subject->standIn;
    StandIn::Rule* old = standIn.find(*subject->rule.target, false);
    StandIn::Rule& rule = old ? *old : standIn.rules.emplace_back(subject->rule);
    rule.parameters = args[4];
    rule.source = args[5];
    giveBody(standIn, rule);
    return TCL_OK;
}

Status spy(oo::Language& language, Tcl_Interp*, Args args) {
    std::optional<Subject> subject = subjectOf(language.engine, args);
    if (subject && !subject->standIn->find(*subject->rule.target, true))
        subject->standIn->rules.push_back(subject->rule);
    return subject ? TCL_OK : TCL_ERROR;
}

// Whether ARGS name the target and the method of USE. The target may have gone.
bool isMeant(const TestKit::Use& use, Engine& engine, Args args) {
    if (use.method.text() != textOf(args[3])) return false;
    const Object* target = findObject(engine, args[2]);
    return target ? use.target.get() == target
                  : use.word.text() == textOf(args[2]) || use.name.text() == textOf(args[2]);
}

Status calls(oo::Language& language, Tcl_Interp* interp, Args args) {
    const std::vector<TestKit::Use>& uses = language.engine.attachments.ensure<TestKit>().uses;
    for (auto use = uses.rbegin(); use != uses.rend(); ++use) {
        const StandIn::Rule* rule =
            isMeant(*use, language.engine, args) ? use->standIn->find(*use->target, true) : nullptr;
        if (!rule) continue;
        List all;
        for (const Value& call : rule->calls) all.add(call);
        return succeed(interp, all);
    }
    return fail(interp, {"CLOAK", "TEST", "NO_SPY"},
                {"there is no spy on the method \"", args[3], "\" of \"", args[2], "\""});
}

constexpr const char* restoreUsage = "?target method?";

Status restore(oo::Language& language, Tcl_Interp* interp, Args args) {
    if (args.size() == 3) return failUsage(interp, args, 2, restoreUsage);
    std::vector<TestKit::Use>& uses = language.engine.attachments.ensure<TestKit>().uses;
    auto stays = [&](const TestKit::Use& use) {
        return args.size() == 4 && !isMeant(use, language.engine, args);
    };
    auto first = std::stable_partition(uses.begin(), uses.end(), stays);
    std::vector<TestKit::Use> ending(first, uses.end());
    uses.erase(first, uses.end());
    for (const TestKit::Use& use : ending) use.standIn->takeRulesFor(*use.target);
    if (args.size() == 2 || !ending.empty()) return TCL_OK;
    return fail(interp, {"CLOAK", "TEST", "NO_STUB"},
                {"there is no stub or spy on the method \"", args[3], "\" of \"", args[2], "\""});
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
    {"restore", {0, 2, restoreUsage}, restore},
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
    engine.attachments.ensure<DefinitionWatch>().tell = reattach;
    return TCL_OK;
}

void reattach(Engine& engine) {
    auto* kit = engine.attachments.find<TestKit>();
    if (!kit) return;
    for (TestKit::Use& use : kit->uses) {
        Ref<StandIn> old = use.standIn;
        std::optional<Subject> subject =
            use.target->isAlive() ? findSubject(*use.target, use.method.text()) : std::nullopt;
        if (!subject || subject->standIn == old) continue;
        use.standIn = subject->standIn;
        for (const StandIn::Rule& rule : old->takeRulesFor(*use.target)) {
            StandIn::Rule& moved = use.standIn->rules.emplace_back(rule);
            if (moved.body) giveBody(*use.standIn, moved);
        }
    }
}

} // namespace cloak::testkit
