// What only the text of a class's definition shows, kept for the tools that report on it.
#pragma once

#include "model/class.h"
#include "tcl/origin.h"

#include <array>

namespace cloak {

class DefinitionNotes final : public DefinitionPart<DefinitionNotes> {
public:
    enum class About : std::uint8_t {
        Variable,
        // A method whose body does not know its own place.
        Method,
        Filter,
        // A word that stood under "private" or "protected", and takes no level.
        IgnoredLevel,
        // A variable that is used by something other than a method, or a script that uses some.
        Use,
        // A variable that a word names without declaring it.
        Reference,
        // The empty name stands for the one that a widget class has by default.
        WindowClass,
    };
    struct Note {
        Ref<Name> name;
        std::optional<tcl::SourcePlace> place;
    };

    // Notes the command that is running. An object's own members are left out.
    static void add(Scope& scope, About about, Text name) {
        if (scope.level() == Scope::Level::Own || scope.owner().isDestroyed()) return;
        Ref<Name> key = scope.engine().names.intern(name);
        scope.family().attachments.ensure<DefinitionNotes>().notes_[static_cast<std::size_t>(
            about)][key.get()] = {key, tcl::placeOfCommand(scope.engine().interp)};
    }

    static const NameMap<Note>& all(const Class& cls, About about) {
        static const NameMap<Note> none;
        const auto* notes = cls.attachments.find<DefinitionNotes>();
        return notes ? notes->notes_[static_cast<std::size_t>(about)] : none;
    }

    static std::optional<tcl::SourcePlace> placeOf(const Class& cls, About about, const Name* name) {
        auto found = all(cls, about).find(name);
        return found == all(cls, about).end() ? std::nullopt : found->second.place;
    }

    void applyChange(const DefinitionNotes& before, const DefinitionNotes& after) {
        for (std::size_t about = 0; about < notes_.size(); ++about) {
            for (const auto& [name, note] : after.notes_[about]) {
                if (before.notes_[about].count(name) == 0) notes_[about][name] = note;
            }
        }
    }

private:
    std::array<NameMap<Note>, static_cast<std::size_t>(About::WindowClass) + 1> notes_;
};

} // namespace cloak
