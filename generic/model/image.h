// All that definitions have made of a class or an object, at one moment. The methods and declarations are
// shared with it, not copied, so putting an image back gives calls that are under way nothing new.
#pragma once

#include "model/class.h"

namespace cloak {

// Who has the last word where a change meets a method of the same name.
enum class Precedence : bool { Change, Present };

struct ScopeImage {
    struct Entry {
        Ref<Name> name;
        Ref<Method> method;
        Visibility visibility;
    };

    std::vector<Entry> methods;
    std::vector<Ref<Variable>> variables;
    std::vector<Ref<Name>> filters;
    Classes mixins;
};

struct Image {
    // A method that stands in front of another is passed over for that one.
    static Image of(Object& object);

    // Leaves out what an extension wants to be told the end of at once, for an image that is to be kept.
    void dropForeignMethods();
    void addForeignMethodsOf(const Image& other);

    // Leaves a class with no members, and with ROOT as its superclass.
    void blank(Class& root);

    void applyChange(const Image& before, const Image& after, const Dialect& dialect, Precedence precedence);

    // Putting several images in could form a cycle on the way, so first detach each, and then put each in.
    // The commands of a class's functions stay as they are.
    void detach(Object& object) const;
    void putInto(Object& object) const;

    Ref<Class> cls;
    ScopeImage own;
    Ref<Mapper> mapper;
    Attachments ownParts;

    // The rest is for a class.
    bool isOfClass = false;
    Home home = Home::Object;
    Classes superclasses;
    ScopeImage members;
    ScopeImage classLevel;
    Ref<Method> constructor;
    Ref<Method> destructor;
    Attachments parts;
};

} // namespace cloak
