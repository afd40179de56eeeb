// Setting options: all are validated, then all are written, and then their bodies run.
#include "dispatch/option_watch.h"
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
Status Options::checkType(Setting& setting) {
    const Option& option = *setting.option;
    if (!option.type || (option.hasDeclaredDefault && setting.value.text() == option.fallback.text()))
        return TCL_OK;
    Value path = Hull::of(*widget_)->path();
    return checkAlive(option.type->check(interp_, path, option.name, setting.value));
}

Status Options::validate(Setting& setting) {
    if (!setting.isStored()) return TCL_OK;
    return checkType(setting) == TCL_OK ? runBody(setting.option->onValidate, setting.value) : TCL_ERROR;
}

Status Options::findDelegate(Setting& setting) {
    if (!setting.isDelegated() || setting.delegate) return TCL_OK;
    setting.delegate = delegateOf(setting.option, setting.target());
    return checkAlive(setting.delegate ? TCL_OK : TCL_ERROR);
}

Status Options::writeOwn(const Setting& setting) {
    if (!setting.isStored()) return runBody(setting.option->writer, setting.value);
    bool isSet =
        tcl::writeElement(interp_, state_.cell.get(), state_.array, setting.option->name, setting.value);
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

void Options::noteOld(const Option& option, Tcl_Obj* old) {
    if (option.onChange) state_.lastHeard.try_emplace(std::string(option.name.text()), old);
}

Status Options::apply(const Option& option) {
    auto present = [&] {
        return read({&option, option.name}) == TCL_OK ? Value(Tcl_GetObjResult(interp_)) : Value();
    };
    if (option.onApply) {
        Value value = present();
        if (!value || runBody(option.onApply, value) != TCL_OK) return TCL_ERROR;
    }
    auto unheard = option.onChange ? state_.lastHeard.find(option.name.text()) : state_.lastHeard.end();
    if (unheard == state_.lastHeard.end()) return TCL_OK;
    Value old = unheard->second;
    state_.lastHeard.erase(unheard);
    Value value = present();
    if (!value) return TCL_ERROR;
    return old.text() == value.text() ? TCL_OK : runBody(option.onChange, value, old);
}

Status Options::readOld(Setting& setting) {
    if (setting.option && setting.option->kind == Option::Kind::Property && !setting.option->reader)
        return TCL_OK;
    if (read(setting) != TCL_OK) return TCL_ERROR;
    setting.old = Tcl_GetObjResult(interp_);
    if (setting.isStored()) noteOld(*setting.option, setting.old);
    return TCL_OK;
}

// Only what has changed is written, for a delegate may refuse even the old value of an option that it has
// refused.
void Options::undo(const Settings& settings, std::size_t applied) {
    SavedResult failure(interp_, TCL_ERROR);
    Settings changed;
    for (const Setting& setting : settings) {
        if (widget_->isDestroyed()) return;
        Value present = setting.old && read(setting) == TCL_OK ? Tcl_GetObjResult(interp_) : nullptr;
        if (!setting.old || (present && !state_.birth && present.text() == setting.old.text())) continue;
        if (present && setting.isStored()) noteOld(*setting.option, present);
        changed.push_back({setting.option, setting.name, setting.old, {}, setting.delegate});
    }
    for (std::size_t i = 0; i < changed.size() && !widget_->isDestroyed(); ++i) writeOne(changed, i);
    undoOnce(widget_->engine(), [&] {
        for (std::size_t i = applied; i-- > 0 && !widget_->isDestroyed();) {
            if (settings[i].isStored() && !isGivenAgain(settings, i)) apply(*settings[i].option);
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

void Options::announce(const Settings& settings) {
    for (std::size_t i = 0; i < settings.size(); ++i) {
        if (OptionWatch::isOn(*widget_, settings[i].name) && !isGivenAgain(settings, i) &&
            read(settings[i]) == TCL_OK)
            OptionWatch::tell(*widget_, settings[i].name, Tcl_GetObjResult(interp_));
    }
}

Status Options::configure(Args words) {
    if (table_->passesAllOn() && !state_.birth && !widget_->attachment<OptionWatch>() &&
        Hull::of(*widget_)->isTksOwn() && table_->rest->variable->text() == "hull")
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
        if (!settings[i].isStored() || isGivenAgain(settings, i) || apply(*settings[i].option) == TCL_OK)
            continue;
        undo(settings, i + 1);
        return TCL_ERROR;
    }
    if (state_.birth) noteOverrides(settings);
    announce(settings);
    return succeed(interp_);
}

} // namespace cloak::widget
