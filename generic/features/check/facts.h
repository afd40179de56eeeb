// What the text of one body shows. Order is ignored: a variable that is set anywhere in it counts as set.
#pragma once

#include "features/check/words.h"

#include <string>
#include <unordered_map>
#include <unordered_set>

namespace cloak {
class Class;
}

namespace cloak::check {

using NameSet = std::unordered_set<std::string_view>;

// Names that are known outright, or only by their ends.
struct NameGuesses {
    bool mayHave(std::string_view name) const;
    // The same, where a name of which nothing is known counts for none.
    bool shows(std::string_view name) const;
    void addAny() { patterns.assign(1, Pattern()); }
    void add(const Word& word);
    // Every name in the text of WORD, which something may take for a name, a list of them or a script.
    void addAllIn(const Word& word);
    void add(const NameGuesses& others);

    NameSet names;
    std::vector<Pattern> patterns;
};

struct CallSite {
    enum class Via : std::uint8_t {
        My,
        MyClass,
        // The object's own command.
        Self,
        // A command that has the member's name, or that does not exist.
        Bare,
        Next,
        // Another object's command.
        Other,
        // One of Tcl's ensembles.
        Ensemble,
    };
    // How many arguments there are.
    enum class Count : std::uint8_t { Exact, AtLeast, Unknown };

    Via via;
    // For Next, the class of "nextto", or nothing.
    std::string_view name;
    const char* at;
    Size arguments = 0;
    Count count = Count::Exact;
    // Unset for a callback that will run with no class's access.
    bool isInside = true;
    // Set where failing is part of the plan.
    bool isProbe = false;
    // For Other, the variable that holds the object, or else the class that has just made it. For Ensemble,
    // its name.
    std::string_view receiver{};
    Class* madeBy = nullptr;
};

struct VariableRead {
    std::string_view name;
    // Set where no local would do, as for itcl::scope.
    bool needsMember = false;
    // The key, if that is spelt out.
    std::optional<std::string_view> element{};
};

// What a body can add to classes and objects when it runs.
struct Additions {
    // Methods, and the last parts of the names of classes.
    NameGuesses names;
    NameGuesses variables;
    bool hasComputedMixins = false;
    bool hasComputedExports = false;
    // Methods of computed names, by the last part of the name of the class that gets them.
    std::unordered_multimap<std::string_view, NameGuesses> byClass;
};

struct Facts {
    struct Fault {
        const char* at;
        std::string why;
    };

    bool maySet(std::string_view name) const { return holders.count(name) > 0 || variables.mayHave(name); }

    std::vector<VariableRead> reads;
    std::vector<CallSite> calls;
    // The variables that it sets to nothing but new objects of one class, which is null if it only empties
    // them.
    std::unordered_map<std::string_view, Class*> holders;
    // The elements that it sets, as "array(key)", and the variables that it gives to "my varname".
    NameSet elements;
    std::vector<std::string_view> givenOut;
    // The variables that it may set in other ways or link, and the commands that it may make.
    NameGuesses variables;
    NameGuesses commands;
    // The members that it may reach by computed names.
    NameGuesses computedMethods;
    NameGuesses computedVariables;
    Additions toSelf;
    Additions toOthers;
    bool asksWhatIsNext = false;
    bool asksForMethods = false;
    bool asksForVersion = false;
    std::optional<Fault> fault;
};

} // namespace cloak::check
