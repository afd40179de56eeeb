// Finding, reading and describing options.
#include "features/widget/options.h"

#include "dispatch/dispatch.h"

#include <algorithm>

namespace cloak::widget {

// As a frame does, this keeps the object's attachments and variables until it has gone.
Options::Options(Object& widget, OptionState& state)
    : widget_(widget), state_(state), interp_(widget.interp()), words_(TkWords::of(widget.engine())),
      table_(OptionTable::of(widget)) {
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

bool Options::hasDelegate(const Option* option) const {
    return oo::hasDelegate(*widget_, option ? *option->declarer : *table_->restDeclarer,
                           option ? *option->variable : *table_->rest->variable);
}

Value Options::delegateOf(const Option* option, Tcl_Obj* what) {
    return oo::delegateOf(*widget_, option ? *option->declarer : *table_->restDeclarer,
                          option ? *option->variable : *table_->rest->variable, what);
}

Status Options::runDelegate(Args words) {
    tcl::forgetRewrittenUsage(interp_);
    Status status = tcl::runNow(
        interp_, [&] { return tcl::scheduleInPlace(interp_, words, oo::namespaceForDelegates(*widget_)); });
    return checkOutcome(status, "delegate", words[0]);
}

Status Options::ask(const Option* option, Args words) {
    Value command = delegateOf(option, words.size() > 1 ? words[1] : words[0]);
    if (!command) return TCL_ERROR;
    if (words.size() > 3) return runDelegate(List{command}.add(words).items());
    Tcl_Obj* all[4] = {command};
    std::copy(words.begin(), words.end(), all + 1);
    return runDelegate({all, words.size() + 1});
}

Status Options::askForDescription(const Setting& setting) {
    Tcl_Obj* words[] = {words_.configure, setting.target()};
    return ask(setting.option, {words, 2});
}

Status Options::runBody(Tcl_Obj* method, Tcl_Obj* value, Tcl_Obj* old) {
    if (!method) return TCL_OK;
    Tcl_Obj* words[] = {words_.my, method, value, old};
    return checkOutcome(callNow(*widget_, Args(words, 2 + (value ? 1 : 0) + (old ? 1 : 0))), "body", method);
}

Status Options::resolve(Setting& setting) {
    if ((setting.option = table_->find(setting.name.text()))) return TCL_OK;
    if (table_->rest) return resolveAmongRest(setting);
    OptionTable::Abbreviation found = table_->findByPrefix(setting.name.text());
    if (!found.option || found.isAmbiguous) return refuseUnknown(setting.name);
    setting.option = found.option;
    setting.name = found.option->name;
    return TCL_OK;
}

// The delegate knows its own abbreviations and synonyms, such as -bg. Its whole list is needed only where the
// word may also be short for one of the widget's.
Status Options::resolveAmongRest(Setting& setting) {
    const oo::Delegation& rest = *table_->rest;
    Value word = setting.name;
    if (rest.excepts(word.text())) return refuseUnknown(word);
    if (state_.birth && !hasDelegate(nullptr)) return TCL_OK;
    if (auto [own, isAmbiguous] = table_->findByPrefix(word.text()); own) {
        Tcl_Obj* question = words_.configure;
        std::optional<List> all = ask(nullptr, {&question, 1}) == TCL_OK
                                      ? parseList(interp_, Tcl_GetObjResult(interp_))
                                      : std::nullopt;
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
            setting = {own, own->name, setting.value};
            return isAmbiguous ? refuseUnknown(word) : TCL_OK;
        }
    }
    if (askForDescription(setting) != TCL_OK) return TCL_ERROR;
    if (std::optional<Description> description = Description::parse(Tcl_GetObjResult(interp_)))
        setting.name = description->name;
    setting.option = table_->find(setting.name.text());
    return !setting.option && rest.excepts(setting.name.text()) ? refuseUnknown(word) : TCL_OK;
}

// A widget's option always has a value, so a property whose variable is unset has an empty one.
Status Options::readProperty(const Option& property) {
    if (!property.reader) return succeed(interp_);
    if (runBody(property.reader) == TCL_OK) return TCL_OK;
    Value code = errorCodeOf(interp_);
    bool isUnset = code.text() == "TCL READ VARNAME" && !widget_->isDestroyed();
    return isUnset ? succeed(interp_) : TCL_ERROR;
}

Status Options::read(const Setting& setting) {
    if (setting.isStored()) {
        // An option that was declared after the widget was made has its default.
        Tcl_Obj* value = tcl::readElement(interp_, state_.cell.get(), state_.array, setting.option->name);
        return checkAlive(succeed(interp_, value ? value : setting.option->fallback.get()));
    }
    if (state_.birth) {
        const Settings& waiting = state_.birth->waiting;
        auto isIt = [&](const Setting& each) { return each.name.text() == setting.name.text(); };
        if (auto found = std::find_if(waiting.rbegin(), waiting.rend(), isIt); found != waiting.rend())
            return succeed(interp_, found->value);
    }
    if (!setting.isDelegated()) return readProperty(*setting.option);
    Tcl_Obj* words[] = {words_.cget, setting.target()};
    return ask(setting.option, {words, 2});
}

Status Options::get(Tcl_Obj* word) {
    Setting setting{nullptr, word};
    bool isResolved = (table_->passesAllOn() && !state_.birth) || resolve(setting) == TCL_OK;
    return isResolved ? read(setting) : TCL_ERROR;
}

Status Options::describe(Tcl_Obj* word) {
    Setting setting{nullptr, word};
    return resolve(setting) == TCL_OK ? describe(setting) : TCL_ERROR;
}

// A delegate that is not a widget may have no descriptions to give.
Status Options::describe(const Setting& setting) {
    const Option* option = setting.option;
    Value empty("");
    Description description =
        option ? Description{option->name, option->resource, option->resourceClass, option->fallback, {}}
               : Description{setting.name, empty, empty, empty, {}};
    if (setting.isDelegated()) {
        if (askForDescription(setting) != TCL_OK) return TCL_ERROR;
        if (std::optional<Description> delegates = Description::parse(Tcl_GetObjResult(interp_))) {
            if (!option && !state_.birth) return TCL_OK;
            description.fallback = delegates->fallback;
            if (textOf(setting.target()) == setting.name.text()) {
                description.resource = delegates->resource;
                description.resourceClass = delegates->resourceClass;
            }
        }
    }
    if (read(setting) != TCL_OK) return TCL_ERROR;
    return succeed(interp_, List{description.name, description.resource, description.resourceClass,
                                 description.fallback, Tcl_GetObjResult(interp_)});
}

Status Options::describeAll() {
    List all;
    for (const Option& option : table_->options) {
        if (describe({&option, option.name}) != TCL_OK) return TCL_ERROR;
        all.add(Tcl_GetObjResult(interp_));
    }
    if (!table_->rest) return succeed(interp_, all);
    Tcl_Obj* question = words_.configure;
    std::optional<List> rest =
        ask(nullptr, {&question, 1}) == TCL_OK ? parseList(interp_, Tcl_GetObjResult(interp_)) : std::nullopt;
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

} // namespace cloak::widget
