// A set of members: those that a class gives its instances, those that it gives itself and its subclasses, or
// one object's own. Every change goes through here, so that what was cached from a scope is dropped at once.
// A change can free a method, which can run an extension's code, so each is complete before anything is
// freed.
#pragma once

#include "model/intrusive_list.h"
#include "model/method.h"
#include "model/variable.h"

#include <memory>
#include <vector>

namespace cloak {

class Class;
class Object;

// One use of a class as a superclass or a mixin. It sits in a list of the class that is used.
struct Edge : Link {
    Edge(Scope& user, Class& used);
    ~Edge();

    Scope& from;
    const Ref<Class> to;
};
using Edges = std::vector<std::unique_ptr<Edge>>;
using Classes = std::vector<Ref<Class>>;

Classes targetsOf(const Edges& edges);

class Scope {
public:
    enum class Level : std::uint8_t { Instances, Class, Own };

    Scope(Object& owner, Level level);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

    // A scope lives as long as its owner's memory.
    void retain();
    void release();

    Object& owner() const { return owner_; }
    Level level() const { return level_; }
    Engine& engine() const;

    // The class that declares these members; for an object's own, the object's class.
    Class& family() const;

    Method* method(const Name& name) const;
    // In the order of their definition, with the entries that only set a visibility.
    std::vector<Method*> methods() const;
    void define(const Ref<Name>& name, const Ref<Method>& method, Visibility visibility,
                Method::Role role = Method::Role::Ordinary);
    // Also works for a name that is only inherited.
    void setVisibility(const Ref<Name>& name, Visibility visibility);
    // Puts METHOD, which has been declared here before or takes over the declaration, under its name without
    // replacing anything in the eyes of calls that are under way.
    void reinstate(const Ref<Method>& method, const Ref<Name>& name, Visibility visibility);
    void remove(const Name& name);
    void rename(const Name& from, const Ref<Name>& to);

    // Where one name is declared at several visibilities, the narrowest counts.
    Variable* variable(const Name& name) const;
    const std::vector<Ref<Variable>>& variables() const { return variables_; }
    void declare(Ref<Variable> variable);
    void setVariables(std::vector<Ref<Variable>> variables);
    // Rises whenever the variables that this scope's code sees may have changed without a class changing.
    std::uint64_t variableVersion() const { return variableVersion_; }
    void touchVariables() { ++variableVersion_; }

    const std::vector<Ref<Name>>& filters() const { return filters_; }
    void setFilters(std::vector<Ref<Name>> filters);

    const Edges& mixins() const { return mixins_; }
    // The caller has checked that no class is dying and that no cycle forms.
    void setMixins(const Classes& mixins);

    // The Tcl command that stands for a method of this scope, if it has one; see dispatch/member_command.h.
    Tcl_Command command(const Name& name) const;
    void setCommand(Name& name, Tcl_Command command);
    std::vector<Ref<Name>> commandNames() const;

    // Has values forget which commands they meant wherever code that inherits from this scope can run.
    void forgetCommandLookups();

    void clear();

    // Drops what has been cached from this scope. The functions above call it themselves.
    void changed();

    // For a walk of the graph: whether this is the first time that walk WALK has come here for reason BIT.
    bool firstVisit(std::uint64_t walk, unsigned bit);

private:
    void index(Variable& variable);
    Ref<Method> take(const Name& name);

    Object& owner_;
    const Level level_;
    std::uint16_t visits_ = 0;
    std::uint64_t walk_ = 0;
    std::uint64_t variableVersion_ = 0;
    NameMap<Ref<Method>> methods_;
    std::vector<Ref<Variable>> variables_;
    NameMap<Variable*> variableIndex_;
    std::vector<Ref<Name>> filters_;
    Edges mixins_;
    NameMap<Tcl_Command> commands_;
};

} // namespace cloak
