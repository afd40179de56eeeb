// The findings of one check. They hold no pointer into a class, so finishing them may run scripts.
#pragma once

#include "features/check/program.h"

#include <map>

namespace cloak::check {

enum class Kind : std::uint8_t {
    UnknownMethod,
    HiddenMethod,
    HiddenVariable,
    Arguments,
    UnknownVariable,
    NoNext,
    Declaration,
    Unused,
    Syntax,
    UnknownCommand,
};

// The body of a method or of a procedure.
struct Body {
    static Body of(const ScriptMethod& method);
    static Body of(const Proc& proc);

    // Empty for a procedure.
    Value cls;
    Value name;
    std::string_view text;
    std::optional<tcl::SourcePlace> place;
    // Set where that is only the place of the command that defined it.
    bool wasComputed = false;
};

class Report {
public:
    // Call before judging each body.
    void begin(const Body& body);
    std::size_t bodies() const { return bodies_; }
    // AT lies in that body.
    void add(Kind kind, const char* at, Texts message);
    // About METHOD as a whole.
    void add(Kind kind, const Method& method, Texts message);
    // About a declaration of CLS.
    void add(Kind kind, Class& cls, const std::optional<tcl::SourcePlace>& place, Texts message);

    // The dictionaries, by file and line, without those that comments silence. Reads the files, if INTERP
    // may.
    List finish(Tcl_Interp* interp, const Gaps& gaps);

private:
    struct Finding {
        Kind kind;
        Value cls;
        Value method;
        Value message;
        std::string file{};
        // For a body from no file: its place in the order in which they were read.
        std::size_t serial = 0;
        // Where the body or the declaration begins, and then where in the body the finding is.
        Size line = 0;
        std::size_t linesDown = 0;
        std::size_t column = 0;
        std::string textAbove{};
        // For one within a body: how many classes have that body, and where in it.
        const std::size_t* copies = nullptr;
        std::size_t offset = 0;
        bool hasBranches = false;
    };

    void dropWhatSuitsAnotherClass();
    Finding& start(Kind kind, Tcl_Obj* cls, Tcl_Obj* method, const std::optional<tcl::SourcePlace>& place,
                   Texts message);

    std::vector<Finding> findings_;
    // By the place of a body, or else its name, and its text.
    std::map<std::tuple<std::string, Size, std::size_t>, std::size_t> copies_;
    Body body_;
    const std::size_t* bodysCopies_ = nullptr;
    std::size_t bodies_ = 0;
    // The line that was last counted to, since findings in one body come mostly in order.
    std::size_t countedTo_ = 0;
    std::size_t countedLines_ = 0;
};

} // namespace cloak::check
