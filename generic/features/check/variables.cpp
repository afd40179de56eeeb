// Reads of variables that nothing gives a value.
#include "features/check/judges.h"
#include "features/check/nearest.h"
#include "features/widget/option_table.h"
#include "features/widget/widget.h"
#include "model/definition_notes.h"
#include "variables/members.h"
#include "variables/supplier.h"

#include <algorithm>

namespace cloak::check {
namespace {

void considerMembers(Nearest& nearest, Scope& scope) {
    for (const Ref<Variable>& member : scope.variables()) nearest.consider(member->name->text());
    for (const Scope* each : ancestry(scope.family())) {
        for (const Ref<Variable>& member : each->variables()) {
            if (member->isInherited()) nearest.consider(member->name->text());
        }
    }
}

class VariableJudge {
public:
    VariableJudge(Hearing hearing, const ScriptMethod& method)
        : hearing_(hearing), method_(method), scope_(method.declarer()),
          facts_(hearing.program.factsOf(method)), parameters_(method.procedure().parameters()) {
        for (const tcl::Procedure::Parameter& parameter : parameters_) settled_.insert(parameter.name.text());
    }

    // Each name is reported once, where it is first read.
    void judge(const VariableRead& read) {
        if (read.element && read.name == "options") judgeOption(*read.element);
        if (!settled_.insert(read.name).second) return;
        if (isQualified(read.name)) return judgeQualified(read.name);
        const Name* name = scope_.engine().names.find(read.name);
        if (name && isMember(*name)) return;
        if (read.needsMember ? isNamespaceVariable(read.name) : facts_.maySet(read.name)) return;
        if (name && isHidden(*name, read.name)) return;
        if (hearing_.family.mayDeclare(read.name)) return;

        Nearest nearest(read.name);
        for (const tcl::Procedure::Parameter& parameter : parameters_)
            nearest.consider(parameter.name.text());
        for (std::string_view local : facts_.variables.names) nearest.consider(local);
        for (const auto& holder : facts_.holders) nearest.consider(holder.first);
        considerMembers(nearest, scope_);
        hearing_.report.add(Kind::UnknownVariable, read.name.data(),
                            {"the variable \"", read.name,
                             read.needsMember ? "\" is no member" : "\" is never set", nearest.suggestion()});
    }

    // "my varname" makes any variable that it is asked for, so only a slip counts.
    void judgeGivenOut(std::string_view written) {
        const Name* name = scope_.engine().names.find(written);
        if (name && isMember(*name)) return;
        Nearest nearest(written);
        considerMembers(nearest, scope_);
        if (!nearest.isOneSlipAway() || hearing_.family.sets(written) ||
            hearing_.family.mayDeclare(written) || isGivenOutElsewhere(written))
            return;
        hearing_.report.add(Kind::UnknownVariable, written.data(),
                            {"the variable \"", written, "\" is no member", nearest.suggestion()});
    }

private:
    bool isGivenOutElsewhere(std::string_view written) {
        const std::vector<const ScriptMethod*>& bodies = hearing_.family.bodies();
        return std::any_of(bodies.begin(), bodies.end(), [&](const ScriptMethod* body) {
            const std::vector<std::string_view>& names = hearing_.program.factsOf(*body).givenOut;
            return std::any_of(names.begin(), names.end(), [&](std::string_view each) {
                return each == written && each.data() != written.data();
            });
        });
    }

    // An element of a widget's array "options".
    void judgeOption(std::string_view key) {
        const auto* base = scope_.engine().attachments.find<widget::Base>();
        if (!base || settled_.count(key) > 0 ||
            findVariable(scope_, *base->options->name, receiverOf(method_)) != base->options.get())
            return;
        auto isShadow = [](const tcl::Procedure::Parameter& each) { return each.name.text() == "options"; };
        if (std::any_of(parameters_.begin(), parameters_.end(), isShadow) || key.substr(0, 1) != "-" ||
            hearing_.family.isOpen())
            return;
        settled_.insert(key);
        Nearest nearest(key);
        bool isDelegated = false;
        for (const Scope* scope : hearing_.family.kin()) {
            const widget::Declarations* declared = widget::Declarations::of(*scope);
            for (std::size_t i = 0; declared && i < declared->options.size(); ++i) {
                const widget::Option& option = declared->options[i];
                if (option.name.text() == key && option.isStored()) return;
                isDelegated = isDelegated || option.name.text() == key;
                nearest.consider(option.name.text());
            }
        }
        std::string whole = "options(" + std::string(key) + ")";
        for (const ScriptMethod* body : hearing_.family.bodies()) {
            if (hearing_.program.factsOf(*body).elements.count(whole) > 0) return;
        }
        hearing_.report.add(Kind::UnknownVariable, key.data(),
                            {"the option \"", key,
                             isDelegated ? "\" is delegated, so it is not in \"options\": write \"my cget\""
                                         : "\" is not declared" + nearest.suggestion()});
    }

