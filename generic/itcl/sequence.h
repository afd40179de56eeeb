// The order of an object's constructors and destructors.
//
// Destructors run from the most specific class to the least. A constructor runs its init code, then the
// constructors of its bases that this has not called, last base first, and then its body. Each waits in a
// continuation of its own, so that any can yield and a hierarchy of any depth takes no C stack. Which have
// run is recorded only for an object that has more than one.
#pragma once

#include "dispatch/script_method.h"
#include "itcl/language.h"

namespace cloak::itcl {

// A constructor or a destructor. Null, with a message, if the parameters are malformed.
Ref<Method> makeSpecial(Language& language, const Declaration& declaration);

// One to run in the place of ORIGINAL. It constructs the bases first, unless that has init code to do so.
Ref<Method> makeReplacement(const Method& original, Tcl_Obj* parameters, Tcl_Obj* body);

// The line of METHOD's body, as it was written, for a line of the script that it runs.
int lineInBody(const Method& method, int line);

// The constructors, or the destructors, of a class's instances.
struct Sequence : Counted<Sequence> {
    Ref<Chain> chain;
    // For each step, the first later one that is not from a base of its class.
    std::vector<std::size_t> ends;
    // For each step, the word that stands for the command when nothing called it by name.
    List words;
};

// Null if there are none. Valid until the next script runs.
Sequence* constructorsOf(Class& cls);
bool hasDestructors(Object& object);

// Each schedules them all, and stops at the first that fails. The caller keeps OBJECT in memory. The
// constructor of OBJECT's own class gets the words of ARGS from SKIP on.
Status runConstructors(Object& object, Sequence& constructors, Args args, Size skip);
Status runDestructors(Object& object);

// The command that stands between a constructor's init code and its body.
inline constexpr const char* constructBasesName = "::itcl::internal::ConstructBases";
Status constructBases(Language& language, Tcl_Interp* interp, Args args);

} // namespace cloak::itcl
