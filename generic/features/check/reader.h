// Reads a body for its facts. A word in braces is followed only where a known command takes it for a script
// or an expression. Whatever is not understood makes the facts vaguer, never sharper.
#pragma once

#include "features/check/facts.h"

namespace cloak::check {

class Reader;
using CommandRule = void(Reader&, const Words&);

// What a command's name means to the body.
struct Meaning {
    enum class Kind : std::uint8_t {
        // It touches none of its caller's variables.
        Harmless,
        // It may set the variables whose names it is given.
        Opaque,
        // It may set any.
        Intrusive,
    };

    Kind kind = Kind::Opaque;
    // For a command of Tcl's or of the class language, in place of the kind.
    CommandRule* rule = nullptr;
    // Whether the call is for the class to answer for: it is a member's, or nothing has the name.
    bool isJudged = false;
    // Its name, if it is one of Tcl's ensembles.
    std::string_view ensemble{};
};

class Surroundings {
public:
    virtual Meaning command(std::string_view name) = 0;
    // The worst that a method of this name does, in any class.
    virtual Meaning::Kind method(std::string_view name) = 0;
    // The class of the object that the command WORDS makes and returns, if that is certain.
    virtual Class* classMadeBy(const Words& words) = 0;
    virtual bool isItcl() const = 0;
    virtual Tcl_Interp* interp() const = 0;

protected:
    ~Surroundings() = default;
};

class Reader {
public:
    static Facts read(std::string_view body, Surroundings& surroundings);

    // The rest is for the rules of commands.

    // Each follows WORD in this frame. One that is computed could set anything.
    void script(const Word& word);
    void script(std::string_view text);
    void expression(const Word& word);

    // WORDS run as a command in this frame. COUNT says whether more may follow them.
    void command(const Words& words, CallSite::Count count = CallSite::Count::Exact);

    void sets(const Word& name);
    // The same, where it is given VALUE.
    void sets(const Word& name, const Word& value);
    void setsEach(const Word& list);
    void reads(const Word& name, bool needsMember = false);
    void passes(const Words& words, Meaning::Kind kind);

    // WORDS start with the method's name. The site's name, place and arguments are filled in here.
    void call(CallSite site, const Words& words);

    // WORD is a script or a prefix that will be called later. HOME says in which namespace.
    enum class Home : bool { Global, Here };
    void callback(const Word& word, Home home);
    void callback(const Words& words, Home home, CallSite::Count count);

    // Whether WORD is the name of the object's command.
    bool isSelf(const Word& word) const;

    // Calls VISIT with the words of WORD's command, if WORD is the result of one command.
    void withCommandOf(const Word& word, const std::function<void(const Words&)>& visit) const;

    Facts facts;
    Surroundings& surroundings;
    // Of the command whose rule is running.
    CallSite::Count count = CallSite::Count::Exact;
    // Set inside "catch" and "try", and inside a "catch" that has one command and keeps no message.
    bool isCaught = false;
    bool isProbing = false;

private:
    explicit Reader(Surroundings& around) : surroundings(around) {}

    bool enter(std::string_view text, tcl::Syntax syntax);
    Class* classOf(const Word& value, int wrappers = 0);
    void callOnOther(const Words& words, CallSite::Count more);
    void giveUp(const char* at, std::string why);
    void giveUpAsTooDeep(const char* at);
    void substitutions(const tcl::Parsed& parsed);
    void callbackOptions(const Words& words);

    std::size_t depth_ = 0;
};

// Null unless NAME is one of Tcl's commands, or of the class languages', that the reader knows.
CommandRule* ruleForTcl(std::string_view name);
CommandRule* ruleForLanguage(std::string_view name, bool isItcl);
CommandRule* ruleForItkComponent();

// Those that the reader knows, of any release.
std::vector<std::string_view> commandsOfTclAndTk();

// Whether NAME is one of Tk's commands, which may not be loaded yet.
bool isTkCommand(std::string_view name);

} // namespace cloak::check
