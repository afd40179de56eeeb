// All that a class's definition has made of it, at one moment. The methods and declarations are shared with
// the class, not copied, so putting an image back gives calls that are under way nothing new.
#pragma once

#include "model/class.h"

namespace cloak {

class ClassImage {
public:
    explicit ClassImage(Class& cls);

    Class& subject() const { return *class_; }
    const std::vector<Ref<Variable>>& variables() const { return members_.variables; }

    // Leaves the class with no members, and with ROOT as its superclass. Its commands stay.
    void blank(Class& root) const;

    // Putting several images back could form a cycle on the way, so first detach each, and then restore each.
    void detach() const;
    void restore() const;

private:
    struct ScopeImage {
        struct Entry {
            Ref<Name> name;
            Ref<Method> method;
            Visibility visibility;
        };

        explicit ScopeImage(const Scope* scope = nullptr);
        void restore(Scope* scope) const;

        std::vector<Entry> methods;
        std::vector<Ref<Variable>> variables;
        std::vector<Ref<Name>> filters;
        Classes mixins;
    };

    Ref<Class> class_;
    Ref<Class> metaclass_;
    Home home_;
    Classes superclasses_;
    ScopeImage members_;
    ScopeImage classLevel_;
    ScopeImage own_;
    Ref<Method> constructor_;
    Ref<Method> destructor_;
    Attachments parts_;
    Attachments ownParts_;
};

} // namespace cloak
