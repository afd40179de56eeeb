// cloak::check: mistakes in bodies that have not run.
#pragma once

#include "features/check/gaps.h"
#include "oo/language.h"

namespace cloak::check {

void install(oo::Language& language);

// Makes ::cloak::Check::folders, which is what the launcher uses for a folder.
Status installFolders(Engine& engine);

struct Checked {
    List findings;
    std::size_t classes;
    std::size_t bodies;
};

// Checks the classes NAMES, or with none all classes and procedures. Nullopt, with a message, on failure.
std::optional<Checked> checkProgram(Engine& engine, Args names, const Gaps& gaps);

} // namespace cloak::check
