#include "features/check/program.h"

#include "features/check/reach.h"
#include "itcl/language.h"
#include "model/qualified_name.h"
#include "oo/native/additions.h"

#include <algorithm>

namespace cloak::check {
namespace {

// Where the commands of FROM's code are looked up, but for those that one object may have.
Tcl_Namespace* homeOf(Scope& from) {
    Engine& engine = from.engine();
    bool runsInOwner = from.level() != Scope::Level::Instances || from.family().home == Home::Class;
    Tcl_Namespace* ns =
        runsInOwner ? from.owner().ns() : tcl::findNamespace(engine.interp, engine.places.helpers);
    return ns ? ns : Tcl_GetGlobalNamespace(engine.interp);
}

bool isOfLanguage(std::string_view home) {
    for (std::string_view root : {"::oo", "::cloak", "::itcl"}) {
        if (home.substr(0, root.size()) == root && (home.size() == root.size() || home[root.size()] == ':'))
            return true;
    }
    return false;
}

const Method* commandMemberOf(Class& cls, const Name& name) {
    for (Scope* scope : {&cls.members, cls.classLevel()}) {
        if (const Method* method = scope && scope->command(name) ? scope->method(name) : nullptr)
            return method;
    }
    return nullptr;
}

} // namespace

// FROM is null for a procedure.
class Program::View final : public Surroundings {
public:
    View(Program& program, Scope* from, Tcl_Namespace* ns) : program_(program), from_(from), ns_(ns) {}

