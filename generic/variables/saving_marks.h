// What a class has said about saving its objects, with the words "transient" and "references".
#pragma once

#include "model/class.h"

namespace cloak {

struct SavingMarks final : DefinitionPart<SavingMarks> {
    // Each takes the words of its command.
    static Status addTransients(Class& cls, Args words);
    static Status addReferences(Class& cls, Args words);

    void applyChange(const SavingMarks& before, const SavingMarks& after);

    // Each name means what it does in the class's code.
    std::vector<Ref<Name>> transients;
    // Nullopt unless the class has used the word.
    std::optional<std::vector<Ref<Name>>> references;
};

} // namespace cloak
