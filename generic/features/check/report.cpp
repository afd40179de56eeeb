#include "features/check/report.h"

#include "features/check/source_file.h"
#include "model/definition_notes.h"

#include <algorithm>
#include <tuple>

namespace cloak::check {
namespace {

constexpr std::string_view kindNames[] = {
    "unknown-method", "hidden-method", "hidden-variable", "arguments", "unknown-variable",
    "no-next",        "declaration",   "unused",          "syntax",    "unknown-command"};

std::optional<tcl::SourcePlace> placeOf(const Method& method) {
    const auto* script = dynamic_cast<const ScriptMethod*>(&method);
    if (std::optional<tcl::SourcePlace> own = script ? script->procedure().place() : std::nullopt) return own;
    Class* cls = method.declarer().owner().asClass();
    return cls ? DefinitionNotes::placeOf(*cls, DefinitionNotes::About::Method,
                                          method.engine().names.find(displayNameOf(method)))
               : std::nullopt;
}

// The line of TEXT in which position AT lies.
std::string_view lineAround(std::string_view text, std::size_t at) {
    std::size_t first = at == 0 ? 0 : text.rfind('\n', at - 1) + 1;
    return text.substr(first, std::min(text.find('\n', at), text.size()) - first);
}

bool hasBranchesBefore(std::string_view text) {
    return text.find("if ") != std::string_view::npos || text.find("switch ") != std::string_view::npos;
}

// The comment that silences one finding, or one of each kind that it goes on to name.
class Silencer {
public:
    explicit Silencer(std::string_view line) {
        std::size_t at = line.find("cloak::check ignore");
        if (at == std::string_view::npos || line[line.find_first_not_of(" \t")] != '#') return;
        for (std::string_view kind : kindNames) {
            for (std::size_t found = line.find(kind, at); found != std::string_view::npos;
                 found = line.find(kind, found + 1))
                kinds_.push_back(kind);
        }
        takesAny_ = kinds_.empty();
    }

    bool takes(std::string_view kind) {
        auto named = std::find(kinds_.begin(), kinds_.end(), kind);
        if (named == kinds_.end()) return std::exchange(takesAny_, false);
        kinds_.erase(named);
        return true;
    }

private:
    std::vector<std::string_view> kinds_;
    bool takesAny_ = false;
};

} // namespace

Body Body::of(const ScriptMethod& method) {
    std::optional<tcl::SourcePlace> place = placeOf(method);
    return {method.declarer().owner().name(), displayNameOf(method), method.procedure().source(), place,
            place && !method.procedure().place()};
}

Body Body::of(const Proc& proc) {
    return {Value(""), tcl::fullNameOf(proc.command), proc.body.text(), tcl::placeOfProc(proc.command)};
}

void Report::begin(const Body& body) {
    body_ = body;
    ++bodies_;
    countedTo_ = countedLines_ = 0;
    std::size_t& copies =
        copies_[{std::string(body.place ? body.place->file.text() : body.name.text()),
                 body.place ? body.place->line : 0, std::hash<std::string_view>()(body.text)}];
    ++copies;
    bodysCopies_ = &copies;
}

Report::Finding& Report::start(Kind kind, Tcl_Obj* cls, Tcl_Obj* method,
                               const std::optional<tcl::SourcePlace>& place, Texts message) {
    Finding& finding = findings_.emplace_back(Finding{kind, cls, method, join(message)});
    if (place) finding.file = place->file.text();
    if (place) finding.line = place->line;
    if (!place) finding.serial = bodies_ + 1;
    return finding;
}

void Report::add(Kind kind, const char* at, Texts message) {
    Finding& finding = start(kind, body_.cls, body_.name, body_.place, message);
    finding.copies = bodysCopies_;
    std::string_view body = body_.text;
    auto offset = static_cast<std::size_t>(at - body.data());
    if (offset < countedTo_) countedTo_ = countedLines_ = 0;
    if (!body_.place) finding.serial = bodies_;
    finding.offset = offset;
    finding.hasBranches = hasBranchesBefore(body.substr(0, offset));
    countedLines_ +=
        static_cast<std::size_t>(std::count(body.data() + std::exchange(countedTo_, offset), at, '\n'));

    std::string_view line = lineAround(body, offset);
    auto lineStart = static_cast<std::size_t>(line.data() - body.data());
    if (lineStart > 0) finding.textAbove = lineAround(body, lineStart - 1);
    // A body that was computed is reported where it was defined, and one from no file by its own lines.
    if (body_.wasComputed) return;
    if (!body_.place) finding.line = 1;
    finding.linesDown = countedLines_;
    finding.column = offset - lineStart;
}

void Report::add(Kind kind, const Method& method, Texts message) {
    start(kind, method.declarer().owner().name(), displayNameOf(method), placeOf(method), message);
}

void Report::add(Kind kind, Class& cls, const std::optional<tcl::SourcePlace>& place, Texts message) {
    start(kind, cls.object.name(), Value(""), place, message);
}

// A body that is given to several classes may have a branch for each. It is wrong only where it is wrong in
// all, and if it stands in one place, that is said once.
void Report::dropWhatSuitsAnotherClass() {
    using Key = std::tuple<const std::size_t*, std::size_t, Kind>;
    std::map<Key, std::size_t> counts;
    for (const Finding& each : findings_) ++counts[{each.copies, each.offset, each.kind}];
    auto isDropped = [&](const Finding& each) {
        if (!each.copies || *each.copies == 1) return false;
        std::size_t& count = counts[{each.copies, each.offset, each.kind}];
        std::size_t wrongIn = each.file.empty() ? count : std::exchange(count, 0);
        return wrongIn == 0 || (each.hasBranches && wrongIn < *each.copies);
    };
    std::vector<Finding> kept;
    for (Finding& each : findings_) {
        if (!isDropped(each)) kept.push_back(std::move(each));
    }
    findings_ = std::move(kept);
}

List Report::finish(Tcl_Interp* interp, const Gaps& gaps) {
    dropWhatSuitsAnotherClass();
    auto lineKey = [](const Finding& each) {
        return std::tuple(std::string_view(each.file), each.serial, each.line, each.linesDown);
    };
    std::stable_sort(findings_.begin(), findings_.end(), [&](const Finding& one, const Finding& other) {
        return std::pair(lineKey(one), one.column) < std::pair(lineKey(other), other.column);
    });

    List all;
    std::optional<SourceFile> file;
    Silencer silencer("");
    const Finding* previous = nullptr;
    for (const Finding& finding : findings_) {
        if (!previous || previous->file != finding.file) {
            auto known = gaps.files.find(finding.file);
            file.emplace(known == gaps.files.end() ? SourceFile::contentsOf(interp, finding.file)
                                                   : std::string(known->second));
        }
        std::size_t first = file->lineBelow(static_cast<std::size_t>(finding.line), finding.linesDown);
        if (!previous || lineKey(*previous) != lineKey(finding) || previous->textAbove != finding.textAbove)
            silencer = Silencer(finding.textAbove.empty() ? file->textOf(first - 1) : finding.textAbove);
        previous = &finding;
        std::string_view kind = kindNames[static_cast<int>(finding.kind)];
        if (silencer.takes(kind)) continue;

        std::size_t line = finding.linesDown > 0 ? file->lineAlong(first, finding.column) : first;
        List entry{Value("file"), Value(finding.file), Value("line"),
                   Value::number(static_cast<Tcl_WideInt>(line))};
        entry.add("class").add(finding.cls).add("method").add(finding.method);
        all.add(entry.add("kind").add(kind).add("message").add(finding.message));
    }
    return all;
}

} // namespace cloak::check
