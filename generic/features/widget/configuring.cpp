// Setting options: all are validated, then all are written, and then their bodies run.
#include "features/widget/hull.h"
#include "features/widget/options.h"
#include "features/widget/undoing.h"

#include <algorithm>

namespace cloak::widget {
namespace {

bool haveOneDelegate(const Setting& one, const Setting& two) {
    return one.delegate && two.delegate && one.delegate.text() == two.delegate.text();
}

bool isGivenAgain(const Settings& settings, std::size_t index) {
    return std::any_of(
        settings.begin() + static_cast<std::ptrdiff_t>(index) + 1, settings.end(),
        [&](const Setting& later) { return later.name.text() == settings[index].name.text(); });
}

} // namespace

Status Options::parse(Args words, Settings& settings) {
    settings.reserve(settings.size() + static_cast<std::size_t>(words.size() + 1) / 2);
    for (Size i = 0; i < words.size(); i += 2) {
        Setting& setting =
            settings.emplace_back(Setting{nullptr, words[i], i + 1 < words.size() ? words[i + 1] : nullptr});
        if (resolve(setting) != TCL_OK) return TCL_ERROR;
        if (!setting.value)
            return fail(interp_, {"TK", "VALUE_MISSING"}, {"value for \"", words[i], "\" missing"});
        if (setting.option && setting.option->kind == Option::Kind::Property && !setting.option->writer)
            return fail(interp_, {"CLOAK", "WIDGET", "READONLY", setting.name},
                        {"property \"", setting.name, "\" is read only"});
    }
    return TCL_OK;
}

Status Options::refuseChange(const Setting& setting) {
    return fail(interp_, {"CLOAK", "WIDGET", "READONLY", setting.name},
                {"can't modify ", setting.name, " option after widget is created"});
}

// A default may be outside its type, as an empty colour is.
Status Options::validate(Setting& setting) {
    if (!setting.isStored()) return TCL_OK;
    const Option& option = *setting.option;
    if (option.type && !(option.hasDeclaredDefault && setting.value.text() == option.fallback.text())) {
        Value path = Hull::of(*widget_)->path();
        if (checkAlive(option.type->check(interp_, path, option.name, setting.value)) != TCL_OK)
            return TCL_ERROR;
    }
    return runBody(option.onValidate, setting.value);
}

Status Options::findDelegate(Setting& setting) {
    if (!setting.isDelegated() || setting.delegate) return TCL_OK;
    setting.delegate = delegateOf(setting.option, setting.target());
    return checkAlive(setting.delegate ? TCL_OK : TCL_ERROR);
}

Status Options::writeOwn(const Setting& setting) {
    if (!setting.isStored()) return runBody(setting.option->writer, setting.value);
    bool isSet = Tcl_ObjSetVar2(interp_, state_.array, setting.option->name, setting.value,
                                TCL_GLOBAL_ONLY | TCL_LEAVE_ERR_MSG);
    return checkAlive(isSet ? TCL_OK : TCL_ERROR);
}

// The first setting for a delegate takes the others for it along.
Status Options::writeOne(const Settings& settings, std::size_t index) {
    if (!settings[index].isDelegated()) return writeOwn(settings[index]);
    std::vector<Tcl_Obj*> words;
    words.reserve(2 + 2 * settings.size());
    words.insert(words.end(), {settings[index].delegate, words_.configure});
    for (std::size_t i = 0; i < settings.size(); ++i) {
        if (!haveOneDelegate(settings[i], settings[index])) continue;
        if (i < index) return TCL_OK;
        words.insert(words.end(), {settings[i].target(), settings[i].value});
    }
    return runDelegate({words.data(), static_cast<Size>(words.size())});
}

Status Options::write(Settings& settings) {
    for (Setting& setting : settings) {
        if (findDelegate(setting) != TCL_OK) return TCL_ERROR;
    }
    for (std::size_t i = 0; i < settings.size(); ++i) {
        if (writeOne(settings, i) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

Status Options::apply(const Setting& setting) {
    if (!setting.isStored()) return TCL_OK;
    const Option& option = *setting.option;
    if (runBody(option.onApply, setting.value) != TCL_OK) return TCL_ERROR;
    if (!option.onChange) return TCL_OK;
    Value old = setting.old;
    if (state_.birth) {
        Value& heard = state_.birth->announced.try_emplace(std::string(option.name.text()), option.fallback)
                           .first->second;
        old = std::exchange(heard, setting.value);
    }
    return old.text() == setting.value.text() ? TCL_OK : runBody(option.onChange, setting.value, old);
}

Status Options::readOld(Setting& setting) {
    if (setting.option && setting.option->kind == Option::Kind::Property && !setting.option->reader)
        return TCL_OK;
    if (read(setting) != TCL_OK) return TCL_ERROR;
    setting.old = Tcl_GetObjResult(interp_);
    return TCL_OK;
}

// Only what has changed is written, for a delegate may refuse even the old value of an option that it has
// refused.
void Options::undo(const Settings& settings, std::size_t applied) {
    SavedResult failure(interp_, TCL_ERROR);
    Settings changed;
    for (const Setting& setting : settings) {
        if (widget_->isDestroyed()) return;
        bool isAsItWas = !setting.old || (!state_.birth && read(setting) == TCL_OK &&
                                          textOf(Tcl_GetObjResult(interp_)) == setting.old.text());
        if (!isAsItWas) changed.push_back({setting.option, setting.name, setting.old, {}, setting.delegate});
    }
    for (std::size_t i = 0; i < changed.size() && !widget_->isDestroyed(); ++i) writeOne(changed, i);
    undoOnce(widget_->engine(), [&] {
        for (std::size_t i = applied; i-- > 0 && !widget_->isDestroyed();) {
            const Setting& setting = settings[i];
            if (!isGivenAgain(settings, i)) apply({setting.option, setting.name, setting.old, setting.value});
        }
    });
}

// What a constructor sets in this way overrides what was given.
void Options::noteOverrides(const Settings& settings) {
    Settings& waiting = state_.birth->waiting;
    for (const Setting& setting : settings) {
        auto isIt = [&](const Setting& each) { return each.name.text() == setting.name.text(); };
        waiting.erase(std::remove_if(waiting.begin(), waiting.end(), isIt), waiting.end());
        state_.birth->overridden.push_back(setting.name);
    }
}

Status Options::configure(Args words) {
    if (table_->passesAllOn() && !state_.birth && Hull::of(*widget_)->isTksOwn() &&
        table_->rest->variable->text() == "hull")
        return ask(nullptr, List{words_.configure}.add(words).items());
    Settings settings;
    if (parse(words, settings) != TCL_OK) return TCL_ERROR;
    for (const Setting& setting : settings) {
        if (setting.option && setting.option->isReadOnly.value_or(false) && !state_.birth)
            return refuseChange(setting);
    }
    for (Setting& setting : settings) {
        if (validate(setting) != TCL_OK || findDelegate(setting) != TCL_OK) return TCL_ERROR;
    }
    // A delegate that refuses its one value has changed nothing.
    bool mayNeedUndoing = settings.size() > 1 || (!settings.empty() && !settings.front().isDelegated());
    for (Setting& setting : settings) {
        if (mayNeedUndoing && readOld(setting) != TCL_OK) return TCL_ERROR;
    }
    if (write(settings) != TCL_OK) {
        undo(settings, 0);
        return TCL_ERROR;
    }
    for (std::size_t i = 0; i < settings.size(); ++i) {
        if (isGivenAgain(settings, i) || apply(settings[i]) == TCL_OK) continue;
        undo(settings, i + 1);
        return TCL_ERROR;
    }
    if (state_.birth) noteOverrides(settings);
    return succeed(interp_);
}

} // namespace cloak::widget
