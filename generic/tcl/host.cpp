#include "tcl/host.h"

#include "tcl/error.h"
#include "tcl/fast/mode.h"
#include "tcl/internals.h"
#include "tcl/procedure.h"

#include <algorithm>
#include <cstdlib>
#include <mutex>
#include <string>

namespace cloak::tcl {
namespace {

// The releases on which the tests have passed with the imitations in use.
constexpr std::string_view testedReleases[] = {"8.6.13", "8.6.18", "9.0.1", "9.0.4", "9.1.0"};

// TclPtrGetVar and its kin entered the stubs table in this one.
constexpr int oldestPatchOf86 = 7;

struct Release {
    Release() { Tcl_GetVersion(&major, &minor, &patch, &type); }

    std::string version() const { return std::to_string(major) + "." + std::to_string(minor); }
    std::string patchlevel() const {
        const char* separator = type == TCL_ALPHA_RELEASE ? "a" : type == TCL_BETA_RELEASE ? "b" : ".";
        return version() + separator + std::to_string(patch);
    }
    bool isTheOneBuiltFor() const { return patch == TCL_RELEASE_SERIAL && type == TCL_RELEASE_LEVEL; }

    int major = 0;
    int minor = 0;
    int patch = 0;
    int type = 0;
};

Status checkRelease(Tcl_Interp* interp, const Release& running) {
    Texts code = {"CLOAK", "HOST", "VERSION"};
    if (running.major == 8 && running.minor == 6 &&
        (running.patch < oldestPatchOf86 || running.type != TCL_FINAL_RELEASE)) {
        return fail(interp, code,
                    {"cloak needs Tcl 8.6.", std::to_string(oldestPatchOf86), " or later, and this is Tcl ",
                     running.patchlevel()});
    }
    bool areFinal = running.type == TCL_FINAL_RELEASE && TCL_RELEASE_LEVEL == TCL_FINAL_RELEASE;
    if (running.version() == TCL_VERSION && (areFinal || running.isTheOneBuiltFor())) return TCL_OK;
    return fail(interp, code,
                {"this cloak was built for Tcl " TCL_PATCH_LEVEL
                 " and uses its internals: rebuild it for Tcl ",
                 running.patchlevel()});
}

// A Tcl configured in another way may lay its structures out differently.
bool hasExpectedLayout(Tcl_Interp* interp) {
    const Interp& state = *inner(interp);
    Namespace* global = inner(Tcl_GetGlobalNamespace(interp));
    if (state.globalNsPtr != global || global->interp != interp || global->varTable.nsPtr != global ||
        state.execEnvPtr->interp != interp)
        return false;
    Value empty = Tcl_NewObj();
    std::unique_ptr<Procedure> procedure = Procedure::create(interp, empty, empty);
    if (!procedure || procedure->compile(interp, outer(global)) != TCL_OK) return false;
    const ByteCode* code = procedure->code();
    return code && code->nsPtr == global && code->compileEpoch == state.compileEpoch &&
           code->nsEpoch == global->resolverEpoch && code->refCount == 1 &&
           code->procPtr == procedure->proc();
}

bool mayImitate(const Release& running) {
    const char* setting = std::getenv("CLOAK_PLAIN");
    std::string_view plain = setting ? setting : "";
    if (!running.isTheOneBuiltFor() || (!plain.empty() && plain != "0")) return false;
    return plain == "0" ||
           std::count(std::begin(testedReleases), std::end(testedReleases), TCL_PATCH_LEVEL) > 0;
}

} // namespace

Status connectToHost(Tcl_Interp* interp) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0)) return TCL_ERROR;
    return guarded(interp, [&] {
        Release running;
        if (checkRelease(interp, running) != TCL_OK) return TCL_ERROR;
        if (!hasExpectedLayout(interp)) {
            return fail(interp, {"CLOAK", "HOST", "LAYOUT"},
                        {"this Tcl does not match the private headers that cloak was built with: rebuild "
                         "cloak for it"});
        }
        static std::once_flag settled;
        std::call_once(settled,
                       [&] { fast::isSwitchedOn = mayImitate(running) && fast::probesAgree(interp); });
        return succeed(interp);
    });
}

bool isTcl8() { return TCL_MAJOR_VERSION < 9; }

bool isTcl86() { return isTcl8() && TCL_MINOR_VERSION == 6; }

bool runsPlain() { return !fast::isOn(); }

} // namespace cloak::tcl
