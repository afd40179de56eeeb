// "inherit". A class may reach each of its bases by one path only.
#include "itcl/definition.h"
#include "itcl/lookups.h"

#include <tsl/robin_set.h>

namespace cloak::itcl {
namespace {

Status refuseBases(Class& cls, Texts message) {
    return fail(cls.engine.interp, {"CLOAK", "ITCL", "INHERIT", nameOf(cls)}, message);
}

// The path from BASE, which derives from SHARED, up to it.
std::string pathBetween(Class& base, const Class& shared) {
    std::string path;
    for (Class* at = &base;;) {
        path.append("->").append(simpleNameOf(*at));
        if (at == &shared) return path;
        const Edges& edges = at->superclasses();
        std::size_t next = 0;
        while (next + 1 < edges.size() && !derivesFrom(*edges[next]->to, shared)) ++next;
        at = edges[next]->to.get();
    }
}

Status refuseDiamond(Class& cls, const Classes& bases, const Class& shared) {
    std::string paths;
    for (const Ref<Class>& base : bases) {
        if (derivesFrom(*base, shared))
            paths.append("\n  ").append(simpleNameOf(cls)).append(pathBetween(*base, shared));
    }
    return refuseBases(cls, {"class \"", nameOf(cls), "\" inherits base class \"", nameOf(shared),
                             "\" more than once:", paths});
}

Status checkDistinct(Class& cls, const Classes& bases) {
    tsl::robin_set<const Class*> seen;
    for (const Ref<Class>& base : bases) {
        if (seen.insert(base.get()).second) continue;
        return refuseBases(cls, {"class \"", nameOf(cls), "\" cannot inherit base class \"", nameOf(*base),
                                 "\" more than once"});
    }
    seen.clear();
    for (const Ref<Class>& base : bases) {
        for (const Class* ancestor : heritageOf(*base)) {
            if (!seen.insert(ancestor).second) return refuseDiamond(cls, bases, *ancestor);
        }
    }
    return TCL_OK;
}

Status checkFirstInherit(Language& language, Class& cls) {
    std::string names;
    for (const auto& edge : cls.superclasses()) {
        if (!(edge->to == language.root)) names.append(simpleNameOf(*edge->to)).append(" ");
    }
    if (names.empty()) return TCL_OK;
    return refuseBases(cls, {"inheritance \"", names, "\" already defined for class \"", nameOf(cls), "\""});
}

Class* requireBase(Class& cls, Tcl_Obj* name) {
    Tcl_Interp* interp = cls.engine.interp;
    Tcl_Namespace* parent = cls.isUsable() ? cls.object.ns()->parentPtr : nullptr;
    Class* base = requireClass(cls.engine, name, parent ? parent : Tcl_GetGlobalNamespace(interp));
    if (base) return base;
    if (const Object* other = findObject(cls.engine, name);
        other && other->asClass() && !ClassRecord::of(*other->asClass())) {
        fail(interp, {"CLOAK", "DIALECT", name},
             {"cannot inherit from \"", name, "\": it is not an Itcl class"});
    } else {
        fail(interp, {"TCL", "LOOKUP", "CLASS", name},
             {"cannot inherit from \"", name, "\" (", Tcl_GetObjResult(interp), ")"});
    }
    return nullptr;
}

} // namespace

Status inherit(Language& language, Class& cls, Args names) {
    if (checkFirstInherit(language, cls) != TCL_OK) return TCL_ERROR;
    Classes bases;
    for (Tcl_Obj* name : names) {
        if (!bases.emplace_back(requireBase(cls, name))) return TCL_ERROR;
    }
    // Loading one base may have deleted another.
    for (const Ref<Class>& base : bases) {
        if (!base->isUsable() || !cls.isUsable())
            return fail(cls.engine.interp, {"CLOAK", "DELETED"}, {"can't inherit: a class has been deleted"});
        if (reaches(*base, cls))
            return refuseBases(cls, {"class \"", simpleNameOf(cls), "\" cannot inherit from itself"});
    }
    if (bases.size() > 1 && checkDistinct(cls, bases) != TCL_OK) return TCL_ERROR;
    cls.setSuperclasses(bases);
    return TCL_OK;
}

} // namespace cloak::itcl
