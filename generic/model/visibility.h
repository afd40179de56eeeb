// Who may reach a member. One rule serves methods, variables, commons and class procedures in every dialect.
#pragma once

#include <cstdint>

namespace cloak {

class Scope;

// From widest to narrowest. An unexported method is reached only from inside its object. An unexported
// variable is shared by all of an object's classes that declare it, and is not inherited by bare name. A
// reserved method is an unexported one that the code of its own class can call from outside too.
enum class Visibility : std::uint8_t { Public, Unexported, Reserved, Protected, Private };

// Whether code declared in CALLER, which is null for code outside any class, may reach a member of DECLARER.
bool mayReach(const Scope* caller, const Scope& declarer, Visibility visibility);

} // namespace cloak
