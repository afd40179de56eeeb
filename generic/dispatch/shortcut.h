// Runs a straight-line body without a frame. It does so only when no one could tell: it first checks every
// variable that the body touches, and leaves the call to the ordinary path if any is traced, is an array, or
// is unset where it is read.
#pragma once

#include "tcl/straight_line.h"
#include "variables/bindings.h"

namespace cloak {

class Shortcut {
public:
    // Null unless the body uses only constants, members and its named parameters, and assigns only to
    // members.
    static std::unique_ptr<Shortcut> of(const tcl::Procedure& procedure, Tcl_Namespace* ns,
                                        const Bindings& bindings);

    // Whether the body has been run and the result set. ARGUMENTS are ones that the body accepts.
    bool run(Tcl_Interp* interp, const BoundMembers& members, Args arguments) const;

private:
    struct Source {
        enum class Kind : std::uint8_t { Constant, Argument, Member } kind;
        std::uint32_t index;
        Value constant;
    };
    struct Assignment {
        std::uint32_t member;
        Source source;
    };

    std::optional<Source> sourceOf(const tcl::StraightLine::Operand& operand, const tcl::Procedure& procedure,
                                   const Bindings& bindings);

    std::vector<Assignment> assignments_;
    Source result_{};
    // A call that leaves a parameter to its default takes the ordinary path.
    Size argumentsRead_ = 0;
};

} // namespace cloak
