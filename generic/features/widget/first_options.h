// Giving a new widget its options: the steps before its constructors, and those after.
#pragma once

#include "features/widget/options.h"

namespace cloak::widget {

class FirstOptions {
public:
    FirstOptions(Object& widget, OptionState& state, Tcl_Obj* path);

    // GIVEN are options and values. The hull has had those that are its own.
    Status store(Args given, bool hasConstructors);

    // The option that WORD has turned out to mean, which is null if it is the delegate's. Nullopt, with a
    // message, if it means none.
    std::optional<const Option*> meaningOf(Tcl_Obj* word);

    // The options of the delegate of the rest, if it is there and can tell.
    std::vector<Description> describeRest();

    // Sets those that have waited, runs the bodies, and calls <ready>.
    Status finish();

private:
    bool isHulls(const Setting& setting) const;
    bool isFirstOfHull(const Option& option) const;
    Status collectWaiting(Settings& settings);
    void addFromDatabase(const Option& option, Settings& settings);
    void addRestFromDatabase(Settings& settings);
    bool isSpokenFor(std::string_view name) const;

    Object& widget_;
    OptionState& state_;
    Options options_;
    Tcl_Interp* const interp_;
    tcl::TkFunctions& tk_;
    Tcl_Obj* const path_;
    // The options that were given, and that no database has a say in.
    std::vector<Value> given_;
};

} // namespace cloak::widget
