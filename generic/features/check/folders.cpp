// What library/check_*.tcl need from C++ to check a folder: Tcl's parser, places in files, and the check
// itself.
#include "features/check/check.h"
#include "features/check/words.h"
#include "scripts.h"
#include "tcl/origin.h"

#include <algorithm>

namespace cloak::check {
namespace {

// Counts lines along a text.
class Lines {
public:
    Lines(const char* start, Tcl_WideInt first) : counted_(start), line_(first) {}

    Value at(const char* place) {
        line_ += std::count(std::exchange(counted_, place), place, '\n');
        return Value::number(line_);
    }

private:
    const char* counted_;
    Tcl_WideInt line_;
};

// TEXT without the blank lines and the comments before its first command.
std::string_view fromFirstCommand(std::string_view text) {
    for (;;) {
        text.remove_prefix(std::min(text.find_first_not_of(" \t\n;"), text.size()));
        if (text.substr(0, 1) != "#") return text;
        text.remove_prefix(std::min(text.find('\n'), text.size()));
    }
}

// Takes a script and the number of its first line. Returns a list of commands and, if the script stops being
// one, a list of the line, the reason and the rest. A command is a list of its line, its text and its words.
// A word is a list of its line, its text, whether it is a literal, and if so its value.
Status parsePrimitive(oo::Language&, Tcl_Interp* interp, Args args) {
    Tcl_WideInt first = 0;
    if (Tcl_GetWideIntFromObj(interp, args[2], &first) != TCL_OK) return TCL_ERROR;
    std::string_view text = textOf(args[1]);
    Lines lines(text.data(), first);
    List commands;
    auto stop = [&](Text why) {
        std::string_view rest = fromFirstCommand(text);
        return succeed(interp, List{commands, List{lines.at(rest.data()), Value(why), Value(rest)}});
    };
    if (tcl::nestsBeyond(text, tcl::Syntax::Script, deepest)) return stop("it is nested too deeply");
    while (!text.empty()) {
        tcl::Parsed parsed(text, tcl::Syntax::Script, interp);
        if (!parsed.isValid()) return stop(Tcl_GetObjResult(interp));
        text = parsed.rest();
        Words words = wordsOf(parsed);
        if (words.empty()) continue;
        const char* start = words.front().source().data();
        const char* end = words.back().source().data() + words.back().source().size();
        List command{lines.at(start), Value(std::string_view(start, static_cast<std::size_t>(end - start)))};
        List all;
        for (const Word& word : words) {
            std::optional<std::string_view> literal = word.literal();
            all.add(List{lines.at(word.source().data()), Value(word.source()),
                         Value::boolean(literal.has_value()), Value(literal.value_or(""))});
        }
        commands.add(command.add(all));
    }
    return succeed(interp, List{commands, List()});
}

// Takes a namespace, a file, a line and a script.
Status evalAtPrimitive(oo::Language&, Tcl_Interp* interp, Args args) {
    Tcl_WideInt line = 0;
    Tcl_Namespace* ns = tcl::namespaceNamed(interp, args[1]);
    if (!ns || Tcl_GetWideIntFromObj(interp, args[3], &line) != TCL_OK) return TCL_ERROR;
    tcl::Frame::push(interp, ns, args);
    Status status = tcl::evalAt(interp, Value(textOf(args[4])), {args[2], static_cast<Size>(line)});
    tcl::Frame::pop(interp);
    return status;
}

// Takes the parts of Gaps in their order, as lists. Returns the findings, and the numbers of classes and of
// bodies.
Status checkPrimitive(oo::Language& language, Tcl_Interp* interp, Args args) {
    std::vector<List> lists;
    for (Tcl_Obj* word : args.from(1).first(6)) lists.push_back(parseList(nullptr, word).value_or(List()));
    Gaps gaps;
    for (auto [list, classes] : {std::pair(&lists[0], &gaps.open), std::pair(&lists[1], &gaps.incomplete)}) {
        for (Tcl_Obj* name : list->items()) {
            if (const Object* object = findObject(language.engine, name); object && object->asClass())
                classes->insert(object->asClass());
        }
    }
    auto forEachPair = [](const List& list, const std::function<void(Tcl_Obj*, std::string_view)>& use) {
        for (Size i = 0; i + 1 < list.items().size(); i += 2)
            use(list.items()[i], textOf(list.items()[i + 1]));
    };
    forEachPair(lists[2], [&](Tcl_Obj* name, std::string_view script) {
        if (Tcl_Namespace* ns = tcl::findNamespace(interp, name)) gaps.unrun.emplace_back(ns, script);
    });
    forEachPair(lists[3], [&](Tcl_Obj* base, std::string_view text) {
        gaps.heirs.emplace(tailOf(textOf(base)), text);
    });
    forEachPair(lists[4],
                [&](Tcl_Obj* file, std::string_view text) { gaps.files.emplace(textOf(file), text); });
    for (Tcl_Obj* name : lists[5].items()) gaps.commands.insert(tailOf(textOf(name)));
    gaps.lacksPackages = textOf(args[7]) == "1";
    std::optional<Checked> checked = checkProgram(language.engine, {}, gaps);
    if (!checked) return TCL_ERROR;
    return succeed(interp, List{checked->findings, Value::number(static_cast<Tcl_WideInt>(checked->classes)),
                                Value::number(static_cast<Tcl_WideInt>(checked->bodies))});
}

constexpr oo::CommandSpec primitives[] = {
    {"Engine::parse", {2, 2, "script line"}, parsePrimitive},
    {"Engine::evalAt", {4, 4, "namespace file line script"}, evalAtPrimitive},
    {"Engine::checkWithGaps",
     {7, 7, "open incomplete unrun heirs files commands lacksPackages"},
     checkPrimitive},
};

} // namespace

// The safe interpreter in which the definitions are made needs only the primitives.
Status installFolders(Engine& engine) {
    for (const oo::CommandSpec& spec : primitives) oo::Language::of(engine).create(spec);
    if (Tcl_IsSafe(engine.interp)) return TCL_OK;
    for (const LibraryScript* script :
         {&scripts::check_files, &scripts::check_picking, &scripts::check_guarding, &scripts::check_making}) {
        if (loadScript(engine, *script) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

} // namespace cloak::check
