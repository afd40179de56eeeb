// What is wrong with one call of a method on an object, whoever makes it.
#pragma once

#include "features/check/family.h"
#include "features/check/nearest.h"
#include "features/check/report.h"

namespace cloak::check {

struct Verdict {
    Kind kind;
    Value message;
};
// Empty if nothing is wrong, or if that is in doubt.
using Outcome = std::optional<Verdict>;

// The code that makes a call. SCOPE is the one whose access it has, and is null for a procedure.
struct Caller {
    Program& program;
    const Facts& facts;
    const Scope* scope;
};

bool takes(const Method& method, const CallSite& site);
Verdict miscounted(const Method& method, const CallSite& site);
Verdict hidden(const Method& method, const CallSite& site);

// Null if none of FAMILY has a method of that name, which may be null.
const Method* amongKin(Family& family, const Name* name);
Nearest nearestAmongKin(Family& family, std::string_view name);

// The object is any of FAMILY.
Outcome judgeOnObject(const Caller& caller, Family& family, const CallSite& site, Route route);

} // namespace cloak::check
