#include "features/widget/options.h"

#include "dispatch/dispatch.h"
#include "features/widget/hull.h"
#include "features/widget/tk_words.h"
#include "features/widget/undoing.h"
#include "tcl/contents.h"

#include <algorithm>

namespace cloak::widget {
namespace {

bool isLocal(const Options::Setting& setting) { return setting.option && !setting.option->isDelegated(); }

} // namespace

void OptionState::holderRedefined(Object& widget) {
    Options options(widget, *this);
    Tcl_Interp* interp = widget.interp();
    for (const Option& option : options.table().options) {
        if (!array || widget.isDestroyed()) return;
        if (option.isDelegated() || Tcl_ObjGetVar2(interp, array, option.name, TCL_GLOBAL_ONLY)) continue;
        Value found =
            askDatabase(widget.engine(), Hull::of(widget)->path(), option.resource, option.resourceClass);
        Tcl_ObjSetVar2(interp, array, option.name, found ? found : option.fallback, TCL_GLOBAL_ONLY);
        auto isIt = [&](const Value& name) { return name.text() == option.name.text(); };
        if (std::none_of(added.begin(), added.end(), isIt)) added.push_back(option.name);
    }
}

Status OptionState::holderReloaded(Object& widget) {
    Options options(widget, *this);
    Tcl_Interp* interp = widget.interp();
    tcl::Contents stored = tcl::Contents::of(array ? tcl::findGlobalVariable(interp, array) : nullptr);
    for (std::size_t i = 0; stored.kind == tcl::Contents::Kind::Array && i < stored.values.size(); i += 2) {
        const Value& name = stored.values[i];
        const Option* option = options.table().find(name.text());
        if (name.text().substr(0, 1) == "-" && (!option || option->isDelegated()))
            Tcl_UnsetVar2(interp, array.chars(), name.chars(), TCL_GLOBAL_ONLY);
    }
    for (const Value& name : std::exchange(added, {})) {
        const Option* option = widget.isDestroyed() ? nullptr : options.table().find(name.text());
        if (option && !option->isDelegated() && options.apply(*option) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

// As a frame does, this keeps the object's attachments and variables until it has gone.
Options::Options(Object& widget, OptionState& state)
    : widget_(widget), state_(state), interp_(widget.interp()), table_(OptionTable::of(widget)) {
    frameBegan(widget);
}

Options::~Options() { frameEnded(*widget_); }

Status Options::checkAlive(Status status) {
    if (status == TCL_OK && widget_->isDestroyed())
        return fail(interp_, {"CLOAK", "DELETED"},
                    {"the widget was destroyed while its options were in use"});
    return status;
}

Status Options::checkOutcome(Status status, std::string_view kind, Tcl_Obj* name) {
    if (status == TCL_OK || status == TCL_ERROR) return checkAlive(status);
    return fail(interp_, {"TCL", "RESULT", "UNEXPECTED"},
                {"the ", kind, " ", name, " ended with code ", std::to_string(status)});
}

Status Options::refuseUnknown(Tcl_Obj* word) {
    return fail(interp_, {"TK", "LOOKUP", "OPTION", word}, {"unknown option \"", word, "\""});
}

// Runs WORDS on the delegate of OPTION, or with none on that of the rest.
Status Options::ask(const Option* option, Args words) {
    Value command = oo::delegateOf(*widget_, option ? *option->declarer : *table_->restDeclarer,
                                   option ? *option->variable : *table_->rest->variable,
                                   words.size() > 1 ? words[1] : words[0]);
    if (!command) return TCL_ERROR;
    Tcl_Obj* all[4] = {command};
    std::copy(words.begin(), words.end(), all + 1);
    tcl::forgetRewrittenUsage(interp_);
    Status status = tcl::runNow(interp_, [&] {
        return tcl::scheduleInPlace(interp_, {all, words.size() + 1}, oo::namespaceForDelegates(*widget_));
    });
    return checkOutcome(status, "delegate", command);
}

// All the descriptions that the delegate of the rest gives. Nullopt, with a message, on failure.
std::optional<List> Options::describeRest() {
    Tcl_Obj* question = TkWords::of(widget_->engine()).configure;
    if (ask(nullptr, {&question, 1}) != TCL_OK) return std::nullopt;
    return parseList(interp_, Tcl_GetObjResult(interp_));
}

Status Options::resolve(Setting& setting) {
    std::string_view word = setting.name.text();
    if ((setting.option = table_->find(word))) return TCL_OK;
    const Option* abbreviated = nullptr;
    bool isAmbiguous = false;
    for (const Option& option : table_->options) {
        if (abbreviates(word, option.name.text()))
            isAmbiguous = std::exchange(abbreviated, &option) != nullptr;
    }
    if (table_->rest) return resolveAmongRest(setting, abbreviated, isAmbiguous);
    if (!abbreviated || isAmbiguous) return refuseUnknown(setting.name);
    setting.option = abbreviated;
    setting.name = abbreviated->name;
    return TCL_OK;
}

// The delegate knows its own abbreviations and synonyms, such as -bg. Its whole list is needed only where the
// word may also be short for one of the widget's.
Status Options::resolveAmongRest(Setting& setting, const Option* abbreviated, bool isAmbiguous) {
    const oo::Delegation& rest = *table_->rest;
    Value word = setting.name;
    if (rest.excepts(word.text())) return refuseUnknown(word);
    if (state_.waiting && !oo::hasDelegate(*widget_, *table_->restDeclarer, *rest.variable)) return TCL_OK;
    if (abbreviated) {
        std::optional<List> all = describeRest();
        if (!all) return TCL_ERROR;
        bool isExact = false;
        for (Tcl_Obj* description : all->items()) {
            Tcl_Obj* name = nullptr;
            if (Tcl_ListObjIndex(interp_, description, 0, &name) != TCL_OK) return TCL_ERROR;
            if (!name || table_->find(textOf(name)) || rest.excepts(textOf(name))) continue;
            isExact = isExact || textOf(name) == word.text();
            isAmbiguous = isAmbiguous || abbreviates(word.text(), textOf(name));
        }
        if (!isExact) {
            setting = {abbreviated, abbreviated->name, setting.value};
            return isAmbiguous ? refuseUnknown(word) : TCL_OK;
        }
    }
    Tcl_Obj* question[] = {TkWords::of(widget_->engine()).configure, word};
    if (ask(nullptr, {question, 2}) != TCL_OK) return TCL_ERROR;
    std::optional<List> description = parseList(nullptr, Tcl_GetObjResult(interp_));
    if (description && description->items().size() == 5) setting.name = description->items()[0];
    setting.option = table_->find(setting.name.text());
    return !setting.option && rest.excepts(setting.name.text()) ? refuseUnknown(word) : TCL_OK;
}

Status Options::parse(Args words, Settings& settings) {
    settings.reserve(static_cast<std::size_t>(words.size() + 1) / 2);
    for (Size i = 0; i < words.size(); i += 2) {
        Setting& setting =
            settings.emplace_back(Setting{nullptr, words[i], i + 1 < words.size() ? words[i + 1] : nullptr});
        if (resolve(setting) != TCL_OK) return TCL_ERROR;
        if (!setting.value)
            return fail(interp_, {"TK", "VALUE_MISSING"}, {"value for \"", words[i], "\" missing"});
        if (setting.option && setting.option->isReadOnly.value_or(false) && !state_.waiting) {
            return fail(interp_, {"CLOAK", "WIDGET", "READONLY", setting.name},
                        {"can't modify ", setting.name, " option after widget is created"});
        }
    }
    return TCL_OK;
}

Status Options::read(const Setting& setting) {
    if (isLocal(setting)) {
        // An option that was declared after the widget was made has its default.
        Tcl_Obj* value = Tcl_ObjGetVar2(interp_, state_.array, setting.option->name, TCL_GLOBAL_ONLY);
        return checkAlive(succeed(interp_, value ? value : setting.option->fallback.get()));
    }
    if (state_.waiting) {
        for (const auto& [name, value] : *state_.waiting) {
            if (name.text() == setting.name.text()) return succeed(interp_, value);
        }
    }
    Tcl_Obj* words[] = {TkWords::of(widget_->engine()).cget,
                        setting.option ? setting.option->target : setting.name};
    return ask(setting.option, {words, 2});
}

Status Options::write(const Setting& setting, Tcl_Obj* value) {
    if (isLocal(setting)) {
        bool isSet = Tcl_ObjSetVar2(interp_, state_.array, setting.option->name, value,
                                    TCL_GLOBAL_ONLY | TCL_LEAVE_ERR_MSG);
        return checkAlive(isSet ? TCL_OK : TCL_ERROR);
    }
    Tcl_Obj* words[] = {TkWords::of(widget_->engine()).configure,
                        setting.option ? setting.option->target : setting.name, value};
    return ask(setting.option, {words, 3});
}

Status Options::runBody(Tcl_Obj* method, Tcl_Obj* value) {
    if (!method) return TCL_OK;
    Tcl_Obj* words[] = {TkWords::of(widget_->engine()).my, method, value};
    return checkOutcome(callNow(*widget_, Args(words, 3)), "body", method);
}

Status Options::get(Tcl_Obj* word) {
    Setting setting{nullptr, word, {}};
    return resolve(setting) == TCL_OK ? read(setting) : TCL_ERROR;
}

Status Options::describe(Tcl_Obj* word) {
    Setting setting{nullptr, word, {}};
    return resolve(setting) == TCL_OK ? describe(setting) : TCL_ERROR;
}

// A delegate that is not a widget may have no descriptions to give.
Status Options::describe(const Setting& setting) {
    const Option* option = setting.option;
    Value fallback = option ? option->fallback : Value("");
    Value resource = option ? option->resource : Value("");
    Value resourceClass = option ? option->resourceClass : Value("");
    if (!isLocal(setting)) {
        Tcl_Obj* words[] = {TkWords::of(widget_->engine()).configure, option ? option->target : setting.name};
        if (ask(option, {words, 2}) != TCL_OK) return TCL_ERROR;
        List description = parseList(nullptr, Tcl_GetObjResult(interp_)).value_or(List());
        if (Args parts = description.items(); parts.size() == 5) {
            fallback = parts[3];
            if (!option || option->target.text() == option->name.text()) {
                resource = parts[1];
                resourceClass = parts[2];
            }
        }
    }
    if (read(setting) != TCL_OK) return TCL_ERROR;
    return succeed(interp_, List{option ? option->name : setting.name, resource, resourceClass, fallback,
                                 Tcl_GetObjResult(interp_)});
}

Status Options::describeAll() {
    List all;
    for (const Option& option : table_->options) {
        if (describe({&option, option.name, {}}) != TCL_OK) return TCL_ERROR;
        all.add(Tcl_GetObjResult(interp_));
    }
    if (!table_->rest) return succeed(interp_, all);
    std::optional<List> rest = describeRest();
    if (!rest) return TCL_ERROR;
    auto isHidden = [&](Tcl_Obj* name) {
        return table_->rest->excepts(textOf(name)) && !table_->find(textOf(name));
    };
    for (Tcl_Obj* description : rest->items()) {
        List list = parseList(nullptr, description).value_or(List());
        Args parts = list.items();
        if (parts.empty() || table_->find(textOf(parts[0])) || isHidden(parts[0])) continue;
        if (parts.size() != 2 || !isHidden(parts[1])) all.add(description);
    }
    return succeed(interp_, all);
}

// Newest first, so that an option which was given twice ends as it began.
void Options::undo(const Settings& settings, std::size_t written, std::size_t applied) {
    SavedResult failure(interp_, TCL_ERROR);
    for (std::size_t i = written; i-- > 0 && !widget_->isDestroyed();) {
        if (settings[i].old) write(settings[i], settings[i].old);
    }
    undoOnce(widget_->engine(), [&] {
        for (std::size_t i = applied; i-- > 0 && !widget_->isDestroyed();) {
            if (isLocal(settings[i])) runBody(settings[i].option->applier, settings[i].old);
        }
    });
}

Status Options::configure(Args words) {
    Settings settings;
    if (parse(words, settings) != TCL_OK) return TCL_ERROR;
    for (const Setting& setting : settings) {
        if (isLocal(setting) && runBody(setting.option->validator, setting.value) != TCL_OK) return TCL_ERROR;
    }
    for (std::size_t i = 0; i < settings.size(); ++i) {
        Setting& setting = settings[i];
        // A delegate that fails has changed nothing itself.
        bool needsOld = settings.size() > 1 || isLocal(setting);
        Status status = needsOld ? read(setting) : TCL_OK;
        if (needsOld && status == TCL_OK) setting.old = Tcl_GetObjResult(interp_);
        if (status != TCL_ERROR && write(setting, setting.value) == TCL_OK) continue;
        undo(settings, i + 1, 0);
        return TCL_ERROR;
    }
    for (std::size_t i = 0; i < settings.size(); ++i) {
        if (!isLocal(settings[i]) || runBody(settings[i].option->applier, settings[i].value) == TCL_OK)
            continue;
        undo(settings, settings.size(), i + 1);
        return TCL_ERROR;
    }
    for (const Setting& setting : settings) forgetWaiting(setting.name);
    return succeed(interp_);
}

// What a constructor sets overrides what was given.
void Options::forgetWaiting(Tcl_Obj* name) {
    if (!state_.waiting) return;
    auto& waiting = *state_.waiting;
    auto isNamed = [&](const auto& each) { return each.first.text() == textOf(name); };
    waiting.erase(std::remove_if(waiting.begin(), waiting.end(), isNamed), waiting.end());
}

Status Options::storeFirst(Tcl_Obj* path, Args given) {
    state_.waiting.emplace();
    Settings settings;
    if (parse(given, settings) != TCL_OK) return TCL_ERROR;
    Settings fromDatabase;
    for (const Option& option : table_->options) {
        if (!option.isDelegated() && write({&option, option.name, {}}, option.fallback) != TCL_OK)
            return TCL_ERROR;
        if (std::any_of(settings.begin(), settings.end(),
                        [&](const Setting& each) { return each.option == &option; }))
            continue;
        Value found = askDatabase(widget_->engine(), path, option.resource, option.resourceClass);
        if (checkAlive(TCL_OK) != TCL_OK) return TCL_ERROR;
        if (found) fromDatabase.push_back({&option, option.name, found});
    }
    settings.insert(settings.begin(), fromDatabase.begin(), fromDatabase.end());
    for (const Setting& setting : settings) {
        if (!isLocal(setting)) {
            forgetWaiting(setting.name);
            state_.waiting->emplace_back(setting.name, setting.value);
        } else if (runBody(setting.option->validator, setting.value) != TCL_OK ||
                   write(setting, setting.value) != TCL_OK) {
            return TCL_ERROR;
        }
    }
    return TCL_OK;
}

Status Options::apply(const Option& option) {
    if (!option.applier) return TCL_OK;
    if (read({&option, option.name, {}}) != TCL_OK) return TCL_ERROR;
    return runBody(option.applier, Value(Tcl_GetObjResult(interp_)));
}

Status Options::applyFirst() {
    for (const auto& [name, value] : std::exchange(*state_.waiting, {})) {
        Setting setting{nullptr, name, value};
        if (resolve(setting) != TCL_OK) return TCL_ERROR;
        if (isLocal(setting) && runBody(setting.option->validator, value) != TCL_OK) return TCL_ERROR;
        if (write(setting, value) != TCL_OK) return TCL_ERROR;
    }
    for (const Option& option : table_->options) {
        if (apply(option) != TCL_OK) return TCL_ERROR;
    }
    state_.waiting.reset();
    return TCL_OK;
}

} // namespace cloak::widget
