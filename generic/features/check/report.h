// The findings of one check. They hold no pointer into a class, so finishing them may run scripts.
#pragma once

#include "features/check/program.h"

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
    Syntax
};

class Report {
public:
    // AT lies in METHOD's body.
    void add(Kind kind, const ScriptMethod& method, const char* at, Texts message);
    // About METHOD as a whole.
    void add(Kind kind, const Method& method, Texts message);
    // About a declaration of CLS.
    void add(Kind kind, Class& cls, const std::optional<tcl::SourcePlace>& place, Texts message);

    // The dictionaries, by file and line, without those that comments silence. Reads the files, if INTERP
    // may.
    List finish(Tcl_Interp* interp);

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
    };

    Finding& start(Kind kind, Object& owner, Tcl_Obj* method, const std::optional<tcl::SourcePlace>& place,
                   Texts message);

    std::vector<Finding> findings_;
    // How many bodies have had findings.
    std::size_t bodies_ = 0;
    // The line that was last counted to, since findings in one body come mostly in order.
    const char* countedBody_ = nullptr;
    std::size_t countedTo_ = 0;
    std::size_t countedLines_ = 0;
};

} // namespace cloak::check
