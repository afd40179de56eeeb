// What the whole interpreter says about a body: the meanings of its commands, and what any code may add to
// classes when it runs. It holds bare pointers, so no script may run while it lives.
#pragma once

#include "dispatch/script_method.h"
#include "features/check/reader.h"

#include <unordered_map>

namespace cloak::check {

// The methods of CLS of every kind, with those of the class itself and its configuration code.
std::vector<const Method*> methodsOf(Class& cls);

// Null unless METHOD has a text to read.
const ScriptMethod* readable(const Method& method);

bool isItcl(const Scope& scope);

// The member whose command NAME, bare or qualified, is to the code of FROM, whether or not in reach; or null.
const Method* memberCalled(Scope& from, std::string_view name);

class Program {
public:
    // AUTOLOADED is the list of the commands that could be loaded.
    Program(Engine& owner, Args autoloaded);

    const Facts& factsOf(const ScriptMethod& method);

    // Whether NAME is a command, or could be loaded as one, for the code of FROM.
    bool hasCommand(Scope& from, std::string_view name) const;

    // The methods of that name in all classes.
    const std::vector<const Method*>& methodsCalled(std::string_view name) const;

    // What bodies and procedures add to objects other than their own.
    const Additions& additions();

    // The bodies of the procedures in NS itself.
    std::vector<std::string_view> proceduresIn(Tcl_Namespace* ns);

    Engine& engine;

private:
    class View;

    Meaning meaningOf(Scope* from, Tcl_Namespace* ns, std::string_view name);
    Meaning::Kind kindOfMethods(std::string_view name);

    List autoloaded_;
    NameSet loadable_;
    std::vector<Value> kept_;
    std::unordered_map<std::string_view, std::vector<const Method*>> methods_;
    std::unordered_map<std::string_view, Meaning::Kind> methodKinds_;
    std::unordered_map<Tcl_Command, Meaning::Kind> commandKinds_;
    std::unordered_map<const Method*, Facts> facts_;
    std::optional<Additions> additions_;
};

} // namespace cloak::check
