// Packages whose C code calls Tcl's own TclOO can work only on its classes, so the known ones are loaded with
// those in place. A library keeps its pointer to TclOO's functions for the whole process, so it is never
// given a table of ours: another interpreter would pass it native objects, or this one's would reach Tcl.
#include "oo/native/handoff.h"
#include "oo/native/twins.h"
#include "tcl/interp.h"

#include <algorithm>

namespace cloak::oo {
namespace {

constexpr const char* itclPatterns[] = {"Itcl", "itcl", "Itk", "itk"};
constexpr const char* tdbcPatterns[] = {"tdbc", "tdbc::*"};
constexpr const char* askedCommand = "::cloak::TclOOWanted";

// A library that asked for TclOO's functions as it was loaded.
struct Asker {
    Value file;
    // Whether it came with a package that was required, with success, on the way.
    bool isIndirect = false;
};

struct Packages final : Attachment {
    // How TclOO was provided under one name, while that is withdrawn.
    struct Provision {
        const char* name;
        Value version;
        List offers;
    };

    std::vector<Value> patterns;
    std::vector<Provision> withdrawn;
    bool wasAsked = false;
    // Set while this file itself calls "package".
    bool isAdjusting = false;
    unsigned requirements = 0;
    // Its file is null if there is none.
    Asker asker;
};

Packages& packagesOf(Language& language) { return language.engine.attachments.ensure<Packages>(); }

std::vector<Value> patternsOf(Language& language) {
    std::vector<Value> all;
    SavedResult saved(language.engine.interp);
    if (!Tcl_PkgPresent(language.engine.interp, "cloak::itcl", nullptr, 0)) {
        for (const char* pattern : itclPatterns) all.emplace_back(pattern);
    }
    for (const char* pattern : tdbcPatterns) all.emplace_back(pattern);
    for (const Value& pattern : packagesOf(language).patterns) all.push_back(pattern);
    return all;
}

bool isNativePackage(Language& language, Tcl_Obj* name) {
    std::vector<Value> patterns = patternsOf(language);
    return std::any_of(patterns.begin(), patterns.end(), [&](const Value& pattern) {
        return Tcl_StringMatch(textOf(name).data(), pattern.chars());
    });
}

// C code requires packages without the command, so their libraries are known too: "Tdbcodbc" is tdbc::odbc's.
bool isNativeLibrary(Language& language, std::string_view file, std::string_view prefix) {
    if (prefix.empty()) {
        prefix = file.substr(file.find_last_of("/\\") + 1);
        for (std::string_view lead : {"lib", "tcl9"}) {
            if (prefix.substr(0, lead.size()) == lead) prefix.remove_prefix(lead.size());
        }
        prefix = prefix.substr(0, prefix.find_first_of("0123456789.-"));
    }
    std::vector<Value> patterns = patternsOf(language);
    return std::any_of(patterns.begin(), patterns.end(), [&](const Value& pattern) {
        std::string squeezed(pattern.text());
        squeezed.erase(std::remove(squeezed.begin(), squeezed.end(), ':'), squeezed.end());
        return Tcl_StringCaseMatch(std::string(prefix).c_str(), squeezed.c_str(), TCL_MATCH_NOCASE);
    });
}

Status loadNatively(Language& language, const tcl::Wrapped& original) {
    Status status = runNatively(language, original);
    if (status == TCL_OK && !Tcl_InterpDeleted(language.engine.interp)) shareRoots(language);
    return status;
}

Value callPackage(Language& language, Texts words) {
    Tcl_Interp* interp = language.engine.interp;
    List command{Value("::package")};
    for (Text word : words) command.add(word);
    bool outer = std::exchange(packagesOf(language).isAdjusting, true);
    Status status = tcl::evalNow(interp, command);
    packagesOf(language).isAdjusting = outer;
    return status == TCL_OK ? Value(Tcl_GetObjResult(interp)) : Value("");
}

// Tcl tells nobody when C code requires a package that is there. So TclOO is made to look absent, with a
// script that notes the request and puts it back.
void withdrawTclOO(Language& language) {
    SavedResult saved(language.engine.interp);
    for (const char* name : namesOfTclOO) {
        Packages::Provision provision{name, callPackage(language, {"provide", name}), {}};
        std::optional<List> versions = parseList(nullptr, callPackage(language, {"versions", name}));
        if (provision.version.text().empty() || !versions) continue;
        for (Tcl_Obj* version : versions->items())
            provision.offers.add(version).add(callPackage(language, {"ifneeded", name, version}));
        callPackage(language, {"forget", name});
        callPackage(language, {"ifneeded", name, provision.version, askedCommand});
        packagesOf(language).withdrawn.push_back(std::move(provision));
    }
}

// Returns whether it had been withdrawn.
bool restoreTclOO(Language& language) {
    Tcl_Interp* interp = language.engine.interp;
    std::vector<Packages::Provision> withdrawn = std::exchange(packagesOf(language).withdrawn, {});
    if (withdrawn.empty()) return false;
    SavedResult saved(interp);
    for (const Packages::Provision& provision : withdrawn) {
        callPackage(language, {"ifneeded", provision.name, provision.version, ""});
        Args offers = provision.offers.items();
        for (Size i = 0; i < offers.size(); i += 2)
            callPackage(language, {"ifneeded", provision.name, offers[i], offers[i + 1]});
        language.nativeClasses->provideAs(interp, provision.name, provision.version.chars());
    }
    return true;
}

Status tclOOWanted(Language& language, Tcl_Interp*, Args) {
    if (restoreTclOO(language)) packagesOf(language).wasAsked = true;
    return TCL_OK;
}

Status failWithCure(Tcl_Interp* interp, Tcl_Obj* library, Texts cure) {
    Value message = Tcl_GetObjResult(interp);
    Tcl_ResetResult(interp);
    return fail(interp, {"CLOAK", "NATIVE", library},
                {message, "\nthe library \"", library,
                 "\" calls Tcl's own TclOO, which cloak::oo has replaced: ", join(cure)});
}

// WORDS are the file and perhaps the prefix. INTERP asked, and need not be the language's.
Status loadLibrary(Language& language, Tcl_Interp* interp, Args words, const tcl::Wrapped& original) {
    Packages& packages = packagesOf(language);
    bool wasWatching = restoreTclOO(language);
    bool outerAsked = std::exchange(packages.wasAsked, false);
    bool isNative = isNativeLibrary(language, textOf(words[0]), words.size() > 1 ? textOf(words[1]) : "");
    if (!isNative) withdrawTclOO(language);
    Status status = isNative ? loadNatively(language, original) : original();
    restoreTclOO(language);
    bool asked = std::exchange(packages.wasAsked, outerAsked);
    if (wasWatching) withdrawTclOO(language);
    if (!asked) return status;

    Value library = textOf(words[0]).empty() ? words.back() : words[0];
    bool isRequired = packages.requirements > 0 && interp == language.engine.interp;
    if (isRequired) packages.asker = {library};
    if (status != TCL_ERROR || isRequired) return status;
    List load{Value("load")};
    return failWithCure(interp, library,
                        {"load it with ", List{Value("cloak::native"), load.add(words)}.value()});
}

Status runLoad(Tcl_Interp* interp, Args args, const tcl::Wrapped& original) {
    Args words = args.from(1);
    while (words.size() > 1 && textOf(words[0]).substr(0, 1) == "-") words = words.from(1);
    tcl::HeldInterp target(words.size() == 3 ? tcl::childNamed(interp, words[2]) : interp);
    Engine* engine = target.get() && !words.empty() ? Engine::of(target.get()) : nullptr;
    Language* language = engine ? &Language::of(*engine) : nullptr;
    if (!language || !language->hasTakenOver || language->nativeDepth > 0) return original();
    return loadLibrary(*language, interp, words.first(std::min<Size>(words.size(), 2)), original);
}

// Only Tcl's own TclOO would say this of an object that exists.
bool isMissingObject(Language& language) {
    Value code = errorCodeOf(language.engine.interp);
    std::optional<List> parts = parseList(nullptr, code);
    return parts && parts->items().size() == 4 && textOf(parts->items()[2]) == "OBJECT" &&
           findObject(language.engine, parts->items().back());
}

Status requirePackage(Language& language, Tcl_Interp* interp, Tcl_Obj* name, const tcl::Wrapped& original) {
    if (isNativePackage(language, name)) return loadNatively(language, original);
    Packages& packages = packagesOf(language);
    ++packages.requirements;
    tcl::thenRun(interp, [&language, interp, name = Value(name),
                          outer = std::exchange(packages.asker, {})](Status status) {
        Packages& now = packagesOf(language);
        Asker asker = std::exchange(now.asker, outer);
        --now.requirements;
        // The package that required this one may yet fail because of the library, so it is told of it.
        bool isNested = now.requirements > 0;
        if (isNested && status == TCL_OK && asker.file && !outer.file) now.asker = {asker.file, true};
        if (status != TCL_ERROR || !asker.file || (asker.isIndirect && !isMissingObject(language)))
            return status;
        return failWithCure(interp, asker.file,
                            {"before the package is first required, call ",
                             List{Value("cloak::nativepackages"), name}.value()});
    });
    return original();
}

Status runPackage(Tcl_Interp* interp, Args args, const tcl::Wrapped& original) {
    Engine* engine = Tcl_InterpDeleted(interp) ? nullptr : Engine::of(interp);
    if (!engine) return original();
    Language& language = Language::of(*engine);
    Packages& packages = packagesOf(language);
    if (packages.isAdjusting || args.size() < 3) return original();
    Tcl_Obj* name = args[args.size() > 3 && textOf(args[2]) == "-exact" ? 3 : 2];
    // A script needs no functions, and may ask in any way.
    if (std::count(std::begin(namesOfTclOO), std::end(namesOfTclOO), textOf(name)) > 0 &&
        restoreTclOO(language)) {
        Status status = tcl::runNow(interp, original);
        withdrawTclOO(language);
        return status;
    }
    if (textOf(args[1]).substr(0, 1) != "r" || language.nativeDepth > 0) return original();
    bool isPresent = Tcl_PkgPresent(interp, textOf(name).data(), nullptr, 0) != nullptr;
    Tcl_ResetResult(interp);
    return isPresent ? original() : requirePackage(language, interp, name, original);
}

Status nativePackagesCommand(Language& language, Tcl_Interp* interp, Args args) {
    std::vector<Value>& patterns = packagesOf(language).patterns;
    for (Tcl_Obj* added : args.from(1)) {
        auto isSame = [&](const Value& pattern) { return pattern.text() == textOf(added); };
        if (std::none_of(patterns.begin(), patterns.end(), isSame)) patterns.emplace_back(added);
    }
    List all;
    for (const Value& pattern : patternsOf(language)) all.add(pattern);
    return succeed(interp, all);
}

constexpr CommandSpec nativePackagesWord{
    "nativepackages", {0, any, ""}, nativePackagesCommand, Handoff::Never};
constexpr CommandSpec askedWord{"TclOOWanted", {0, 0, ""}, tclOOWanted, Handoff::Never};

} // namespace

void installNativePackages(Language& language) { language.create(nativePackagesWord, "::cloak"); }

void watchPackages(Language& language) {
    language.create(askedWord, "::cloak");
    tcl::wrapCommand(language.engine.interp, "::load", runLoad);
    tcl::wrapCommand(language.engine.interp, "::package", runPackage);
}

} // namespace cloak::oo
