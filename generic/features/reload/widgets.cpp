#include "features/reload/widgets.h"

#include "dispatch/dispatch.h"
#include "features/itk/megawidget.h"
#include "features/widget/hull.h"

#include <algorithm>

namespace cloak::reload {
namespace {

using widget::Option;
using widget::Options;
using widget::OptionState;
using widget::Setting;

auto placeOf(std::vector<Value>& names, std::string_view name) {
    return std::find_if(names.begin(), names.end(), [&](const Value& each) { return each.text() == name; });
}

// The value of NAME among the options and values WORDS, or null.
Tcl_Obj* valueIn(Args words, std::string_view name) {
    Tcl_Obj* value = nullptr;
    for (Size i = 0; i + 1 < words.size(); i += 2) {
        if (textOf(words[i]) == name) value = words[i + 1];
    }
    return value;
}

// Null for an object that is no widget.
Value* givenTo(Object& object) {
    if (OptionState* kept = OptionState::of(object)) return &kept->given;
    itk::Megawidget* megawidget = object.isAlive() ? itk::Megawidget::of(object) : nullptr;
    return megawidget ? &megawidget->given : nullptr;
}

Status callConfigure(Object& widget, Args words) {
    return callNow(widget, List{widget.name(), Value("configure")}.add(words).items());
}

// The options among NAMES that the widget still has, with their defaults.
List defaultsOf(Object& widget, Args names) {
    List defaults;
    for (Tcl_Obj* name : names) {
        if (!widget.isAlive() || callConfigure(widget, {&name, 1}) != TCL_OK) continue;
        std::optional<widget::Description> description =
            widget::Description::parse(Tcl_GetObjResult(widget.interp()));
        if (description && description->value.text() != description->fallback.text())
            defaults.add(name).add(description->fallback);
    }
    return defaults;
}

bool hasOtherHome(const Option& old, const widget::Setting& now, const widget::OptionTable& table) {
    if (now.isStored() || old.isStored()) return !now.isStored();
    if (!old.isDelegated() || !now.isDelegated()) return old.isDelegated() != now.isDelegated();
    return !(old.variable == (now.option ? now.option->variable : table.rest->variable)) ||
           old.target.text() != textOf(now.target());
}

// Nullopt if the widget now has no option called NAME.
std::optional<Setting> settingFor(Options& options, Tcl_Obj* name) {
    Setting setting{nullptr, name};
    bool isThere = options.resolve(setting) == TCL_OK && setting.name.text() == textOf(name);
    return isThere ? std::optional(setting) : std::nullopt;
}

} // namespace

Widgets::Values Widgets::valuesOf(Object& object) {
    Values values;
    SavedResult saved(object.interp());
    if (!object.isAlive() || callNow(object, List{object.name(), Value("configure")}) != TCL_OK)
        return values;
    for (const widget::Description& each : widget::Description::parseAll(Tcl_GetObjResult(object.interp())))
        values.emplace(each.name.text(), each.value);
    return values;
}

void Widgets::note(Object& object) {
    if (!givenTo(object)) return;
    State state{object, {}, *givenTo(object)};
    if (OptionState::of(object)) state.table = widget::OptionTable::of(object);
    state.before = valuesOf(object);
    byObject_.emplace(&object, &states_.emplace_back(std::move(state)));
}

void Widgets::lend(State& state, OptionState& kept) {
    Object& object = *state.object;
    Tcl_Interp* interp = object.interp();
    Options options(object, kept);
    for (const Option& option : options.table().options) {
        if (!kept.array || object.isDestroyed()) return;
        if (!option.isStored() || Tcl_ObjGetVar2(interp, kept.array, option.name, TCL_GLOBAL_ONLY)) continue;
        auto old = state.before.find(option.name.text());
        Value value = old != state.before.end()
                          ? old->second
                          : widget::askDatabase(object.engine(), widget::Hull::of(object)->path(),
                                                option.resource, option.resourceClass);
        options.noteOld(option, option.fallback);
        options.writeOwn({&option, option.name, value ? value : option.fallback});
        if (placeOf(state.added, option.name.text()) == state.added.end()) state.added.push_back(option.name);
    }
}

void Widgets::lend() {
    for (std::size_t index = 0; index < states_.size(); ++index) {
        if (OptionState* kept = OptionState::of(*states_[index].object)) lend(states_[index], *kept);
    }
}

// A new option is only stored, as at a birth, for it may be read-only and will be applied at the end.
Status Widgets::giveAgain(State& state, OptionState& kept, Args pair) {
    Options options(*state.object, kept);
    const Option* option = options.table().find(textOf(pair[0]));
    if (pair.size() < 2 || !option || !option->isStored() ||
        placeOf(state.added, option->name.text()) == state.added.end()) {
        state.edited.add(pair);
        return TCL_OK;
    }
    Setting setting{option, option->name, pair[1]};
    return options.validate(setting) == TCL_OK ? options.writeOwn(setting) : TCL_ERROR;
}

// The others wait for the end, since <reloaded> may have to make their delegates.
Status Widgets::giveAgain(Object& widget, Args words) {
    Value* given = givenTo(widget);
    auto found = byObject_.find(&widget);
    // An Itk widget's constructor may take other arguments first.
    bool areOptions = OptionState::of(widget) || words.empty() || textOf(words[0]).substr(0, 1) == "-";
    if (!given || !*given || !areOptions || found == byObject_.end()) return TCL_OK;
    List former = parseList(nullptr, std::exchange(*given, List(words).value())).value_or(List());
    State& state = *found->second;
    for (Size i = 0; i < former.items().size(); i += 2) {
        if (!valueIn(words, textOf(former.items()[i]))) state.deleted.add(former.items()[i]);
    }
    for (Size i = 0; i < words.size(); i += 2) {
        Args pair = words.from(i).first(std::min<Size>(2, words.size() - i));
        Tcl_Obj* old = valueIn(former.items(), textOf(pair[0]));
        if (old && pair.size() == 2 && textOf(old) == textOf(valueIn(words, textOf(pair[0])))) continue;
        OptionState* kept = OptionState::of(widget);
        if (!kept) state.edited.add(pair);
        if (kept && giveAgain(state, *kept, pair) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

// A value that its option would now refuse is lost too, and the default takes its place.
bool Widgets::addRefused(State& state, Options& options, save::Leftovers& leftovers) {
    bool hasAny = false;
    for (const Option& option : options.table().options) {
        bool isAdded = placeOf(state.added, option.name.text()) != state.added.end();
        bool isCarriedIn = isAdded && state.before.count(option.name.text()) > 0;
        if (!option.isStored() || (!isCarriedIn && !option.type) ||
            options.read({&option, option.name}) != TCL_OK)
            continue;
        Setting setting{&option, option.name, Tcl_GetObjResult(state.object->interp())};
        if (setting.value.text() == option.fallback.text() ||
            valueIn(state.edited.items(), option.name.text()))
            continue;
        if ((isCarriedIn ? options.validate(setting) : options.checkType(setting)) == TCL_OK ||
            state.object->isDestroyed())
            continue;
        leftovers.add("", std::string(option.name.text()), tcl::Contents::declared(setting.value, false));
        options.noteOld(option, setting.value);
        options.writeOwn({&option, option.name, option.fallback});
        if (!isAdded) state.added.push_back(option.name);
        hasAny = true;
    }
    return hasAny;
}

bool Widgets::addLost(Object& object, save::Leftovers& leftovers) {
    auto found = byObject_.find(&object);
    OptionState* kept = found != byObject_.end() && found->second->table ? OptionState::of(object) : nullptr;
    if (!kept) return false;
    State& state = *found->second;
    SavedResult saved(object.interp());
    Options options(object, *kept);
    auto isNew = [&](const Option& option) { return !state.table->find(option.name.text()); };
    bool hasChanged = std::any_of(options.table().options.begin(), options.table().options.end(), isNew);
    for (const Option& old : state.table->options) {
        if (!old.isStored() || settingFor(options, old.name) || object.isDestroyed()) continue;
        if (options.read({&old, old.name}) != TCL_OK) continue;
        leftovers.add("", std::string(old.name.text()),
                      tcl::Contents::declared(Tcl_GetObjResult(object.interp()), false));
        hasChanged = true;
    }
    return addRefused(state, options, leftovers) || hasChanged;
}

// An option that still had its default leaves its new delegate with its own.
Status Widgets::handOver(State& state, OptionState& kept) {
    Tcl_Interp* interp = state.object->interp();
    Options options(*state.object, kept);
    widget::Settings moving;
    for (const Option& old : state.table->options) {
        std::optional<Setting> now = settingFor(options, old.name);
        if (options.checkAlive(TCL_OK) != TCL_OK) return TCL_ERROR;
        if (now && !hasOtherHome(old, *now, options.table())) continue;
        auto before = state.before.find(old.name.text());
        Value value = before == state.before.end() ? Value() : before->second;
        if (old.isStored()) {
            value = Tcl_ObjGetVar2(interp, kept.array, old.name, TCL_GLOBAL_ONLY);
            Tcl_UnsetVar2(interp, kept.array.chars(), old.name.chars(), TCL_GLOBAL_ONLY);
        }
        if (now && value && value.text() != old.fallback.text() &&
            !valueIn(state.edited.items(), old.name.text()))
            moving.push_back({now->option, now->name, value});
    }
    return options.checkAlive(TCL_OK) == TCL_OK ? options.write(moving) : TCL_ERROR;
}

Status Widgets::settle(State& state) {
    Object& widget = *state.object;
    if (OptionState* kept = state.table ? OptionState::of(widget) : nullptr; kept && kept->array) {
        Options options(widget, *kept);
        if (handOver(state, *kept) != TCL_OK) return TCL_ERROR;
        for (const Value& name : std::exchange(state.added, {})) {
            const Option* option = options.table().find(name.text());
            if (option && option->isStored() && options.apply(*option) != TCL_OK) return TCL_ERROR;
        }
    } else if (itk::Megawidget::of(widget) && itk::followClasses(widget) != TCL_OK) {
        return TCL_ERROR;
    }
    List words = defaultsOf(widget, state.deleted.items());
    words.add(state.edited.items());
    return words.items().empty() || !widget.isAlive() ? TCL_OK : callConfigure(widget, words.items());
}

Status Widgets::settle() {
    for (State& state : states_) {
        if (!state.object->isAlive() || settle(state) == TCL_OK) continue;
        addErrorInfo(state.object->interp(),
                     {"\n    (while giving \"", state.object->name(), "\" its options)"});
        return TCL_ERROR;
    }
    return TCL_OK;
}

void Widgets::rollBack() {
    for (const State& state : states_) {
        Object& object = *state.object;
        if (Value* given = givenTo(object)) *given = state.given;
        if (object.isAlive() && itk::Megawidget::of(object)) itk::followClasses(object);
        Values now = valuesOf(object);
        List words;
        for (const auto& [option, value] : state.before) {
            auto found = now.find(option);
            if (found != now.end() && found->second.text() != value.text()) words.add(option).add(value);
        }
        if (!object.isAlive() || words.items().empty() || callConfigure(object, words.items()) == TCL_OK)
            continue;
        // One that is read-only must not keep the others from going back.
        for (Size i = 0; i < words.items().size() && object.isAlive(); i += 2)
            callConfigure(object, words.items().from(i).first(2));
    }
}

} // namespace cloak::reload
