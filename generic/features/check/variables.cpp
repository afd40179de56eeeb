// Reads of variables that nothing gives a value.
#include "features/check/judges.h"
#include "features/check/nearest.h"
#include "variables/members.h"
#include "variables/supplier.h"

namespace cloak::check {
namespace {

class VariableJudge {
public:
    VariableJudge(Hearing hearing, const ScriptMethod& method)
        : hearing_(hearing), method_(method), scope_(method.declarer()),
          facts_(hearing.program.factsOf(method)), parameters_(method.procedure().parameters()) {
        for (const tcl::Procedure::Parameter& parameter : parameters_) settled_.insert(parameter.name.text());
    }

    // Each name is reported once, where it is first read.
    void judge(const VariableRead& read) {
        if (!settled_.insert(read.name).second) return;
        if (isQualified(read.name)) return judgeQualified(read.name);
        const Name* name = scope_.engine().names.find(read.name);
        if (name && isMember(*name)) return;
        if (read.needsMember ? isNamespaceVariable(read.name) : facts_.variables.mayHave(read.name)) return;
        if (name && isHidden(*name, read.name)) return;
        if (hearing_.family.mayDeclare(read.name)) return;

        Nearest nearest(read.name);
        for (const tcl::Procedure::Parameter& parameter : parameters_)
            nearest.consider(parameter.name.text());
        for (std::string_view local : facts_.variables.names) nearest.consider(local);
        for (const Ref<Variable>& member : scope_.variables()) nearest.consider(member->name->text());
        hearing_.report.add(Kind::UnknownVariable, method_, read.name.data(),
                            {"the variable \"", read.name,
                             read.needsMember ? "\" is no member" : "\" is never set", nearest.suggestion()});
    }

private:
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
        hearing_.report.add(Kind::HiddenVariable, method_, written.data(),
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
}

} // namespace cloak::check