    Meaning command(std::string_view name) override {
        auto [place, isNew] = known_.try_emplace(name);
        if (isNew) place->second = program_.meaningOf(from_, ns_, name);
        return place->second;
    }
    Meaning::Kind method(std::string_view name) override { return program_.kindOfMethods(name); }
    bool isItcl() const override { return from_ && check::isItcl(*from_); }
    Tcl_Interp* interp() const override { return program_.engine.interp; }

private:
    Program& program_;
    Scope* from_;
    Tcl_Namespace* ns_;
    std::unordered_map<std::string_view, Meaning> known_;
};

std::vector<const Method*> methodsOf(Class& cls) {
    std::vector<const Method*> all;
    for (Method::Role role : {Method::Role::Constructor, Method::Role::Destructor}) {
        if (const Method* special = cls.special(role)) all.push_back(special);
    }
    for (const Scope* scope : {&cls.members, cls.classLevel(), cls.object.ownScope()}) {
        for (const Method* method : scope ? scope->methods() : std::vector<Method*>())
            all.push_back(&method->standsFor());
    }
    if (const itcl::ClassRecord* record = itcl::ClassRecord::of(cls)) {
        for (const auto& entry : record->configurations) {
            if (entry.second.chain) all.push_back(entry.second.chain->target()->method.get());
        }
    }
    return all;
}

const ScriptMethod* readable(const Method& method) {
    const auto* script = dynamic_cast<const ScriptMethod*>(&method);
    return script && !script->procedure().isPrecompiled() ? script : nullptr;
}

bool isItcl(const Scope& scope) { return itcl::ClassRecord::of(scope.family()) != nullptr; }

const Method* memberCalled(Scope& from, std::string_view name) {
    Engine& engine = from.engine();
    std::optional<QualifiedName> qualified = QualifiedName::split(name);
    const Name* member = engine.names.find(qualified ? qualified->member : name);
    if (!member || member->commands == 0) return nullptr;
    const Method* inherited = firstInAncestry(from.family(), [&](Class& cls) {
        return !qualified || qualified->denotes(cls.members) ? commandMemberOf(cls, *member) : nullptr;
    });
    if (inherited || !qualified) return inherited;
    Tcl_Command command = tcl::findOrdinaryCommand(homeOf(from), std::string(name).c_str());
    Object* owner = command ? objectOf(engine, tcl::namespaceOf(command)) : nullptr;
    return owner && owner->asClass() ? commandMemberOf(*owner->asClass(), *member) : nullptr;
}

Program::Program(Engine& owner, Args autoloaded) : engine(owner), autoloaded_(autoloaded) {
    for (Tcl_Obj* name : autoloaded_.items()) loadable_.insert(tailOf(textOf(name)));
    for (Class& cls : engine.classes) {
        for (const Method* method : cls.isUsable() ? methodsOf(cls) : std::vector<const Method*>()) {
            if (method->name() && method->isImplemented()) methods_[method->name()->text()].push_back(method);
        }
    }
}

const Facts& Program::factsOf(const ScriptMethod& method) {
    auto found = facts_.find(&method);
    if (found != facts_.end()) return found->second;
    View view(*this, &method.declarer(), homeOf(method.declarer()));
    return facts_.emplace(&method, Reader::read(method.procedure().source(), view)).first->second;
}

bool Program::hasCommand(Scope& from, std::string_view name) const {
    return loadable_.count(tailOf(name)) > 0 ||
           tcl::findOrdinaryCommand(homeOf(from), std::string(name).c_str());
}

const std::vector<const Method*>& Program::methodsCalled(std::string_view name) const {
    static const std::vector<const Method*> none;
    auto found = methods_.find(name);
    return found == methods_.end() ? none : found->second;
}

Meaning::Kind Program::kindOfMethods(std::string_view name) {
    auto [place, isNew] = methodKinds_.try_emplace(tailOf(name), Meaning::Kind::Opaque);
    if (!isNew || methodsCalled(tailOf(name)).empty()) return place->second;
    Meaning::Kind worst = Meaning::Kind::Harmless;
    for (const Method* method : methodsCalled(tailOf(name))) {
        const ScriptMethod* script = readable(*method);
        worst = std::max(worst, script ? reachOf(script->procedure().source()) : Meaning::Kind::Opaque);
    }
    return place->second = worst;
}

Meaning Program::meaningOf(Scope* from, Tcl_Namespace* ns, std::string_view name) {
    bool inItcl = from && isItcl(*from);
    if (const Method* member = from ? memberCalled(*from, name) : nullptr) {
        bool addsComponents = tailOf(name) == "itk_component" && !readable(*member);
        return {kindOfMethods(name), addsComponents ? ruleForItkComponent() : nullptr, true};
    }
    if (from && !inItcl && (name == "my" || name == "myclass")) return {{}, ruleForLanguage(name, false)};

    // Itcl's built-in commands are found as members are.
    const Name* known = inItcl ? engine.names.find(name) : nullptr;
    Tcl_Command found = known ? itcl::Language::of(engine).root->members.command(*known) : nullptr;
    if (!inItcl && oo::Language::of(engine).hasTakenOver && oo::isAddition(join({"Helpers::", name}).text()))
        found = tcl::commandIn(Tcl_GetGlobalNamespace(engine.interp), std::string(name).c_str());
    if (!found) found = tcl::findOrdinaryCommand(ns, std::string(name).c_str());
    if (!found) {
        std::string_view bare = isAbsolute(name) ? name.substr(2) : name;
        if (isTkCommand(bare)) return {Meaning::Kind::Harmless, ruleForTcl(bare)};
        // A program may import these once it runs.
        if (inItcl && (bare == "code" || bare == "scope")) return {{}, ruleForLanguage(bare, true)};
        return {Meaning::Kind::Intrusive, nullptr, from != nullptr};
    }
    Tcl_Command command = tcl::originalOf(found);
    std::string_view home = tcl::namespaceOf(command)->fullName;
    std::string_view tail = Tcl_GetCommandName(engine.interp, command);
    std::optional<List> procedure = tcl::definitionOfProc(command);
    if (CommandRule* rule = isOfLanguage(home) ? ruleForLanguage(tail, inItcl) : nullptr) return {{}, rule};
    bool isTcls =
        (home == "::" && !procedure && !objectOf(engine, command)) || (isOfLanguage(home) && tail == "info");
    if (CommandRule* rule = isTcls ? ruleForTcl(tail) : nullptr) return {{}, rule};

    auto [place, isNew] = commandKinds_.try_emplace(command, Meaning::Kind::Opaque);
    if (isNew && procedure) {
        bool isOurs = isOfLanguage(home) && home != "::oo::Helpers" && home != "::cloak::Helpers";
        place->second = isOurs ? Meaning::Kind::Opaque : reachOf(textOf(procedure->items().back()));
    }
    return {place->second};
}

std::vector<std::string_view> Program::proceduresIn(Tcl_Namespace* ns) {
    std::vector<std::string_view> bodies;
    for (Tcl_Command command : tcl::commandsIn(ns)) {
        std::optional<List> procedure =
            tcl::originalOf(command) == command ? tcl::definitionOfProc(command) : std::nullopt;
        if (procedure) bodies.push_back(kept_.emplace_back(procedure->items().back()).text());
    }
    return bodies;
}

const Additions& Program::additions() {
    if (additions_) return *additions_;
    Additions& all = additions_.emplace();
    auto mayAdd = [](std::string_view body) {
        constexpr std::string_view signs[] = {"define", "class", "oo::", "cloak::"};
        return std::any_of(std::begin(signs), std::end(signs),
                           [&](std::string_view sign) { return body.find(sign) != std::string_view::npos; });
    };
    // That some code gives some object a method of a computed name says too little of any one class.
    auto take = [&](const Additions& some) {
        all.names.names.insert(some.names.names.begin(), some.names.names.end());
        all.variables.add(some.variables);
        all.hasComputedMixins = all.hasComputedMixins || some.hasComputedMixins;
    };
    for (Class& cls : engine.classes) {
        for (const Method* method : cls.isUsable() ? methodsOf(cls) : std::vector<const Method*>()) {
            const ScriptMethod* script = readable(*method);
            if (!script || !mayAdd(script->procedure().source())) continue;
            take(factsOf(*script).toOthers);
            take(factsOf(*script).toSelf);
        }
    }
    for (std::vector<Tcl_Namespace*> pending{Tcl_GetGlobalNamespace(engine.interp)}; !pending.empty();) {
        Tcl_Namespace* ns = pending.back();
        pending.pop_back();
        if (isOfLanguage(ns->fullName)) continue;
        for (Tcl_Namespace* child : tcl::childrenOf(ns)) pending.push_back(child);
        View view(*this, nullptr, ns);
        for (std::string_view body : proceduresIn(ns)) {
            if (mayAdd(body)) take(Reader::read(body, view).toOthers);
        }
    }
    return all;
}

} // namespace cloak::check
