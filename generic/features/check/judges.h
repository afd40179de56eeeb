// From facts to findings. Each judge speaks only when no class, heir or mixin, and nothing that code may add,
// could make the text right.
#pragma once

#include "features/check/family.h"
#include "features/check/report.h"

namespace cloak::check {

struct Hearing {
    Program& program;
    Report& report;
    // Of the scope whose members are being judged.
    Family& family;
};

// These three report on the body that was last begun.
void judgeCalls(Hearing hearing, const ScriptMethod& method);
void judgeVariables(Hearing hearing, const ScriptMethod& method);
void judgeProc(Program& program, Report& report, const Proc& proc);

// Says nothing unless METHOD is a forward to "my".
void judgeForward(Hearing hearing, const Method& method);

// The hearing is that of the class's instances.
void judgeDeclarations(Hearing hearing, Class& cls);
void judgeReferences(Hearing hearing, Class& cls);
void judgeWindowClass(Hearing hearing, Class& cls);
void judgeUse(Hearing hearing, Class& cls);

} // namespace cloak::check
