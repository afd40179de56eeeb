// How both kinds of mega-widget take back a configuration that failed.
#pragma once

#include "model/engine.h"

namespace cloak::widget {

struct Undoing final : Attachment {
    bool isUnderway = false;
};

// Runs UNDO, which gives an option's code its old value, unless another is running. That code may fail in its
// turn, and options that set each other would then take exponential time to fail.
template <class Undo>
void undoOnce(Engine& engine, Undo undo) {
    bool& isUnderway = engine.attachments.ensure<Undoing>().isUnderway;
    if (std::exchange(isUnderway, true)) return;
    undo();
    isUnderway = false;
}

} // namespace cloak::widget
