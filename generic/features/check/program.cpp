#include "features/check/program.h"

#include "dispatch/shape.h"
#include "features/check/reach.h"
#include "itcl/language.h"
#include "model/qualified_name.h"
#include "oo/native/additions.h"
#include "oo/properties.h"

#include <algorithm>

namespace cloak::check {
namespace {

const Method* commandMemberOf(Class& cls, const Name& name) {
    for (Scope* scope : {&cls.members, cls.classLevel()}) {
        if (const Method* method = scope && scope->command(name) ? scope->method(name) : nullptr)
            return method;
    }
    return nullptr;
}

// TEXT up to the end of its line, or of the braces that are open there, if that is near.
std::string_view restOfCommand(std::string_view text) {
    constexpr std::size_t longest = 2000;
    int open = 0;
    for (std::size_t at = 0; at < std::min(text.size(), longest); ++at) {
        open += (text[at] == '{' ? 1 : 0) - (text[at] == '}' ? 1 : 0);
        if (text[at] == '\n' && open <= 0 && text[at - 1] != '\\') return text.substr(0, at);
    }
    return text.substr(0, text.size() <= longest ? text.size() : text.find('\n'));
}

constexpr std::string_view ensembles[] = {"array",    "binary", "chan", "clock",     "dict",
                                          "encoding", "file",   "info", "namespace", "string"};

std::string_view ensembleCalled(std::string_view name) {
    const auto* found = std::find(std::begin(ensembles), std::end(ensembles), name);
    return found == std::end(ensembles) ? std::string_view() : *found;
}

// Adds the last part of each word of TEXT that follows one of MAKERS on a line that is no comment.
void addNamesAfter(const NameSet& makers, std::string_view text, NameSet& names) {
    constexpr std::string_view separators = " \t[]{};\"";
    while (!text.empty()) {
        std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        std::string_view previous;
        for (std::size_t at = line.find_first_not_of(separators); at < line.size() && line[at] != '#';) {
            std::size_t end = line.find_first_of(separators, at);
            std::string_view word = tailOf(line.substr(at, end - at));
            if (makers.count(std::exchange(previous, word)) > 0) names.insert(word);
            at = line.find_first_not_of(separators, end);
        }
    }
}

} // namespace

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
    Class* classMadeBy(const Words& words) override { return program_.classMadeBy(ns_, words); }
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

Program::Program(Engine& owner, Args autoloaded, const Gaps& missing)
    : engine(owner), gaps(missing), autoloaded_(autoloaded), loadable_(missing.commands) {
    for (Tcl_Obj* name : autoloaded_.items()) loadable_.insert(tailOf(textOf(name)));
    auto noteReach = [&](std::string_view name, std::string_view body) {
        if (Meaning::Kind kind = farReachOf(body); kind != Meaning::Kind::Harmless)
            farReaching_[name] = std::max(farReaching_[name], kind);
    };
    for (Class& cls : engine.classes) {
        for (const Method* method : cls.isUsable() ? methodsOf(cls) : std::vector<const Method*>()) {
            if (!method->name() || !method->isImplemented()) continue;
            methods_[method->name()->text()].push_back(method);
            if (const ScriptMethod* script = readable(*method))
                noteReach(method->name()->text(), script->procedure().source());
        }
    }
    findProcs();
    for (const Proc& proc : procs_)
        noteReach(Tcl_GetCommandName(engine.interp, proc.command), proc.body.text());
}

void Program::findProcs() {
    namespaces_.push_back(Tcl_GetGlobalNamespace(engine.interp));
    for (std::size_t index = 0; index < namespaces_.size(); ++index) {
        Tcl_Namespace* ns = namespaces_[index];
        for (Tcl_Namespace* child : tcl::childrenOf(ns)) namespaces_.push_back(child);
        if (isOfLanguage(ns->fullName)) continue;
        for (Tcl_Command command : tcl::commandsIn(ns)) {
            std::optional<List> parts =
                tcl::originalOf(command) == command ? tcl::definitionOfProc(command) : std::nullopt;
            if (parts) procs_.push_back({command, ns, parts->items()[0], parts->items()[1]});
        }
    }
}

const Facts& Program::factsOf(const Proc& proc) {
    auto found = procFacts_.find(&proc);
    if (found != procFacts_.end()) return found->second;
    View view(*this, nullptr, proc.ns);
    return procFacts_.emplace(&proc, Reader::read(proc.body.text(), view)).first->second;
}

const Facts& Program::factsOf(const ScriptMethod& method) {
    auto found = facts_.find(&method);
    if (found != facts_.end()) return found->second;
    View view(*this, &method.declarer(), homeOf(method.declarer()));
    return facts_.emplace(&method, Reader::read(method.procedure().source(), view)).first->second;
}

bool Program::hasCommand(Tcl_Namespace* ns, std::string_view name) const {
    return loadable_.count(tailOf(name)) > 0 || tcl::findOrdinaryCommand(ns, std::string(name).c_str());
}

bool Program::hasCommandAnywhere(std::string_view name) {
    for (Tcl_Namespace* ns : commandNames_.empty() ? namespaces_ : std::vector<Tcl_Namespace*>()) {
        for (Tcl_Command command : tcl::commandsIn(ns))
            commandNames_.insert(Tcl_GetCommandName(engine.interp, command));
    }
    return commandNames_.count(tailOf(name)) > 0;
}

std::vector<std::string_view> Program::allTexts() const {
    std::vector<std::string_view> texts;
    for (const auto& file : gaps.files) texts.push_back(file.second);
    if (!texts.empty()) return texts;
    // One body that several classes have is still one.
    NameSet seen;
    for (Class& cls : engine.classes) {
        for (const Method* method : cls.isUsable() ? methodsOf(cls) : std::vector<const Method*>()) {
            const ScriptMethod* script = readable(*method);
            if (script && seen.insert(script->procedure().source()).second)
                texts.push_back(script->procedure().source());
        }
    }
    for (const Proc& proc : procs_) texts.push_back(proc.body.text());
    return texts;
}

bool Program::mayCreate(std::string_view name) {
    if (!createdNames_) {
        NameSet makers{"create", "coroutine", "photo", "bitmap"};
        for (Class& cls : engine.classes) {
            if (cls.isUsable() && isItcl(cls.members)) makers.insert(tailOf(textOf(cls.object.name())));
        }
        createdNames_.emplace();
        for (std::string_view text : allTexts()) addNamesAfter(makers, text, *createdNames_);
    }
    return createdNames_->count(name) > 0;
}

const Mentions& Program::mentions() {
    if (mentions_) return *mentions_;
    mentions_.emplace();
    for (std::string_view text : allTexts()) mentions_->add(text);
    return *mentions_;
}

const Mentions& Program::mentionsFromInside() {
    if (mentionsFromInside_) return *mentionsFromInside_;
    mentionsFromInside_.emplace();
    for (std::string_view text : allTexts()) {
        for (std::string_view sign : {"namespace inscope ", "namespace eval ", "code -namespace "}) {
            for (std::size_t at = text.find(sign); at != std::string_view::npos; at = text.find(sign, at + 1))
                mentionsFromInside_->add(restOfCommand(text.substr(at)));
        }
    }
    return *mentionsFromInside_;
}

// A class of a program's own may have a "new" that makes anything.
Class* Program::classMadeBy(Tcl_Namespace* ns, const Words& words) {
    std::optional<std::string_view> head = words[0].literal();
    Tcl_Command command =
        head && words.size() > 1 ? tcl::findOrdinaryCommand(ns, std::string(*head).c_str()) : nullptr;
    Object* object = command ? objectOf(engine, tcl::originalOf(command)) : nullptr;
    Class* cls = object ? object->asClass() : nullptr;
    if (!cls || !cls->isUsable() || cls->isMetaclass()) return nullptr;
    if (isItcl(cls->members)) return words[1].is("::") ? nullptr : cls;
    bool isPath = words[1].source().find_first_of(".$") == 0 && oo::ServesOptions::among(linearise(*cls));
    if (!isPath && !words[1].is("new") && !words[1].is("create")) return nullptr;
    Name* verb = engine.names.find(isPath ? "create" : *words[1].literal());
    const Chain* chain = verb ? Shape::of(*object).chain(*verb) : nullptr;
    auto isScript = [](const Step& step) { return readable(*step.method) != nullptr; };
    return chain && std::none_of(chain->steps.begin(), chain->steps.end(), isScript) ? cls : nullptr;
}

// What BODY may do to its caller's variables, itself or through a helper.
Meaning::Kind Program::kindOfBody(std::string_view body) {
    Meaning::Kind worst = reachOf(body);
    if (worst == Meaning::Kind::Intrusive || farReaching_.empty()) return worst;
    forEachName(body, [&](std::string_view name) {
        if (auto found = farReaching_.find(name); found != farReaching_.end())
            worst = std::max(worst, found->second);
    });
    return worst;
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
        worst = std::max(worst, script ? kindOfBody(script->procedure().source()) : Meaning::Kind::Opaque);
    }
    return place->second = worst;
}

