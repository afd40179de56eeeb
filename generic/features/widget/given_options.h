// Sorting the options that a widget is created with, before there is any delegate to ask. With "delegate
// option *", a word such as -to may be the delegate's, or be short for the widget's own -tooltip. The class's
// earlier widgets tell which. For its first, a word is taken to be the delegate's if any of Tk's widgets has
// such an option. The guess is checked once the delegate is there.
#pragma once

#include "features/widget/option_table.h"
#include "features/widget/tk_words.h"

namespace cloak::widget {

class GivenOptions {
public:
    // WORDS are options and values, of which the last may be missing.
    GivenOptions(Class& cls, const OptionTable& table, Args words);

    // The words, with those that seem to be short for the widget's own options spelt out.
    List all;
    // Those for the hull, under the names that it has for them.
    List forHull;

    // A word that may be short for one of the widget's own options, and the one that it was taken for, or
    // null.
    struct Guess {
        Value word;
        const Option* option;
    };
    std::vector<Guess> guesses;

    // Tells the next widgets of CLS whether WORD is their delegate's.
    static void learn(Class& cls, Tcl_Obj* word, bool isDelegates);
    // The same for all words at once.
    static bool knowsDelegate(Class& cls);
    static void learnDelegate(Class& cls, const std::vector<Description>& options);
};

} // namespace cloak::widget
