// itcl::find and itcl::is.
#include "itcl/ensemble.h"
#include "itcl/lookups.h"

#include <tsl/robin_set.h>

namespace cloak::itcl {
namespace {

// Every namespace, starting with the current one and its children.
std::vector<Tcl_Namespace*> namespacesToSearch(Tcl_Interp* interp) {
    Tcl_Namespace* current = Tcl_GetCurrentNamespace(interp);
    std::vector<Tcl_Namespace*> all;
    std::vector<Tcl_Namespace*> pending{Tcl_GetGlobalNamespace(interp), current};
    while (!pending.empty()) {
        Tcl_Namespace* ns = pending.back();
        pending.pop_back();
        if (ns == current && !all.empty()) continue;
        all.push_back(ns);
        for (Tcl_Namespace* child : tcl::childrenOf(ns)) pending.push_back(child);
    }
    return all;
}

// The result is the name of each object that is WANTED and matches PATTERN, which may be null.
template <class Wanted>
Status listMatching(Engine& engine, Tcl_Obj* pattern, Wanted wanted) {
    Tcl_Interp* interp = engine.interp;
    Tcl_Namespace* shortIn =
        pattern && isQualified(textOf(pattern)) ? nullptr : Tcl_GetCurrentNamespace(interp);
    tsl::robin_set<std::uint64_t> seen;
    List names;
    for (Tcl_Namespace* ns : namespacesToSearch(interp)) {
        for (Tcl_Command command : tcl::commandsIn(ns)) {
            Object* object = objectOf(engine, command);
            if (!object || !wanted(*object) || !seen.insert(object->id()).second) continue;
            bool isShort = ns == shortIn && command == object->command();
            Value name = isShort ? Value(Tcl_GetCommandName(interp, command)) : tcl::fullNameOf(command);
            if (!pattern || Tcl_StringMatch(name.chars(), textOf(pattern).data())) names.add(name);
        }
    }
    return succeed(interp, names);
}

Status findClasses(Language& language, Tcl_Interp* interp, Args args) {
    if (args.size() > 2) return failUsage(interp, args, 1, "?pattern?");
    return listMatching(language.engine, args.size() == 2 ? args[1] : nullptr, [](Object& object) {
        return object.asClass() && ClassRecord::of(*object.asClass());
    });
}

constexpr const char* findObjectsUsage = "?-class className? ?-isa className? ?pattern?";

Status findObjects(Language& language, Tcl_Interp* interp, Args args) {
    Tcl_Obj* pattern = nullptr;
    Ref<Class> exact;
    Ref<Class> base;
    for (Size i = 1; i < args.size(); ++i) {
        std::string_view word = textOf(args[i]);
        bool isLast = i + 1 == args.size();
        if (!isLast && (word == "-class" || word == "-isa")) {
            Ref<Class>& chosen = word == "-class" ? exact : base;
            chosen = requireClass(language.engine, args[++i]);
            if (!chosen) return TCL_ERROR;
        } else if (!pattern && (isLast || word.substr(0, 1) != "-")) {
            pattern = args[i];
        } else {
            return failUsage(interp, args, 1, findObjectsUsage);
        }
    }
    return listMatching(language.engine, pattern, [&](Object& object) {
        return isInstance(object) && (!exact || &object.cls() == exact.get()) &&
               (!base || derivesFrom(object.cls(), *base));
    });
}

Status isClass(Language& language, Tcl_Interp* interp, Args args) {
    if (args.size() != 2) return failUsage(interp, args, 1, "commandname");
    std::optional<ScopedName> scoped = decodeScoped(interp, args[1]);
    if (!scoped) return TCL_ERROR;
    return succeed(interp, Value::boolean(findClass(language.engine, scoped->name, scoped->ns) != nullptr));
}

Status isObject(Language& language, Tcl_Interp* interp, Args args) {
    bool hasClass = args.size() == 4 && textOf(args[1]) == "-class";
    if (args.size() != 2 && !hasClass) return failUsage(interp, args, 1, "?-class classname? commandname");
    Class* cls = hasClass ? requireClass(language.engine, args[2]) : nullptr;
    Object* object = nullptr;
    if ((hasClass && !cls) || findInstance(language.engine, args.back(), object) != TCL_OK) return TCL_ERROR;
    return succeed(interp, Value::boolean(object && (!cls || derivesFrom(object->cls(), *cls))));
}

} // namespace

void installFinding(Language& language) {
    createEnsemble(language, "::itcl::find",
                   {{"classes", "?pattern?", tcl::procsOf<findClasses>()},
                    {"objects", findObjectsUsage, tcl::procsOf<findObjects>()}});
    createEnsemble(language, "::itcl::is",
                   {{"class", "name", tcl::procsOf<isClass>()},
                    {"object", "?-class classname? name", tcl::procsOf<isObject>()}});
}

} // namespace cloak::itcl
