// A method, whatever implements it. It keeps its declarer in memory, and running calls keep it, so a class
// can be redefined or destroyed under them.
#pragma once

#include "model/name.h"
#include "model/visibility.h"
#include "tcl/command.h"

namespace cloak {

class Engine;
struct Call;

class Method : public Counted<Method> {
public:
    enum class Role : std::uint8_t { Ordinary, Constructor, Destructor, ClassProc };

    virtual ~Method();

    // Schedules the method. The first CALL.skip of ARGS are not its arguments. CALL lasts only until this
    // returns: see persist() in dispatch/invoke.h.
    virtual Status invoke(const Call& call, Args args) = 0;

    virtual std::string_view typeName() const = 0;

    // An undeclared copy; null, with a message, on failure. May run scripts.
    virtual Ref<Method> clone(Tcl_Interp* interp) const = 0;

    // False for an entry that only exports or unexports what is inherited.
    virtual bool isImplemented() const { return true; }

    // Whether it is there to stand in the way of those behind it, so that no name may skip it.
    virtual bool isGuard() const { return false; }

    // Whether an extension made it, and is told when it is freed.
    virtual bool isForeign() const { return false; }

    // Itself, unless it is only there for a while in front of another.
    virtual const Method& standsFor() const { return *this; }

    // Ties the method to SCOPE for good. Scope::define does this for a method that goes into a table.
    void declareIn(Scope& scope, Ref<Name> name, Visibility visibility, Role role);

    // Null for a constructor, a destructor, and a class procedure that runs once.
    Name* name() const { return name_.get(); }
    Scope& declarer() const { return *declarer_; }
    Visibility visibility() const { return visibility_; }
    Role role() const { return role_; }
    Engine& engine() const;

    // The scope whose access the method's body has, and whose members it counts among.
    Scope& accessScope() const;

    // Whether another method has since been defined under its name.
    bool isReplaced() const { return isReplaced_; }

    // Among the methods of one scope, rises in the order in which their names were first defined.
    std::uint64_t sequence() const { return sequence_; }

protected:
    Method();

    // Called once the method has its declarer.
    virtual void declared() {}

private:
    friend class Scope;

    Visibility visibility_ = Visibility::Public;
    Role role_ = Role::Ordinary;
    bool isReplaced_ = false;
    Ref<Name> name_;
    Ref<Scope> declarer_;
    std::uint64_t sequence_ = 0;
};

} // namespace cloak
