#include "features/check/source_file.h"

#include "tcl/nre.h"

#include <algorithm>

namespace cloak::check {
namespace {

bool isContinued(std::string_view line) { return (line.size() - (line.find_last_not_of('\\') + 1)) % 2 == 1; }

} // namespace

// Only a plain file is read, for a pipe might never end.
std::string SourceFile::contentsOf(Tcl_Interp* interp, std::string_view file) {
    Value path(file);
    if (path.text().empty() || Tcl_IsSafe(interp)) return {};
    bool isFile = tcl::evalNow(interp, {Value("::file"), Value("isfile"), path}) == TCL_OK &&
                  cloak::textOf(Tcl_GetObjResult(interp)) == "1";
    Tcl_Channel channel = isFile ? Tcl_FSOpenFileChannel(nullptr, path, "r", 0) : nullptr;
    if (!channel) return {};
    std::string whole;
    std::string block(std::size_t{1} << 16U, '\0');
    for (Size got = 0; (got = Tcl_Read(channel, block.data(), static_cast<Size>(block.size()))) > 0;)
        whole.append(block, 0, static_cast<std::size_t>(got));
    Tcl_Close(nullptr, channel);
    return whole;
}

SourceFile::SourceFile(const std::string& whole) {
    for (std::size_t at = 0; at < whole.size(); at += lines_.back().size() + 1) {
        if (lines_.empty() || !isContinued(lines_.back())) starts_.push_back(lines_.size() + 1);
        lines_.push_back(whole.substr(at, whole.find('\n', at) - at));
    }
}

std::size_t SourceFile::lineBelow(std::size_t line, std::size_t count) const {
    auto next = std::upper_bound(starts_.begin(), starts_.end(), line);
    bool isInFile = count > 0 && count <= static_cast<std::size_t>(starts_.end() - next);
    return isInFile ? next[static_cast<std::ptrdiff_t>(count - 1)] : line + count;
}

std::size_t SourceFile::lineAlong(std::size_t line, std::size_t column) const {
    std::size_t end = textOf(line).size();
    while (column >= end && isContinued(textOf(line)) && line < lines_.size()) {
        std::string_view part = textOf(++line);
        end += part.size() - std::min(part.find_first_not_of(" \t"), part.size());
    }
    return line;
}

std::string_view SourceFile::textOf(std::size_t line) const {
    return line >= 1 && line <= lines_.size() ? std::string_view(lines_[line - 1]) : std::string_view();
}

} // namespace cloak::check