    bool isMember(const Name& name) const {
        const Supplier* supplier = scope_.engine().supplier;
        return findVariable(scope_, name, receiverOf(method_)) ||
               (supplier && supplier->offers(scope_, name));
    }

    bool isNamespaceVariable(std::string_view name) const {
        Tcl_Interp* interp = scope_.engine().interp;
        return (scope_.owner().ns() && tcl::hasNamespaceVariable(scope_.owner().ns(), Value(name))) ||
               tcl::hasNamespaceVariable(Tcl_GetGlobalNamespace(interp), Value(name));
    }

    void reportHidden(Class& owner, const Variable& member, std::string_view written) {
        const char* why = member.visibility == Visibility::Private ? "\" is a private variable of "
                                                                   : "\" is a variable of ";
        bool lacksObject = receiverOf(method_) == Receiver::None && member.kind != Variable::Kind::Common;
        const char* advice =
            member.visibility == Visibility::Unexported ? ", and this class does not declare it" : "";
        hearing_.report.add(Kind::HiddenVariable, written.data(),
                            {"\"", written, why, owner.object.name(),
                             lacksObject ? ", and this code has no object of that class" : advice});
    }

    bool isHidden(const Name& name, std::string_view written) {
        Class& start = scope_.level() == Scope::Level::Own ? *scope_.owner().asClass() : scope_.family();
        for (Scope* scope : linearise(start)) {
            const Variable* member = scope->variable(name);
            if (!member) continue;
            if (!hearing_.family.mayDeclare(written)) reportHidden(scope->family(), *member, written);
            return true;
        }
        return false;
    }

    // Any other qualified name is a namespace's, which may get the variable at any time.
    void judgeQualified(std::string_view written) {
        std::optional<QualifiedName> qualified = QualifiedName::split(written);
        const Name* name = qualified ? scope_.engine().names.find(qualified->member) : nullptr;
        if (!name || findVariable(scope_, *qualified, receiverOf(method_)) || isNamespaceVariable(written))
            return;
        Class* owner = firstInAncestry(scope_.family(), [&](Class& cls) {
            return cls.members.variable(*name) && qualified->denotes(cls.members) ? &cls : nullptr;
        });
        if (owner && !facts_.variables.mayHave(written))
            reportHidden(*owner, *owner->members.variable(*name), written);
    }

    Hearing hearing_;
    const ScriptMethod& method_;
    Scope& scope_;
    const Facts& facts_;
    const std::vector<tcl::Procedure::Parameter> parameters_;
    NameSet settled_;
};

} // namespace

void judgeVariables(Hearing hearing, const ScriptMethod& method) {
    VariableJudge judge(hearing, method);
    for (const VariableRead& read : hearing.program.factsOf(method).reads) judge.judge(read);
    for (std::string_view name : hearing.program.factsOf(method).givenOut) judge.judgeGivenOut(name);
}

// A variable that no class declares is still the object's, if some body links it.
void judgeReferences(Hearing hearing, Class& cls) {
    for (const auto& entry : DefinitionNotes::all(cls, DefinitionNotes::About::Reference)) {
        const Name& name = *entry.first;
        const Order& kin = hearing.family.kin();
        auto shares = [&](const Scope* scope) {
            const Variable* variable = scope->variable(name);
            return (variable && variable->visibility == Visibility::Unexported) ||
                   DefinitionNotes::all(scope->family(), DefinitionNotes::About::Use).count(&name) > 0;
        };
        if (findVariable(cls.members, name, Receiver::Present) || std::any_of(kin.begin(), kin.end(), shares))
            continue;
        if (hearing.family.isOpen() || hearing.family.mayDeclare(name.text()) ||
            (!isItcl(cls.members) && hearing.family.sets(name.text())))
            continue;
        Nearest nearest(name.text());
        considerMembers(nearest, cls.members);
        hearing.report.add(Kind::UnknownVariable, cls, entry.second.place,
                           {"the variable \"", name.text(), "\" is no member", nearest.suggestion()});
    }
}

} // namespace cloak::check
