// Telling the names that are made from an object's identity, and so mean nothing in another process: its
// command, its namespace, its callbacks and its variables. Nothing here runs a script.
#pragma once

#include "features/save/plan.h"
#include "features/save/saved_text.h"
#include "itcl/language.h"

#include <unordered_map>

namespace cloak::save {

// What a piece of a value stands for.
struct Mention {
    enum class Kind : std::uint8_t {
        Object,
        Namespace,
        Callback,
        Variable,
        // The creation ID at the start of a private variable's storage name.
        Id,
        // A generated name whose object has been destroyed.
        Gone,
        // A name of an object that cloak did not make.
        Foreign,
        // The number in a handle from "cloak::own", which stands for a thing that is not saved.
        Token,
    };

    Kind kind;
    // An object or a class. Null for the last three kinds.
    Object* subject = nullptr;
    // Whose access a callback has, or who declares a variable. May be null.
    const Scope* scope = nullptr;
    bool isPrivate = false;
    // The methods of a callback; or the name of a variable, or of what is gone or foreign.
    std::vector<std::string> names{};
    // See Slot.
    unsigned quoting = 0;
};

// Where a value is.
struct Holder {
    Object& object;
    // Null for a variable that no class declares.
    const Class* declarer;
    Search search;
    bool isKey = false;
};

// Whether NAME has a number in it that TclOO or cloak chose.
bool hasGeneratedPart(std::string_view name);

class Identities {
public:
    struct Match {
        std::size_t start;
        std::size_t end;
        Mention mention;
    };

    explicit Identities(Engine& engine);

    // False if TEXT is sure to name nothing.
    bool mayBeIn(std::string_view text, const Holder& holder) const;

    // What TEXT names, which is a whole value or a braced element of one.
    std::optional<Mention> ofWhole(std::string_view text, const Holder& holder);

    // What WORD names as a whole. BEFORE is the text that leads up to it.
    std::optional<Mention> ofWord(std::string_view before, std::string_view word, const Holder& holder);

    // The first name that begins in TEXT from START to END, which is a run of letters, digits, underscores
    // and namespace separators. It may go on past END.
    std::optional<Match> within(std::string_view text, std::size_t start, std::size_t end,
                                const Holder& holder);

private:
    Tcl_Command commandCalled(std::string_view name, const Holder& holder) const;
    bool isAutomatic(const Object& object) const;
    bool looksAutomatic(std::string_view name);
    Object* objectWithId(std::uint64_t id, const Holder& holder);

    std::optional<Match> generated(std::string_view text, std::size_t start, std::size_t end,
                                   const Holder& holder);
    Match scoped(std::string_view text, std::size_t stem, std::size_t stemEnd, const Holder& holder);
    std::optional<Match> absolute(std::string_view text, std::size_t start, std::size_t end,
                                  const Holder& holder);
    std::optional<Mention> common(std::string_view name) const;
    std::optional<Match> creationId(std::string_view text, std::size_t end);

    Engine& engine_;
    const bool hasItcl_;
    // Each is filled when it is first needed.
    std::unordered_map<std::uint64_t, Ref<Object>> byId_;
    std::optional<std::vector<itcl::AutomaticNames>> automaticNamers_;
};

} // namespace cloak::save
