// Keeps a twin like its native original at the cost of the change alone. While a native class is being
// defined, each simple word that succeeds is said to its twin too. After any other word, the two classes must
// be compared; see twins.h.
#pragma once

#include "oo/language.h"
#include "tcl/frame.h"

namespace cloak::oo {

// Simple words mean the same in both engines, and name no class. PATH is as in a CommandSpec.
bool isSimpleWord(std::string_view path);
// Whether WORDS, those of "define" after the class, plainly have no others.
bool isSimpleDefinition(Args words);

class Replay {
public:
    // Lives while a definition of SUBJECT runs that the current frame asked for. With no SUBJECT, it only
    // keeps that definition's words from an outer one.
    Replay(Language& language, Tcl_Command subject);
    Replay(const Replay&) = delete;
    Replay& operator=(const Replay&) = delete;
    ~Replay();

    // Whether the twin has had all that the definition did.
    bool isComplete() const { return hasSaidSomething_ && !hasMissedSomething_; }

    // Has RUN finish the native definition word PATH, whose words are ARGS.
    static Status ofWord(Language& language, std::string_view path, Args args,
                         const std::function<Status()>& run);

private:
    bool say(std::string_view path, Args args);

    Language& language_;
    const Ref<Class> twin_;
    const tcl::Frame caller_;
    Replay* const outer_;
    bool hasSaidSomething_ = false;
    bool hasMissedSomething_ = false;
};

} // namespace cloak::oo
