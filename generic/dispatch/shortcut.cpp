#include "dispatch/shortcut.h"

#include <algorithm>

namespace cloak {

std::optional<Shortcut::Source> Shortcut::sourceOf(const tcl::StraightLine::Operand& operand,
                                                   const tcl::Procedure& procedure,
                                                   const Bindings& bindings) {
    if (operand.constant) return Source{Source::Kind::Constant, 0, operand.constant};
    if (operand.local < procedure.namedParameters()) {
        argumentsRead_ = std::max(argumentsRead_, operand.local + 1);
        return Source{Source::Kind::Argument, static_cast<std::uint32_t>(operand.local), {}};
    }
    std::optional<std::uint32_t> member = bindings.indexOf(operand.local);
    return member ? std::optional(Source{Source::Kind::Member, *member, {}}) : std::nullopt;
}

std::unique_ptr<Shortcut> Shortcut::of(const tcl::Procedure& procedure, Tcl_Namespace* ns,
                                       const Bindings& bindings) {
    std::optional<tcl::StraightLine> line = tcl::straightLineOf(procedure, ns);
    if (!line) return nullptr;
    auto shortcut = std::make_unique<Shortcut>();
    for (const tcl::StraightLine::Assignment& assignment : line->assignments) {
        std::optional<std::uint32_t> member = bindings.indexOf(assignment.local);
        std::optional<Source> source = shortcut->sourceOf(assignment.source, procedure, bindings);
        if (!member || !source) return nullptr;
        shortcut->assignments_.push_back({*member, *source});
    }
    std::optional<Source> result = shortcut->sourceOf(line->result, procedure, bindings);
    if (!result) return nullptr;
    shortcut->result_ = *result;
    return shortcut;
}

bool Shortcut::run(Tcl_Interp* interp, const BoundMembers& members, Args arguments) const {
    if (arguments.size() < argumentsRead_ || tcl::isStepping(interp)) return false;
    auto valueOf = [&](const Source& source) -> Tcl_Obj* {
        if (source.kind == Source::Kind::Constant) return source.constant;
        if (source.kind == Source::Kind::Argument) return arguments[static_cast<Size>(source.index)];
        Tcl_Var member = members.variable(source.index);
        return member ? tcl::plainValue(member) : nullptr;
    };

    Tcl_Obj* result = valueOf(result_);
    if (!result) return false;
    if (!assignments_.empty()) {
        for (const Assignment& assignment : assignments_) {
            Tcl_Var member = members.variable(assignment.member);
            if (!member || !tcl::isPlainlyWritable(member) || !valueOf(assignment.source)) return false;
        }
        for (const Assignment& assignment : assignments_) {
            tcl::writePlainly(members.variable(assignment.member), valueOf(assignment.source));
        }
        result = valueOf(result_);
    }
    succeed(interp, result);
    return true;
}

} // namespace cloak
