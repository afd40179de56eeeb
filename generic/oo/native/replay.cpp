#include "oo/native/replay.h"

#include "oo/definition.h"
#include "oo/native/twins.h"
#include "tcl/parsing.h"
#include "tcl/procedure.h"

#include <algorithm>

namespace cloak::oo {
namespace {

struct Replays final : Attachment {
    Replay* innermost = nullptr;
};

Replay*& innermostReplay(Language& language) {
    return language.engine.attachments.ensure<Replays>().innermost;
}

// Tcl's parser recurses on the C stack.
constexpr int deepestScript = 50;
constexpr std::string_view wordsPath = "define::";
constexpr std::string_view simpleWords[] = {"method",       "forward",      "export",      "unexport",
                                            "deletemethod", "renamemethod", "constructor", "destructor"};

// A shorter prefix could be a command of Tcl's, such as "for".
bool spellsSimpleWord(std::string_view word) {
    return std::any_of(std::begin(simpleWords), std::end(simpleWords),
                       [&](std::string_view each) { return abbreviates(word, each, 4); });
}

// Whether each command of SCRIPT is a simple word, and substitutes no other.
bool isSimpleScript(std::string_view script) {
    auto isSubstitution = [](const Tcl_Token& token) { return token.type == TCL_TOKEN_COMMAND; };
    while (!script.empty()) {
        tcl::Parsed command(script);
        if (!command.isValid() || std::any_of(command.begin(), command.end(), isSubstitution)) return false;
        if (command.begin() != command.end() && !spellsSimpleWord(tcl::textOf(*command.begin())))
            return false;
        script = command.rest();
    }
    return true;
}

} // namespace

bool isSimpleWord(std::string_view path) {
    return path.substr(0, wordsPath.size()) == wordsPath && spellsSimpleWord(path.substr(wordsPath.size()));
}

bool isSimpleDefinition(Args words) {
    if (words.size() != 1) return !words.empty() && spellsSimpleWord(textOf(words[0]));
    return !tcl::isPrecompiled(words[0]) &&
           !tcl::nestsBeyond(textOf(words[0]), tcl::Syntax::Script, deepestScript) &&
           isSimpleScript(textOf(words[0]));
}

Replay::Replay(Language& language, Tcl_Command subject)
    : language_(language), twin_(twinOfNative(language.engine, subject)),
      caller_(tcl::Frame::current(language.engine.interp)),
      outer_(std::exchange(innermostReplay(language), this)) {}

Replay::~Replay() { innermostReplay(language_) = outer_; }

Status Replay::ofWord(Language& language, std::string_view path, Args args,
                      const std::function<Status()>& run) {
    Replay* replay = innermostReplay(language);
    if (!replay || !replay->twin_) return run();
    // This comes first, for a word such as "private" changes what the words inside it mean.
    if (!isSimpleWord(path) || !(tcl::Frame::current(language.engine.interp).caller() == replay->caller_))
        replay->hasMissedSomething_ = true;
    Status status = run();
    if (!replay->hasMissedSomething_)
        replay->hasMissedSomething_ = status != TCL_OK || !replay->say(path, args);
    return status;
}

bool Replay::say(std::string_view path, Args args) {
    if (!twin_->isUsable()) return false;
    SavedResult saved(language_.engine.interp);
    hasSaidSomething_ = true;
    List words{join({"::cloak::", path})};
    words.add(args.from(1));
    if (define(twin_->object, Subject::Class, words.items(), 0) != TCL_OK) return false;
    bool addsName = path == "define::method" || path == "define::forward" || path == "define::renamemethod";
    return !addsName || copyHeirsExports(*twin_, args[path == "define::renamemethod" ? 2 : 1]) == TCL_OK;
}

} // namespace cloak::oo
