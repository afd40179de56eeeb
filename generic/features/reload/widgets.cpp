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

bool hasPair(Args words, Tcl_Obj* name, Tcl_Obj* value) {
    for (Size i = 0; i + 1 < words.size(); i += 2) {
        if (textOf(words[i]) == textOf(name) && textOf(words[i + 1]) == textOf(value)) return true;
    }
    return false;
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
    if (!object.isAlive() || (!widget::Hull::of(object) && !itk::Megawidget::of(object))) return;
    State state{object, valuesOf(object)};
    if (const OptionState* kept = OptionState::of(object)) {
        state.given = kept->given;
        state.table = widget::OptionTable::of(object);
    }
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
Status Widgets::giveAgain(Object& widget, Args words) {
    OptionState* kept = OptionState::of(widget);
    auto found = byObject_.find(&widget);
    if (!kept || !kept->given || found == byObject_.end()) return TCL_OK;
    Options options(widget, *kept);
    List former = parseList(nullptr, std::exchange(kept->given, List(words).value())).value_or(List());
    std::vector<Value>& added = found->second->added;
    List changed;
    for (Size i = 0; i < words.size(); i += 2) {
        Args pair = words.from(i).first(std::min<Size>(2, words.size() - i));
        if (pair.size() == 2 && hasPair(former.items(), pair[0], pair[1])) continue;
        widget::Settings settings;
        if (options.parse(pair, settings) != TCL_OK) return TCL_ERROR;
        Setting& setting = settings.front();
        if (!setting.isStored() || placeOf(added, setting.name.text()) == added.end()) {
            changed.add(pair);
        } else if (options.validate(setting) != TCL_OK || options.writeOwn(setting) != TCL_OK) {
            return TCL_ERROR;
        }
    }
    if (changed.items().empty()) return TCL_OK;
    return callNow(widget, List{widget.name(), Value("configure")}.add(changed.items()).items());
}

bool Widgets::addLost(Object& object, save::Leftovers& leftovers) {
    auto found = byObject_.find(&object);
    OptionState* kept = found != byObject_.end() && found->second->table ? OptionState::of(object) : nullptr;
    if (!kept) return false;
    SavedResult saved(object.interp());
    Options options(object, *kept);
    bool hasAny = false;
    for (const Option& old : found->second->table->options) {
        if (!old.isStored() || settingFor(options, old.name) || object.isDestroyed()) continue;
        if (options.read({&old, old.name}) != TCL_OK) continue;
        leftovers.add("", std::string(old.name.text()),
                      tcl::Contents::declared(Tcl_GetObjResult(object.interp()), false));
        hasAny = true;
    }
    return hasAny;
}

Status Widgets::settle(State& state, OptionState& kept) {
    Tcl_Interp* interp = state.object->interp();
    Options options(*state.object, kept);
    widget::Settings handedOver;
    for (const Option& old : state.table->options) {
        const Option* now = options.table().find(old.name.text());
        if (!old.isStored() || (now && now->isStored())) continue;
        std::optional<Setting> setting = settingFor(options, old.name);
        Value value = Tcl_ObjGetVar2(interp, kept.array, old.name, TCL_GLOBAL_ONLY);
        Tcl_UnsetVar2(interp, kept.array.chars(), old.name.chars(), TCL_GLOBAL_ONLY);
        if (options.checkAlive(TCL_OK) != TCL_OK) return TCL_ERROR;
        // An option that never had a value leaves the delegate with its own.
        bool isChosen = value && (old.hasDeclaredDefault || !value.text().empty());
        if (setting && isChosen) handedOver.push_back({setting->option, setting->name, value});
    }
    if (options.write(handedOver) != TCL_OK) return TCL_ERROR;
    for (const Value& name : std::exchange(state.added, {})) {
        const Option* option = options.table().find(name.text());
        if (!option || !option->isStored()) continue;
        if (options.read({option, name}) != TCL_OK ||
            options.apply({option, name, Tcl_GetObjResult(interp), option->fallback}) != TCL_OK)
            return TCL_ERROR;
    }
    return TCL_OK;
}

Status Widgets::settle() {
    for (State& state : states_) {
        OptionState* kept = state.table && state.object->isAlive() ? OptionState::of(*state.object) : nullptr;
        if (kept && kept->array && settle(state, *kept) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

void Widgets::rollBack() {
    for (const State& state : states_) {
        Object& object = *state.object;
        if (OptionState* kept = OptionState::of(object)) kept->given = state.given;
        Values now = valuesOf(object);
        List words{object.name(), Value("configure")};
        for (const auto& [option, value] : state.before) {
            auto found = now.find(option);
            if (found != now.end() && found->second.text() != value.text()) words.add(option).add(value);
        }
        if (object.isAlive() && words.items().size() > 2 && callNow(object, words) != TCL_OK) {
            // One that is read-only must not keep the others from going back.
            for (Size i = 2; i < words.items().size() && object.isAlive(); i += 2)
                callNow(object, List(words.items().first(2)).add(words.items().from(i).first(2)).items());
        }
    }
}

} // namespace cloak::reload
