// cloak::widget: classes whose instances are Tk widgets. It is in C++ because making, configuring and
// destroying a widget must cost little more than Tk's own share.
#pragma once

#include "oo/definition.h"

namespace cloak::widget {

// The class that every widget class inherits, with its variables.
struct Base final : Attachment {
    Ref<Class> cls;
    Ref<Variable> win;
    Ref<Variable> hull;
    Ref<Variable> options;
};

// Makes a widget of CLS from ARGS, of which the one at FIRST is the path.
Status create(Class& cls, Args args, Size first);

// Makes the definition words in the namespace ::cloak::Widget::define.
void installWords(oo::Language& language);

// What "package require cloak::widget" does.
Status install(Engine& engine);

} // namespace cloak::widget
