// What the whole interpreter says about a body: the meanings of its commands, and what any code may add to
// classes when it runs. It holds bare pointers, so no script may run while it lives.
#pragma once

#include "dispatch/script_method.h"
#include "features/check/gaps.h"
#include "features/check/mentions.h"
#include "features/check/reader.h"

#include <deque>
#include <map>

namespace cloak::check {

// The methods of CLS of every kind, with those of the class itself and its configuration code.
std::vector<const Method*> methodsOf(Class& cls);

// Null unless METHOD has a text to read.
const ScriptMethod* readable(const Method& method);

bool isItcl(const Scope& scope);

// The member whose command NAME, bare or qualified, is to the code of FROM, whether or not in reach; or null.
const Method* memberCalled(Scope& from, std::string_view name);

// A procedure that is no member of a class.
struct Proc {
    Tcl_Command command;
    Tcl_Namespace* ns;
    Value parameters;
    Value body;
};

// Where the commands of FROM's code are looked up, but for those that one object may have.
Tcl_Namespace* homeOf(Scope& from);

// Whether the namespace HOME is one of the class languages', or within one.
bool isOfLanguage(std::string_view home);

class Program {
public:
    // AUTOLOADED is the list of the commands that could be loaded.
    Program(Engine& owner, Args autoloaded, const Gaps& missing);

    const Facts& factsOf(const ScriptMethod& method);
    const Facts& factsOf(const Proc& proc);

    const std::deque<Proc>& procs() const { return procs_; }

    // Whether NAME is a command, or could be loaded as one, for code in NS.
    bool hasCommand(Tcl_Namespace* ns, std::string_view name) const;
    // Whether any namespace has a command whose name ends as NAME does.
    bool hasCommandAnywhere(std::string_view name);

    // Whether some code gives NAME to an object, a coroutine or an image, as in "Log create log".
    bool mayCreate(std::string_view name);

    // In all bodies, and in the code that has not run.
    const Mentions& mentions();
    // In those parts of them that run code in another namespace, which in Itcl has its class's access.
    const Mentions& mentionsFromInside();

    // The methods of that name in all classes.
    const std::vector<const Method*>& methodsCalled(std::string_view name) const;

    // What bodies and procedures add to objects other than their own.
    const Additions& additions();

    Engine& engine;
    const Gaps& gaps;
    // What classInMember has answered.
    std::map<std::pair<const Scope*, const Variable*>, Class*> memberClasses;

private:
    class View;

    Meaning meaningOf(Scope* from, Tcl_Namespace* ns, std::string_view name);
    Meaning::Kind kindOfMethods(std::string_view name);

    Meaning::Kind kindOfBody(std::string_view body);
    Class* classMadeBy(Tcl_Namespace* ns, const Words& words);
    void findProcs();
    std::vector<std::string_view> allTexts() const;

    List autoloaded_;
    NameSet loadable_;
    std::vector<Tcl_Namespace*> namespaces_;
    std::deque<Proc> procs_;
    NameSet commandNames_;
    std::optional<NameSet> createdNames_;
    // The procedures and methods that reach past their callers, by the last parts of their names.
    std::unordered_map<std::string_view, Meaning::Kind> farReaching_;
    std::optional<Mentions> mentions_;
    std::optional<Mentions> mentionsFromInside_;
    std::unordered_map<const Proc*, Facts> procFacts_;
    std::unordered_map<std::string_view, std::vector<const Method*>> methods_;
    std::unordered_map<std::string_view, Meaning::Kind> methodKinds_;
    std::unordered_map<Tcl_Command, Meaning::Kind> commandKinds_;
    std::unordered_map<const Method*, Facts> facts_;
    std::optional<Additions> additions_;
};

} // namespace cloak::check
