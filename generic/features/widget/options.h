// Reading and setting one widget's options. Any step can run a script, and any script can destroy the widget,
// so each is followed by a look at whether that is still there.
#pragma once

#include "features/widget/option_table.h"

namespace cloak::widget {

// What a widget keeps for its options.
struct OptionState final : Attachment {
    // Gives the array the options that are new.
    void holderRedefined(Object& widget) override;
    // Applies those, and forgets the options that have gone.
    Status holderReloaded(Object& widget) override;

    // The full name of the array "options".
    Value array;
    // The options that a reload has added, until they have been applied.
    std::vector<Value> added;
    // While it is being made: the values that wait for the constructors to make their delegates.
    std::optional<std::vector<std::pair<Value, Value>>> waiting;
};

class Options {
public:
    // An option and a value for it. A null option is one of "delegate option *".
    struct Setting {
        const Option* option;
        Value name;
        Value value;
        Value old{};
    };
    using Settings = std::vector<Setting>;

    Options(Object& widget, OptionState& state);
    Options(const Options&) = delete;
    Options& operator=(const Options&) = delete;
    ~Options();

    const OptionTable& table() const { return *table_; }

    // These leave their answer as the interpreter's result.
    Status get(Tcl_Obj* word);
    Status describe(Tcl_Obj* word);
    Status describeAll();

    // Sets all of the options and values in WORDS, or none.
    Status configure(Args words);

    // The two halves of making a widget, before its constructors and after. GIVEN are options and values.
    Status storeFirst(Tcl_Obj* path, Args given);
    Status applyFirst();

    // Runs the -apply body of OPTION, which is not delegated, on the value that it has.
    Status apply(const Option& option);

private:
    // Fills in SETTING's option and full name.
    Status resolve(Setting& setting);
    Status resolveAmongRest(Setting& setting, const Option* abbreviated, bool isAmbiguous);
    Status parse(Args words, Settings& settings);
    Status refuseUnknown(Tcl_Obj* word);

    Status ask(const Option* option, Args words);
    std::optional<List> describeRest();
    Status read(const Setting& setting);
    Status write(const Setting& setting, Tcl_Obj* value);
    Status runBody(Tcl_Obj* method, Tcl_Obj* value);
    Status describe(const Setting& setting);
    void undo(const Settings& settings, std::size_t written, std::size_t applied);
    void forgetWaiting(Tcl_Obj* name);
    Status checkAlive(Status status);
    // Also makes an error of a break, or any other code, from the KIND of thing called NAME.
    Status checkOutcome(Status status, std::string_view kind, Tcl_Obj* name);

    Ref<Object> widget_;
    OptionState& state_;
    Tcl_Interp* const interp_;
    const std::shared_ptr<const OptionTable> table_;
};

} // namespace cloak::widget
