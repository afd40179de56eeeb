// A class: the part of an object that gives members to others.
//
// Whatever is cached about a class depends on its ancestors, so building a cache marks them "observed". A
// change drops caches only along observed classes. Defining a class that nothing has used yet therefore costs
// the same however many others there are, and disturbs none of them.
#pragma once

#include "model/dialect.h"
#include "model/object.h"

namespace cloak {

class Class : public Link {
public:
    Class(Engine& owner, Object& self);
    Class(const Class&) = delete;
    Class& operator=(const Class&) = delete;
    ~Class();

    void retain() { object.retain(); }
    void release() { object.release(); }

    // Whether it can still take instances, subclasses and members.
    bool isUsable() const { return object.isAlive() && object.asClass() && !isDissolving; }

    const Edges& superclasses() const { return superclasses_; }
    // The caller has checked that every class is usable and that no cycle forms.
    void setSuperclasses(const Classes& superclasses);

    // Whether its instances are classes.
    bool isMetaclass() const { return isMetaclass_; }
    void updateMetaclassFlags();

    // Members of the class itself, which subclasses inherit. Null until there are some.
    Scope* classLevel() const { return classLevel_.get(); }
    Scope& ensureClassLevel();

    // ROLE is Constructor or Destructor. A null METHOD removes it.
    Method* special(Method::Role role) const;
    void setSpecial(Method::Role role, Ref<Method> method);

    // The same for one that has been declared here before.
    void reinstateSpecial(Method::Role role, Ref<Method> method);

    // For a new instance.
    Layout& layout() { return layoutIsCurrent_ ? *layout_ : rebuildLayout(); }

    // Itself, and each class that has its members by inheriting or mixing, once.
    std::vector<Class*> withDependents();

    void observe();
    void changed();

    // Drops every member and every ancestor.
    void dissolve();

    Engine& engine;
    Object& object;
    std::unique_ptr<Cache> cache;
    const Dialect* dialect;
    // Where its methods run. An instance of a class whose home is Class is born without a namespace.
    Home home = Home::Object;
    bool isDissolving = false;
    Scope members;
    // The name of the namespace in which the class was created.
    Value birthplace;
    Attachments attachments;

    // All in the order of their arrival.
    IntrusiveList<Object> instances;
    IntrusiveList<Edge> subclasses;
    IntrusiveList<Edge> classesMixing;
    IntrusiveList<Edge> objectsMixing;

private:
    Layout& rebuildLayout();

    bool isMetaclass_ = false;
    bool isObserved_ = false;
    bool layoutIsCurrent_ = false;
    Ref<Layout> layout_;
    Edges superclasses_;
    std::unique_ptr<Scope> classLevel_;
    Ref<Method> constructor_;
    Ref<Method> destructor_;
};

} // namespace cloak
