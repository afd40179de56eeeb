// A program's file, for the lines of its bodies. In a body, a backslash and a newline have become one space,
// so its lines are not the file's. Lines count from 1. Where the file cannot be read, none is taken to be
// continued.
#pragma once

#include "tcl/api.h"

#include <string>
#include <vector>

namespace cloak::check {

class SourceFile {
public:
    // Reads nothing in a safe interpreter. May run the scripts of a virtual file system.
    static std::string contentsOf(Tcl_Interp* interp, std::string_view file);

    explicit SourceFile(const std::string& whole);

    // Where the line of a body begins that is COUNT below the one that begins in LINE.
    std::size_t lineBelow(std::size_t line, std::size_t count) const;
    // Where COLUMN lies of the body's line that begins in LINE.
    std::size_t lineAlong(std::size_t line, std::size_t column) const;

    std::string_view textOf(std::size_t line) const;

private:
    std::vector<std::string> lines_;
    // The lines that do not go on from the one above.
    std::vector<std::size_t> starts_;
};

} // namespace cloak::check
