// Reading and setting one widget's options. Any step can run a script, and any script can destroy the widget,
// so each is followed by a look at whether that is still there.
#pragma once

#include "features/widget/option_table.h"
#include "features/widget/tk_words.h"

#include <map>

namespace cloak::widget {

// An option and a value for it.
struct Setting {
    // Null for one of "delegate option *".
    const Option* option;
    Value name;
    Value value{};
    // Null if it has not been read, or has none.
    Value old{};
    // The command of its delegate, once that has been looked up.
    Value delegate{};

    bool isStored() const { return option && option->isStored(); }
    bool isDelegated() const { return !option || option->isDelegated(); }
    // The name by which its delegate knows it.
    Tcl_Obj* target() const { return option ? option->target : name; }
};
using Settings = std::vector<Setting>;

// What a widget keeps for its options.
struct OptionState final : Attachment {
    static OptionState* of(const Object& widget) {
        return widget.isDestroyed() ? nullptr : widget.attachment<OptionState>();
    }

    // What it keeps only while it is being made.
    struct Birth {
        // The values that wait for the constructors.
        Settings waiting;
        // The options that those have set through "configure".
        std::vector<Value> overridden;
    };

    // The array "options", and its full name.
    tcl::VariableRef cell;
    Value array;
    // The options and values that it was created with.
    Value given;
    // For each option that has been stored since its -changed body last ran: the value that it had then.
    std::map<std::string, Value, std::less<>> lastHeard;
    std::unique_ptr<Birth> birth;
};

class Options {
public:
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

    // The rest are the steps of those, from which a birth and a reload are made too.

    // Fills in SETTING's option and full name. While the delegate of the rest has yet to be made, any word
    // that is not spelt out is taken to be its.
    Status resolve(Setting& setting);
    Status parse(Args words, Settings& settings);
    // Both may spell the value out. The second does the first too.
    Status checkType(Setting& setting);
    Status validate(Setting& setting);
    // Leaves the value as the result.
    Status read(const Setting& setting);
    // Gives each delegate all of its values in one call.
    Status write(Settings& settings);
    Status writeOwn(const Setting& setting);
    // Call before a stored option loses the value OLD.
    void noteOld(const Option& option, Tcl_Obj* old);
    // Runs its bodies on the value that it has now, which an earlier body may have changed.
    Status apply(const Option& option);

    // The delegate of OPTION, or with none that of the rest.
    bool hasDelegate(const Option* option) const;
    // Null, with a message that names WHAT, if there is none.
    Value delegateOf(const Option* option, Tcl_Obj* what);
    // Runs its method WORDS.
    Status ask(const Option* option, Args words);
    Status askForDescription(const Setting& setting);

    Status checkAlive(Status status);

private:
    Status resolveAmongRest(Setting& setting);
    Status refuseUnknown(Tcl_Obj* word);
    Status refuseChange(const Setting& setting);
    Status describe(const Setting& setting);
    Status readProperty(const Option& property);

    Status findDelegate(Setting& setting);
    Status readOld(Setting& setting);
    Status writeOne(const Settings& settings, std::size_t index);
    void undo(const Settings& settings, std::size_t applied);
    void announce(const Settings& settings);
    void noteOverrides(const Settings& settings);

    // The first of WORDS is a delegate.
    Status runDelegate(Args words);
    Status runBody(Tcl_Obj* method, Tcl_Obj* value = nullptr, Tcl_Obj* old = nullptr);
    // Also makes an error of a break, or any other code, from the KIND of thing called NAME.
    Status checkOutcome(Status status, std::string_view kind, Tcl_Obj* name);

    Ref<Object> widget_;
    OptionState& state_;
    Tcl_Interp* const interp_;
    const TkWords& words_;
    const std::shared_ptr<const OptionTable> table_;
};

} // namespace cloak::widget
