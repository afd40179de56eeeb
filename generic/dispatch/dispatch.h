// From an object and a method's name to a running call. The common case is a name cached in the word, one
// probe of the class's table, and the first step of the chain found there. Everything else takes the long
// way.
#pragma once

#include "dispatch/invoke.h"
#include "dispatch/shape.h"

namespace cloak {

// Schedules the call whose words are ARGS: any first word, the method's name, and its arguments. The caller
// keeps ARGS alive until it has finished.
Status dispatch(Object& object, Route route, Args args);

// The same, with the access of CALLER in place of that of the code now running.
Status dispatchAs(const Scope* caller, Object& object, Route route, Args args);

// Runs a call from inside OBJECT, with no class's access, and returns when it has finished.
Status callNow(Object& object, Args words);
inline Status callNow(Object& object, const List& words) { return callNow(object, words.items()); }

// The procedure of an object's command.
Status objectCommand(Object& object, Tcl_Interp* interp, Args args);

// Schedules CHAIN, one of SHAPE's, from its step FIRST, behind OBJECT's filters if they apply.
Status startChain(Object& object, const Shape& shape, Chain& chain, const Step* first, Args args, Size skip,
                  Route route = Route::Inside);

// A method that a dialect puts on the chain for unknown names. A dialect whose qualified names do not come
// first tries them only when these are all there is.
class LastResort : public Method {};

} // namespace cloak
