// itcl::delete. Unlike the loss of a command or a namespace, it gives way to a destructor that fails.
#include "itcl/ensemble.h"
#include "itcl/lookups.h"
#include "itcl/sequence.h"

#include <algorithm>

namespace cloak::itcl {
namespace {

Status finishDeletion(Tcl_Interp* interp, Status status, Object* held) {
    Ref<Object> object = held;
    held->release();
    if (status == TCL_OK) return scheduleDestruction(*object, status);
    if (tcl::isAbandoned(interp)) {
        // No one is left to try again, and a destructor must not start twice unasked.
        destroy(*object);
    } else if (object->isAlive()) {
        object->isDestructed = false;
    }
    return status;
}

Status deleteEachObject(Engine& engine, Args names) {
    Tcl_Interp* interp = engine.interp;
    while (!names.empty()) {
        Object* object = nullptr;
        if (findInstance(engine, names[0], object) != TCL_OK) return TCL_ERROR;
        if (!object)
            return fail(interp, {"TCL", "LOOKUP", "OBJECT", names[0]},
                        {"object \"", names[0], "\" not found"});
        names = names.from(1);
        if (!object->isDestructed && !object->extras() && !hasDestructors(*object)) {
            object->isDestructed = true;
            destroy(*object);
            continue;
        }
        if (!names.empty()) {
            tcl::thenRun(interp, [&engine, names](Status status) {
                return status == TCL_OK ? deleteEachObject(engine, names) : status;
            });
        }
        return scheduleDeletion(*object);
    }
    return TCL_OK;
}

Status deleteObjects(Language& language, Tcl_Interp*, Args args) {
    return deleteEachObject(language.engine, args.from(1));
}

// A class goes after its subclasses and its instances.
class ClassDeletion {
public:
    explicit ClassDeletion(Class& cls) : name_(nameOf(cls)) {
        std::vector<Class*> pending{&cls};
        std::uint64_t walk = cls.engine.nextStamp();
        while (!pending.empty()) {
            Class* next = pending.back();
            pending.pop_back();
            if (!next->members.firstVisit(walk, 0)) continue;
            doomed_.emplace_back(next->object);
            auto first = static_cast<std::ptrdiff_t>(doomed_.size());
            for (Object& instance : next->instances) doomed_.emplace_back(instance);
            std::reverse(doomed_.begin() + first, doomed_.end());
            for (Edge& edge : next->subclasses) pending.push_back(&edge.from.family());
        }
    }

    static Status resume(Tcl_Interp* interp, Status status, ClassDeletion* self) {
        std::unique_ptr<ClassDeletion> deletion(self);
        if (status == TCL_ERROR) addErrorInfo(interp, {"\n    (while deleting class \"", self->name_, "\")"});
        while (status == TCL_OK && !self->doomed_.empty()) {
            Ref<Object> next = std::move(self->doomed_.back());
            self->doomed_.pop_back();
            if (!next->isAlive()) continue;
            if (isInstance(*next) && !next->isDestructed && hasDestructors(*next)) {
                tcl::then<resume>(interp, deletion.release());
                return scheduleDeletion(*next);
            }
            destroy(*next);
        }
        return status;
    }

private:
    Value name_;
    // The last goes first.
    std::vector<Ref<Object>> doomed_;
};

Status deleteClasses(Language& language, Tcl_Interp* interp, Args args) {
    Classes classes;
    for (Tcl_Obj* name : args.from(1)) {
        Class* cls = requireClass(language.engine, name);
        if (!cls) return TCL_ERROR;
        classes.emplace_back(cls);
    }
    for (auto cls = classes.rbegin(); cls != classes.rend(); ++cls) {
        tcl::thenRun(interp, [interp, doomed = *cls](Status status) {
            if (status != TCL_OK || !doomed->isUsable()) return status;
            return ClassDeletion::resume(interp, status, new ClassDeletion(*doomed));
        });
    }
    return TCL_OK;
}

Status deleteEnsembles(Language& language, Tcl_Interp* interp, Args args) {
    for (Tcl_Obj* name : args.from(1)) {
        Tcl_Command command = Tcl_FindCommand(interp, textOf(name).data(), nullptr, 0);
        if (!command || !isEnsemble(language, command))
            return fail(interp, {"TCL", "LOOKUP", "ENSEMBLE", name}, {"no such ensemble \"", name, "\""});
        Tcl_DeleteCommandFromToken(interp, command);
    }
    return succeed(interp);
}

} // namespace

Status scheduleDeletion(Object& object) {
    if (object.isDestructed) {
        return fail(object.interp(), {"CLOAK", "ITCL", "DESTRUCTING"},
                    {"can't delete an object while it is being destructed"});
    }
    object.isDestructed = true;
    object.retain();
    tcl::then<finishDeletion>(object.interp(), &object);
    return runDestructors(object);
}

void installDeletion(Language& language) {
    createEnsemble(language, "::itcl::delete",
                   {{"class", "name ?name...?", tcl::procsOf<deleteClasses>()},
                    {"ensemble", "name ?name...?", tcl::procsOf<deleteEnsembles>()},
                    {"object", "name ?name...?", tcl::procsOf<deleteObjects>()}});
}

} // namespace cloak::itcl
