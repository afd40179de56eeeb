// What differs between class languages, as data and a few hooks. A front end keeps one constant Dialect and
// sets it on its classes; an object follows the dialect of its class.
#pragma once

#include "tcl/value.h"

namespace cloak {

class Attachments;
class Method;
class Name;
class Object;
struct Call;
struct Variable;

class Dialect {
public:
    struct Rules {
        // The method that handles calls which nothing else does.
        const char* unknownMethod;
        // A method of this name is asked about such calls too, just after its own class's unknownMethod.
        const char* fallbackMethod;
        // Set: a private method overrides and is overridden like any other, and the most specific method
        // alone decides who may call. Unset: a private method exists only for its own class, and each line of
        // inheritance decides for itself what it exports.
        bool mostSpecificDecides;
        // Whether any code that runs in a class's namespace counts as that class's own.
        bool namespaceIsInside;
        // Whether "Class::member" names the member even where it could name something else.
        bool qualifiedNamesComeFirst;
        // Whether a method that has destroyed its object can go on calling the object's methods.
        bool callsOutliveObject;
        // Whether a method is declared where its class is created, and can later only be given a body.
        bool bodiesNeedDeclarations;
    };

    explicit constexpr Dialect(Rules values) : rules(values) {}
    Dialect(const Dialect&) = delete;
    Dialect& operator=(const Dialect&) = delete;

    // Schedules the constructors of OBJECT, which is new, on ARGS from SKIP on. If they fail it is destroyed.
    virtual Status construct(Object& object, Args args, Size skip) const = 0;

    // Schedules OBJECT's destructors. Most objects have none, and are spared the preparations.
    virtual bool hasDestructors(Object& object) const = 0;
    virtual Status destruct(Object& object) const = 0;

    // An absolute name for VARIABLE, an instance variable, in OBJECT. Null, with a message, on failure.
    virtual Value fullNameOf(Object& object, const Variable& variable) const = 0;

    // Where bodies need declarations: whether the body that NAME has in the class whose parts are GIVEN suits
    // its declaration in DECLARED.
    virtual bool bodyFits(const Name& /*name*/, const Attachments& /*given*/,
                          const Attachments& /*declared*/) const {
        return true;
    }

    // Adds to errorInfo the line for a body that failed.
    virtual void traceError(const Call& call) const = 0;

    // Reports that ARGS do not suit the body that CALL names. TCL_CONTINUE asks for Tcl's own message.
    virtual Status refuseArguments(const Call& call, Args args) const = 0;

    // Reports that the command which stands for METHOD, invoked as ARGS, is out of the caller's reach, or
    // that it needs an object and the caller has none.
    virtual Status refuseAccess(const Method& method, Args args) const = 0;
    virtual Status refuseWithoutObject(const Method& method, Args args) const = 0;

    const Rules rules;

protected:
    ~Dialect() = default;
};

} // namespace cloak
