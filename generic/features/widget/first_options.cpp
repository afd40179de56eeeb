#include "features/widget/first_options.h"

#include "features/hooks.h"

#include <algorithm>

namespace cloak::widget {
namespace {

bool isAmong(const std::vector<Value>& names, std::string_view name) {
    return std::any_of(names.begin(), names.end(), [&](const Value& each) { return each.text() == name; });
}

bool areSame(const Value& one, const Value& two) { return one && two && one.text() == two.text(); }

Value parentOf(Tcl_Obj* path) {
    std::string_view text = textOf(path);
    return Value(text.substr(0, std::max<std::size_t>(text.rfind('.'), 1)));
}

} // namespace

FirstOptions::FirstOptions(Object& widget, OptionState& state, Tcl_Obj* path)
    : widget_(widget), state_(state), options_(widget, state), interp_(widget.interp()),
      tk_(TkWords::of(widget.engine()).functions), path_(path) {
    state.birth = std::make_unique<OptionState::Birth>();
}

bool FirstOptions::isHulls(const Setting& setting) const {
    return setting.isDelegated() &&
           (setting.option ? setting.option->variable : options_.table().rest->variable)->text() == "hull";
}

// Whether "hulltype" gives it a value.
bool FirstOptions::isFirstOfHull(const Option& option) const {
    const std::vector<Value>& words = options_.table().hullType;
    for (std::size_t i = 1; i < words.size() && isHulls({&option, {}}); i += 2) {
        if (words[i].text() == option.target.text()) return true;
    }
    return false;
}

bool FirstOptions::isSpokenFor(std::string_view name) const {
    return isAmong(given_, name) || isAmong(state_.birth->overridden, name);
}

Status FirstOptions::store(Args given, bool hasConstructors) {
    const OptionTable& table = options_.table();
    if (table.passesAllOn() && isHulls({nullptr, {}}) && !hasConstructors) return TCL_OK;
    Settings settings;
    if (options_.parse(given, settings) != TCL_OK) return TCL_ERROR;
    for (const Setting& setting : settings) given_.push_back(setting.name);
    Settings defaults;
    Settings stored;
    Settings waiting;
    for (const Option& option : table.options) {
        if (option.isStored()) defaults.push_back({&option, option.name, option.fallback});
        if (option.isStored()) options_.noteOld(option, option.fallback);
        if (isFirstOfHull(option)) given_.push_back(option.name);
        if (isAmong(given_, option.name.text()) || (option.kind == Option::Kind::Property && !option.writer))
            continue;
        if (Value found = tk_.askDatabase(path_, option.resource, option.resourceClass))
            (option.isStored() ? stored : waiting).push_back({&option, option.name, found});
    }
    if (options_.write(defaults) != TCL_OK) return TCL_ERROR;
    for (Setting& setting : settings) {
        if (isHulls(setting) && !hasConstructors) continue;
        // So that what a constructor does to it can be seen.
        if (isHulls(setting)) {
            if (options_.read(setting) != TCL_OK) return TCL_ERROR;
            setting.old = Tcl_GetObjResult(interp_);
        }
        (setting.isStored() ? stored : waiting).push_back(std::move(setting));
    }
    state_.birth->waiting = std::move(waiting);
    for (Setting& setting : stored) {
        if (options_.validate(setting) != TCL_OK || options_.writeOwn(setting) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

std::optional<const Option*> FirstOptions::meaningOf(Tcl_Obj* word) {
    Setting setting{nullptr, word};
    return options_.resolve(setting) == TCL_OK ? std::optional(setting.option) : std::nullopt;
}

std::vector<Description> FirstOptions::describeRest() {
    Tcl_Obj* question = TkWords::of(widget_.engine()).configure;
    bool hasAnswered = !widget_.isDestroyed() && options_.hasDelegate(nullptr) &&
                       options_.ask(nullptr, {&question, 1}) == TCL_OK;
    return hasAnswered ? Description::parseAll(Tcl_GetObjResult(interp_)) : std::vector<Description>();
}

// The hull has its values already, and may take them at no other time. It gets again those that have changed.
Status FirstOptions::collectWaiting(Settings& settings) {
    for (Setting& setting : std::exchange(state_.birth->waiting, {})) {
        bool isFromDatabase = !isAmong(given_, setting.name.text());
        if (!setting.option && !setting.old) {
            if (options_.resolve(setting) != TCL_OK || options_.validate(setting) != TCL_OK) return TCL_ERROR;
            given_.push_back(setting.name);
        }
        if (isAmong(state_.birth->overridden, setting.name.text())) continue;
        if (setting.old || (isFromDatabase && setting.isDelegated())) {
            if (options_.read(setting) != TCL_OK) return TCL_ERROR;
            if (areSame(Tcl_GetObjResult(interp_), setting.old ? setting.old : setting.value)) continue;
        }
        settings.push_back(std::move(setting));
    }
    return TCL_OK;
}

// An option that keeps its name in its delegate is described with the delegate's names for the database.
void FirstOptions::addFromDatabase(const Option& option, Settings& settings) {
    if (option.target.text() != option.name.text() || isSpokenFor(option.name.text()) ||
        !options_.hasDelegate(&option))
        return;
    if (options_.askForDescription({&option, option.name}) != TCL_OK) return;
    std::optional<Description> description = Description::parse(Tcl_GetObjResult(interp_));
    Value found =
        description ? tk_.askDatabase(path_, description->resource, description->resourceClass) : Value();
    if (!found) return;
    auto isIt = [&](const Setting& each) { return each.option == &option; };
    settings.erase(std::remove_if(settings.begin(), settings.end(), isIt), settings.end());
    if (!areSame(found, description->value)) settings.insert(settings.begin(), {&option, option.name, found});
}

// The delegate has asked for itself. What it found stands, and so does what a constructor set in its place,
// unless the database has something for this widget that is not simply for all.
void FirstOptions::addRestFromDatabase(Settings& settings) {
    const OptionTable& table = options_.table();
    for (const Description& option : describeRest()) {
        auto askFor = [&](Tcl_Obj* window) {
            return window ? tk_.askDatabase(window, option.resource, option.resourceClass) : Value();
        };
        std::string_view name = option.name.text();
        Value found = option.resource.text().empty() ? Value() : askFor(path_);
        if (!found || areSame(found, option.value) || table.find(name) || table.rest->excepts(name) ||
            isSpokenFor(name) || widget_.isDestroyed())
            continue;
        Value delegates = askFor(options_.delegateOf(nullptr, option.name));
        if (!delegates || (!areSame(found, delegates) && !areSame(found, askFor(parentOf(path_)))))
            settings.insert(settings.begin(), {nullptr, option.name, found});
    }
}

Status FirstOptions::finish() {
    const OptionTable& table = options_.table();
    Settings settings;
    if (collectWaiting(settings) != TCL_OK) return TCL_ERROR;
    for (const Option& option : table.options) {
        if (option.isDelegated() && !widget_.isDestroyed()) addFromDatabase(option, settings);
    }
    if (table.rest && !isHulls({nullptr, {}}) && !widget_.isDestroyed()) addRestFromDatabase(settings);
    Tcl_ResetResult(interp_);
    if (options_.checkAlive(TCL_OK) != TCL_OK || options_.write(settings) != TCL_OK) return TCL_ERROR;
    for (const Option& option : table.options) {
        if (option.isStored() && options_.apply(option) != TCL_OK) return TCL_ERROR;
    }
    if (options_.checkAlive(features::callHooks(widget_, "<ready>")) != TCL_OK) return TCL_ERROR;
    state_.birth.reset();
    return TCL_OK;
}

} // namespace cloak::widget