Meaning Program::meaningOf(Scope* from, Tcl_Namespace* ns, std::string_view name) {
    bool inItcl = from && isItcl(*from);
    if (const Method* member = from ? memberCalled(*from, name) : nullptr) {
        // Itcl's own passes on what it does not know to Tcl's.
        if (name == "info" && !readable(*member)) return {{}, ruleForTcl(name)};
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
        // It is a command of another release of Tcl.
        if (CommandRule* rule = ruleForTcl(bare)) return {{}, rule};
        return {Meaning::Kind::Intrusive, nullptr, true};
    }
    Tcl_Command command = tcl::originalOf(found);
    std::string_view home = tcl::namespaceOf(command)->fullName;
    std::string_view tail = Tcl_GetCommandName(engine.interp, command);
    std::optional<List> procedure = tcl::definitionOfProc(command);
    if (CommandRule* rule = isOfLanguage(home) ? ruleForLanguage(tail, inItcl) : nullptr) return {{}, rule};
    bool isTcls =
        (home == "::" && !procedure && !objectOf(engine, command)) || (isOfLanguage(home) && tail == "info");
    if (CommandRule* rule = isTcls ? ruleForTcl(tail) : nullptr)
        return {{}, rule, false, tail == "info" && (inItcl || home != "::") ? "" : ensembleCalled(tail)};

    auto [place, isNew] = commandKinds_.try_emplace(command, Meaning::Kind::Opaque);
    if (isNew && procedure) {
        bool isOurs = isOfLanguage(home) && home != "::oo::Helpers" && home != "::cloak::Helpers";
        place->second = isOurs ? Meaning::Kind::Opaque : kindOfBody(textOf(procedure->items().back()));
    }
    return {place->second};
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
        all.byClass.insert(some.byClass.begin(), some.byClass.end());
        all.hasComputedExports = all.hasComputedExports || some.hasComputedExports;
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
    for (const Proc& proc : procs_) {
        if (mayAdd(proc.body.text())) take(factsOf(proc).toOthers);
    }
    for (const auto& [ns, script] : gaps.unrun) {
        View view(*this, nullptr, ns);
        if (mayAdd(script)) take(Reader::read(script, view).toOthers);
    }
    for (const auto& [base, text] : gaps.heirs) {
        NameGuesses& names = all.byClass.emplace(base, NameGuesses())->second;
        forEachName(text, [&](std::string_view name) { names.names.insert(name); });
    }
    return all;
}

} // namespace cloak::check
