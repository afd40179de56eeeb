// What Tcl's commands do with their words: which are scripts, and which name variables.
#include "features/check/reader.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace cloak::check {
namespace {

constexpr std::size_t toTheEnd = ~std::size_t{0};

// With {*} among them, nothing is known of which word is which.
bool isLaidOut(Reader& reader, const Words& words) {
    if (reader.count == CallSite::Count::Exact) return true;
    reader.passes(words, Meaning::Kind::Intrusive);
    return false;
}

void harmless(Reader& reader, const Words& words) { reader.passes(words, Meaning::Kind::Harmless); }
void opaque(Reader& reader, const Words& words) { reader.passes(words, Meaning::Kind::Opaque); }
void intrusive(Reader& reader, const Words& words) { reader.passes(words, Meaning::Kind::Intrusive); }

// Every STEP-th word from FIRST to LAST names a variable that is set.
void setsRange(Reader& reader, const Words& words, std::size_t first, std::size_t last,
               std::size_t step = 1) {
    bool isShifted =
        reader.count != CallSite::Count::Exact && (last >= words.size() || words.size() <= first);
    for (std::size_t i = 1; i < std::min(first, words.size()); ++i)
        isShifted = isShifted || words[i].isExpanded();
    if (isShifted) return intrusive(reader, words);
    for (std::size_t i = first; i < words.size() && i <= last; i += step) reader.sets(words[i]);
}

template <std::size_t First, std::size_t Last = First>
void setsWords(Reader& reader, const Words& words) {
    setsRange(reader, words, First, Last);
}

// "catch {set copy $name}" is an old way to ask whether a variable exists.
void set(Reader& reader, const Words& words) {
    if (reader.isProbing && words.size() > 1) {
        std::optional<std::string_view> asked =
            words.size() == 2 ? words[1].literal() : words.back().variable();
        if (asked) reader.facts.variables.names.insert(*asked);
    }
    bool isExact = reader.count == CallSite::Count::Exact;
    if (isExact && words.size() == 2) return reader.reads(words[1]);
    if (isExact && words.size() == 3) return reader.sets(words[1], words[2]);
    setsRange(reader, words, 1, 1);
}

void changesList(Reader& reader, const Words& words) {
    if (words.size() > 1) reader.reads(words[1]);
}

// The local has the last part of the name.
template <std::size_t Step>
void linksTails(Reader& reader, const Words& words) {
    if (!isLaidOut(reader, words)) return;
    for (std::size_t i = 1; i < words.size(); i += Step) {
        std::string_view known = words[i].literal().value_or(words[i].pattern().suffix);
        if (words[i].literal() || isQualified(known)) {
            reader.facts.variables.names.insert(tailOf(known));
        } else {
            reader.facts.variables.patterns.push_back({{}, known});
            reader.facts.computedVariables.add(words[i]);
        }
    }
}

// At level 0 the other name is one of this frame's too.
void upvar(Reader& reader, const Words& words) {
    if (!isLaidOut(reader, words)) return;
    std::size_t first = words.size() % 2 == 0 ? 2 : 1;
    setsRange(reader, words, first + 1, toTheEnd, 2);
    if (first == 2 && words[1].is("0")) setsRange(reader, words, first, toTheEnd, 2);
}

std::size_t afterSwitches(const Words& words, std::initializer_list<std::string_view> withValue) {
    std::size_t i = 1;
    while (i < words.size() && words[i].literal().value_or("").substr(0, 1) == "-") {
        const Word& option = words[i++];
        if (option.is("--")) break;
        if (std::any_of(withValue.begin(), withValue.end(),
                        [&](std::string_view name) { return option.abbreviates(name, 2); }))
            ++i;
    }
    return i;
}

template <std::size_t Operands>
void matches(Reader& reader, const Words& words) {
    setsRange(reader, words, afterSwitches(words, {"-start"}) + Operands, toTheEnd);
}

void ifCommand(Reader& reader, const Words& words) {
    if (!isLaidOut(reader, words)) return;
    for (std::size_t i = 1; i < words.size(); ++i) {
        const Word& condition = words[i];
        reader.expression(condition);
        ++i;
        if (i < words.size() && words[i].is("then")) ++i;
        // Programs keep notes and old code in "if 0".
        if (i < words.size() && !condition.is("0") && !condition.is("false")) reader.script(words[i]);
        ++i;
        bool hasElse = i < words.size() && !words[i].is("elseif");
        if (hasElse) return reader.script(words.back());
    }
}

void whileCommand(Reader& reader, const Words& words) {
    if (!isLaidOut(reader, words) || words.size() != 3) return;
    reader.expression(words[1]);
    reader.script(words[2]);
}

void forCommand(Reader& reader, const Words& words) {
    if (!isLaidOut(reader, words) || words.size() != 5) return;
    reader.expression(words[2]);
    for (const Word& script : {words[1], words[3], words[4]}) reader.script(script);
}

// Lists of variables and their values by turns, from FIRST on, and then a script.
void loop(Reader& reader, const Words& words, std::size_t first) {
    if (!isLaidOut(reader, words) || words.size() < first + 3) return;
    for (std::size_t i = first; i + 2 < words.size(); i += 2) reader.setsEach(words[i]);
    reader.script(words.back());
}

void foreach (Reader& reader, const Words& words) { loop(reader, words, 1); }

void switchCommand(Reader& reader, const Words& words) {
    if (!isLaidOut(reader, words) || words.size() < 3) return;
    std::size_t subject = std::min(afterSwitches(words, {"-matchvar", "-indexvar"}), words.size() - 2);
    for (std::size_t i = 1; i < subject; ++i) reader.sets(words[i]);
    if ((words.size() - subject) % 2 == 1 && words.size() - subject > 3) {
        for (std::size_t i = subject + 2; i < words.size(); i += 2) {
            if (!words[i].is("-")) reader.script(words[i]);
        }
        return;
    }
    std::optional<std::string_view> text =
        words.size() - subject == 2 ? words.back().literal() : std::nullopt;
    std::optional<std::vector<tcl::Element>> arms = text ? tcl::elementsOf(*text) : std::nullopt;
    if (!arms) return intrusive(reader, words);
    for (std::size_t i = 1; i < arms->size(); i += 2) {
        // A comment between the arms makes arms of its words.
        const tcl::Element& arm = (*arms)[i];
        bool isScript = arm.text.data()[-1] == '{' || arm.text.data()[-1] == '"';
        if (!isScript) continue;
        if (arm.isEscaped)
            intrusive(reader, words);
        else
            reader.script(arm.text);
    }
}

void caught(Reader& reader, const Word& script, bool isProbe) {
    bool wasCaught = std::exchange(reader.isCaught, true);
    bool wasProbing = std::exchange(reader.isProbing, isProbe || reader.isProbing);
    reader.script(script);
    reader.isCaught = wasCaught;
    reader.isProbing = wasProbing;
}

void catchCommand(Reader& reader, const Words& words) {
    if (!isLaidOut(reader, words) || words.size() < 2) return;
    std::string_view text = words[1].literal().value_or("");
    std::size_t first = std::min(text.find_first_not_of(" \t\n"), text.size());
    std::size_t last = text.find_last_not_of(" \t\n;");
    caught(reader, words[1],
           words.size() == 2 &&
               text.substr(first, last - first).find_first_of("\n;") == std::string_view::npos);
    setsRange(reader, words, 2, 3);
}

void tryCommand(Reader& reader, const Words& words) {
    if (!isLaidOut(reader, words) || words.size() < 2) return;
    bool trapsLookups = false;
    std::size_t i = 2;
    for (; i + 3 < words.size(); i += 4) {
        trapsLookups = trapsLookups || words[i + 1].source().find("LOOKUP") != std::string_view::npos;
        reader.setsEach(words[i + 2]);
        if (!words[i + 3].is("-")) reader.script(words[i + 3]);
    }
    if (i > 2)
        caught(reader, words[1], trapsLookups);
    else
        reader.script(words[1]);
    if (i + 1 < words.size()) reader.script(words[i + 1]);
}

void expr(Reader& reader, const Words& words) {
    if (words.size() == 2 && reader.count == CallSite::Count::Exact)
        reader.expression(words[1]);
    else
        opaque(reader, words);
}

void time(Reader& reader, const Words& words) {
    if (words.size() > 1) reader.script(words[1]);
}

// "eval name $args" is the old way to write {*}.
void eval(Reader& reader, const Words& words) {
    if (words.size() == 2) return reader.script(words[1]);
    auto isName = [&](std::size_t i) { return isPlainName(tailOf(words[i].literal().value_or(""))); };
    if (words.size() < 2 || !(isName(1) || (!words[1].literal() && !words[1].script() && isName(2))))
        return intrusive(reader, words);
    reader.command(wordsFrom(words, 1), CallSite::Count::Unknown);
    opaque(reader, words);
}

template <std::size_t First>
void runsRest(Reader& reader, const Words& words) {
    reader.command(wordsFrom(words, First), reader.count);
}

void uplevel(Reader& reader, const Words& words) {
    bool mayBeHere =
        words.size() > 2 && !words[1].is("#0") &&
        (words[1].is("0") || words[1].variable() || words[1].script() || words[1].pattern().prefix == "#");
    if (mayBeHere)
        intrusive(reader, words);
    else
        opaque(reader, words);
}

void lastIsCallback(Reader& reader, const Words& words) {
    if (words.size() > 2) reader.callback(words.back(), Reader::Home::Global);
}

void after(Reader& reader, const Words& words) {
    if (words.size() < 3 || words[1].is("cancel") || words[1].is("info")) return;
    if (words.size() == 3) return reader.callback(words[2], Reader::Home::Global);
    reader.callback(wordsFrom(words, 2), Reader::Home::Global, CallSite::Count::Unknown);
}

void makesCommand(Reader& reader, const Words& words) {
    for (const Word& word : wordsFrom(words, 1)) {
        std::string_view known = word.literal().value_or(word.pattern().suffix);
        if (word.literal() || isQualified(known)) {
            reader.facts.commands.names.insert(tailOf(known));
        } else if (words[0].is("proc")) {
            reader.facts.commands.addAny();
        } else {
            reader.facts.commands.patterns.push_back({{}, known});
        }
        if (words[0].is("proc")) return;
    }
}

bool isSubcommand(const Words& words, std::initializer_list<std::string_view> names) {
    return words.size() > 1 && std::any_of(names.begin(), names.end(), [&](std::string_view name) {
               return words[1].is(name) || words[1].abbreviates(name, 4);
           });
}

void dict(Reader& reader, const Words& words) {
    if (isSubcommand(words, {"for", "map"})) return loop(reader, words, 2);
    if (isSubcommand(words, {"append", "incr", "lappend", "set", "unset"}))
        return setsRange(reader, words, 2, 2);
    if (isSubcommand(words, {"filter"}) && words.size() == 6 && words[3].is("script")) {
        reader.setsEach(words[4]);
        return reader.script(words[5]);
    }
    if (isSubcommand(words, {"with", "update"}) && words.size() > 3 && isLaidOut(reader, words)) {
        reader.reads(words[2]);
        if (isSubcommand(words, {"with"}))
            reader.facts.variables.addAny();
        else
            setsRange(reader, words, 4, words.size() - 2, 2);
        return reader.script(words.back());
    }
    if (isSubcommand(words, {"create", "exists", "get", "getdef", "keys", "merge", "remove", "replace",
                             "size", "values"}))
        return;
    if (words.size() > 1 && words[1].literal())
        opaque(reader, words);
    else
        intrusive(reader, words);
}

void array(Reader& reader, const Words& words) {
    if (isSubcommand(words, {"for"})) return loop(reader, words, 2);
    if (isSubcommand(words, {"set", "exists"}))
        setsRange(reader, words, 2, 2);
    else
        opaque(reader, words);
}

// To ask whether a variable exists is to allow that something else sets it.
void info(Reader& reader, const Words& words) {
    if (isSubcommand(words, {"exists"})) return setsRange(reader, words, 2, 2);
    if (isSubcommand(words, {"default"})) return setsRange(reader, words, 4, 4);
    if (isSubcommand(words, {"locals", "vars"})) return intrusive(reader, words);
    bool isAboutMethods =
        words.size() > 2 && (words[2].is("methods") || words[2].is("call") || words[2].is("methodtype"));
    if (isAboutMethods || isSubcommand(words, {"function", "commands"})) reader.facts.asksForMethods = true;
    if (isSubcommand(words, {"tclversion", "patchlevel"})) reader.facts.asksForVersion = true;
    if (isSubcommand(words, {"variable"})) reader.facts.computedVariables.addAny();
}

void namespaceCommand(Reader& reader, const Words& words) {
    if (isSubcommand(words, {"eval"}) && words.back().source().find("proc ") != std::string_view::npos)
        reader.facts.commands.addAllIn(words.back());
    if (isSubcommand(words, {"upvar"})) return setsRange(reader, words, 4, toTheEnd, 2);
    if (isSubcommand(words, {"code"}) && words.size() == 3) reader.callback(words[2], Reader::Home::Here);
    if (isSubcommand(words, {"path", "import", "unknown", "ensemble"}) && words.size() > 2)
        reader.facts.commands.addAny();
}

void afterOption(Reader& reader, const Words& words) {
    for (std::size_t i = 2; i + 1 < words.size(); ++i) {
        if (words[i].abbreviates("-failindex", 2)) reader.sets(words[i + 1]);
    }
}

void file(Reader& reader, const Words& words) {
    if (isSubcommand(words, {"stat", "lstat"})) setsRange(reader, words, 3, 3);
    if (isSubcommand(words, {"tempfile"})) setsRange(reader, words, 2, 2);
}

void chan(Reader& reader, const Words& words) {
    if (isSubcommand(words, {"gets"})) return setsRange(reader, words, 3, 3);
    if (isSubcommand(words, {"event"}) && words.size() == 5) return lastIsCallback(reader, words);
    harmless(reader, words);
}

void binary(Reader& reader, const Words& words) {
    if (isSubcommand(words, {"scan"})) setsRange(reader, words, 4, toTheEnd);
}

// A trace on a variable may be what gives it a value.
void trace(Reader& reader, const Words& words) {
    opaque(reader, words);
    if (isSubcommand(words, {"add", "variable"})) lastIsCallback(reader, words);
}

void interp(Reader& reader, const Words& words) {
    if (isSubcommand(words, {"alias"}) && words.size() > 5)
        makesCommand(reader, {words[0], words[3]});
    else
        opaque(reader, words);
}

void wm(Reader& reader, const Words& words) {
    if (isSubcommand(words, {"protocol"}) && words.size() == 5) lastIsCallback(reader, words);
}

template <std::size_t Count>
void callbackAt(Reader& reader, const Words& words) {
    if (words.size() == Count) lastIsCallback(reader, words);
}

constexpr std::string_view harmlessCommands[] = {
    "break",   "cd",       "clock",      "close",   "concat",  "continue", "eof",      "error",    "exec",
    "exit",    "fblocked", "fconfigure", "fcopy",   "flush",   "format",   "glob",     "join",     "lindex",
    "linsert", "list",     "llength",    "lrange",  "lremove", "lrepeat",  "lreplace", "lreverse", "lsearch",
    "lseq",    "lsort",    "open",       "package", "pid",     "puts",     "pwd",      "read",     "return",
    "seek",    "socket",   "split",      "tell",    "throw",   "unset",    "update",   "vwait",    "yield"};

constexpr std::string_view tkCommands[] = {
    "bell",  "bind",        "bindtags", "button",      "canvas", "checkbutton", "clipboard", "destroy",
    "entry", "event",       "focus",    "font",        "frame",  "grab",        "grid",      "image",
    "label", "labelframe",  "listbox",  "lower",       "menu",   "menubutton",  "message",   "option",
    "pack",  "panedwindow", "place",    "radiobutton", "raise",  "scale",       "scrollbar", "selection",
    "send",  "spinbox",     "text",     "tk",          "tkwait", "toplevel",    "winfo",     "wm"};

std::unordered_map<std::string_view, CommandRule*> allRules() {
    std::unordered_map<std::string_view, CommandRule*> rules = {{"after", after},
                                                                {"append", setsWords<1>},
                                                                {"array", array},
                                                                {"binary", binary},
                                                                {"bind", callbackAt<4>},
                                                                {"catch", catchCommand},
                                                                {"chan", chan},
                                                                {"const", setsWords<1>},
                                                                {"coroutine", runsRest<2>},
                                                                {"dict", dict},
                                                                {"encoding", afterOption},
                                                                {"eval", eval},
                                                                {"expr", expr},
                                                                {"file", file},
                                                                {"fileevent", callbackAt<4>},
                                                                {"for", forCommand},
                                                                {"foreach", foreach},
                                                                {"gets", setsWords<2>},
                                                                {"global", linksTails<1>},
                                                                {"if", ifCommand},
                                                                {"incr", setsWords<1>},
                                                                {"info", info},
                                                                {"interp", interp},
                                                                {"lappend", setsWords<1>},
                                                                {"lassign", setsWords<2, toTheEnd>},
                                                                {"ledit", changesList},
                                                                {"lfilter", foreach},
                                                                {"lmap", foreach},
                                                                {"lpop", changesList},
                                                                {"lset", changesList},
                                                                {"namespace", namespaceCommand},
                                                                {"proc", makesCommand},
                                                                {"regexp", matches<2>},
                                                                {"regsub", matches<3>},
                                                                {"rename", makesCommand},
                                                                {"scan", setsWords<3, toTheEnd>},
                                                                {"set", set},
                                                                {"source", intrusive},
                                                                {"string", afterOption},
                                                                {"switch", switchCommand},
                                                                {"tailcall", runsRest<1>},
                                                                {"time", time},
                                                                {"trace", trace},
                                                                {"try", tryCommand},
                                                                {"uplevel", uplevel},
                                                                {"upvar", upvar},
                                                                {"variable", linksTails<2>},
                                                                {"while", whileCommand},
                                                                {"wm", wm}};
    for (std::string_view name : harmlessCommands) rules.emplace(name, harmless);
    for (std::string_view name : tkCommands) rules.emplace(name, harmless);
    return rules;
}

} // namespace

CommandRule* ruleForTcl(std::string_view name) {
    static const auto rules = allRules();
    auto found = rules.find(name);
    return found == rules.end() ? nullptr : found->second;
}

std::vector<std::string_view> commandsOfTclAndTk() {
    std::vector<std::string_view> names(std::begin(tkCommands), std::end(tkCommands));
    names.insert(names.end(), std::begin(harmlessCommands), std::end(harmlessCommands));
    for (const auto& rule : allRules()) names.push_back(rule.first);
    std::sort(names.begin(), names.end());
    return names;
}

bool isTkCommand(std::string_view name) {
    return std::count(std::begin(tkCommands), std::end(tkCommands), name) > 0 || name.substr(0, 3) == "tk_" ||
           name.substr(0, 4) == "tk::" || name.substr(0, 5) == "ttk::";
}

} // namespace cloak::check
