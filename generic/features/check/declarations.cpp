// Declarations that silently mean something else, and private members that nothing mentions.
#include "dispatch/forward_method.h"
#include "features/check/judges.h"
#include "itcl/functions.h"
#include "model/definition_notes.h"
#include "oo/properties.h"

#include <algorithm>

namespace cloak::check {
namespace {

using About = DefinitionNotes::About;

bool looksLikeValue(std::string_view name) {
    constexpr std::string_view truths[] = {"true", "false", "yes", "no", "on", "off"};
    double number = 0;
    return name.empty() || name.find_first_of(" \t\n") != std::string_view::npos ||
           Tcl_GetDouble(nullptr, std::string(name).c_str(), &number) == TCL_OK ||
           name.find_first_of("-./#") == 0 || std::count(std::begin(truths), std::end(truths), name) > 0;
}

bool isRead(Hearing hearing, Class& cls, std::string_view name) {
    std::vector<const Method*> methods = methodsOf(cls);
    return std::any_of(methods.begin(), methods.end(), [&](const Method* method) {
        const ScriptMethod* script = readable(*method);
        if (!script) return false;
        const std::vector<VariableRead>& reads = hearing.program.factsOf(*script).reads;
        return std::any_of(reads.begin(), reads.end(),
                           [&](const VariableRead& read) { return read.name == name; });
    });
}

bool isMistakenValue(Hearing hearing, Class& cls, const Variable& variable) {
    return !isItcl(cls.members) && variable.kind == Variable::Kind::Instance &&
           &variable != cls.members.variables().front().get() && looksLikeValue(variable.name->text()) &&
           !isRead(hearing, cls, variable.name->text());
}

void judgeConfigure(Hearing hearing, Class& cls) {
    Name* name = cls.engine.names.find("configure");
    const Method* own = name ? cls.members.method(*name) : nullptr;
    if (!own || !own->isImplemented() || own->visibility() == Visibility::Private) return;
    auto isReached = [&](Shape& shape) {
        for (const Step& step : shape.chain(*name)->steps) {
            if (step.method.get() == own) break;
            if (oo::isBuiltin(*step.method, oo::configure)) return false;
        }
        return true;
    };
    if (hearing.family.anyShape(isReached) || oo::ServesOptions::among(hearing.family.kin())) return;
    hearing.report.add(Kind::Declaration, *own,
                       {"this \"configure\" is never called: the one for the class's properties is a "
                        "mixin's, and comes first"});
}

void judgeFilters(Hearing hearing, Class& cls) {
    for (const Ref<Name>& filter : cls.members.filters()) {
        auto runs = [&](Shape& shape) { return shape.chain(*filter) != nullptr; };
        if (hearing.family.anyShapeWith(*filter, runs) || hearing.family.mayAdd(filter->text()) ||
            hearing.family.mayJoinOthers())
            continue;
        hearing.report.add(Kind::Declaration, cls, DefinitionNotes::placeOf(cls, About::Filter, filter.get()),
                           {"the filter \"", filter->text(), "\" never runs: ",
                            cls.members.method(*filter) ? "it is private" : "there is no such method"});
    }
}

struct Uses {
    Mentions mentions;
    NameGuesses methods;
    NameGuesses variables;
    // Unset if some of the class's code cannot be read.
    bool isComplete = true;
};

Uses usesIn(Program& program, Class& cls) {
    Uses uses;
    for (const Method* method : methodsOf(cls)) {
        const itcl::Declaration* declared = method->name() ? itcl::declarationOf(*method) : nullptr;
        if (const ScriptMethod* script = readable(*method)) {
            const Facts& facts = program.factsOf(*script);
            uses.mentions.add(script->procedure().source());
            uses.methods.add(facts.computedMethods);
            uses.variables.add(facts.computedVariables);
        } else if (const auto* forward = dynamic_cast<const ForwardMethod*>(method)) {
            for (Tcl_Obj* word : forward->prefix()) uses.mentions.add(textOf(word));
            if (forward->prefix().size() == 1) uses.methods.addAny();
        } else if (dynamic_cast<const ScriptMethod*>(method) || (declared && !declared->body)) {
            uses.isComplete = false;
        }
    }
    for (const Ref<Variable>& variable : cls.members.variables()) {
        if (variable->initial) uses.mentions.add(variable->initial.text());
    }
    for (About about : {About::Use, About::Reference}) {
        for (const auto& entry : DefinitionNotes::all(cls, about)) uses.mentions.add(entry.first->text());
    }
    for (const Proc& proc : program.procs()) {
        if (proc.ns == cls.object.ns()) uses.mentions.add(proc.body.text());
    }
    return uses;
}

// One that has run was called by the definition itself. In Itcl, a private method is also what other classes'
// calls of that name come to.
bool isCalledUnseen(Hearing hearing, const Method& method) {
    const ScriptMethod* script = readable(method);
    if (method.role() == Method::Role::ClassProc) return script && script->procedure().code();
    if (method.role() != Method::Role::Ordinary || method.name()->text().substr(0, 1) == "<") return true;
    const Order& kin = hearing.family.kin();
    return isItcl(method.declarer()) && std::any_of(kin.begin(), kin.end(), [&](const Scope* scope) {
               return scope != &method.declarer() && scope->method(*method.name());
           });
}

} // namespace

void judgeDeclarations(Hearing hearing, Class& cls) {
    for (const Ref<Variable>& variable : cls.members.variables()) {
        if (!isMistakenValue(hearing, cls, *variable)) continue;
        hearing.report.add(Kind::Declaration, cls,
                           DefinitionNotes::placeOf(cls, About::Variable, variable->name.get()),
                           {"\"variable\" takes only names, so this declares one called \"",
                            variable->name->text(), "\"; \"field\" takes a first value"});
    }
    for (const auto& entry : DefinitionNotes::all(cls, About::IgnoredLevel)) {
        hearing.report.add(Kind::Declaration, cls, entry.second.place,
                           {"\"", entry.first->text(),
                            "\" takes no level of access, and is as open as it would be without one"});
    }
    judgeConfigure(hearing, cls);
    judgeFilters(hearing, cls);
}

void judgeUse(Hearing hearing, Class& cls) {
    Uses uses = usesIn(hearing.program, cls);
    const Gaps& gaps = hearing.program.gaps;
    if (!uses.isComplete || gaps.open.count(&cls) > 0 || gaps.incomplete.count(&cls) > 0) return;
    auto isUsedFromOutside = [&](std::string_view name) {
        return isItcl(cls.members) && hearing.program.mentionsFromInside().has(name);
    };
    for (const Ref<Variable>& variable : cls.members.variables()) {
        std::string_view name = variable->name->text();
        if (variable->visibility != Visibility::Private || uses.mentions.has(name) ||
            uses.variables.mayHave(name) || isMistakenValue(hearing, cls, *variable) ||
            isUsedFromOutside(name))
            continue;
        hearing.report.add(Kind::Unused, cls,
                           DefinitionNotes::placeOf(cls, About::Variable, variable->name.get()),
                           {"nothing uses the private variable \"", name, "\""});
    }
    for (const Method* method : methodsOf(cls)) {
        if (method->visibility() != Visibility::Private || !method->name()) continue;
        std::string_view name = method->name()->text();
        const ScriptMethod* script = readable(*method);
        if (uses.mentions.has(name, script ? script->procedure().source() : "") ||
            uses.methods.mayHave(name) || isCalledUnseen(hearing, *method) || isUsedFromOutside(name))
            continue;
        hearing.report.add(Kind::Unused, *method,
                           {"nothing calls the private ",
                            method->role() == Method::Role::ClassProc ? "class procedure" : "method", " \"",
                            name, "\""});
    }
}

} // namespace cloak::check
