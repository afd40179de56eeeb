#include "features/widget/option_table.h"

#include "dispatch/shape.h"

#include <algorithm>

namespace cloak::widget {
namespace {

Value capitalised(std::string_view word) { return Value(withInitialIn(Case::Upper, word)); }

std::shared_ptr<const OptionTable> tableOf(Shape& shape) {
    return shape.attachments.ensure<OptionTable>(shape.order()).shared_from_this();
}

// The nearest class that gives an option a body decides whether it has one.
Value inherited(const Value& own, const Value& older) {
    if (!own) return older;
    return own.text().empty() ? Value() : own;
}

} // namespace

Option::Option(Tcl_Obj* option)
    : name(textOf(option)), resource(textOf(option).substr(1)), resourceClass(capitalised(resource.text())) {}

void Declarations::applyChange(const Declarations& before, const Declarations& after) {
    cloak::applyChange(hullType, before.hullType, after.hullType);
    cloak::applyChange(
        options, before.options, after.options,
        [](const Option& one, const Option& two) { return one.name.text() == two.name.text(); },
        [](const Option& one, const Option& two) { return one.stamp == two.stamp; });
    if (after.rest && (!before.rest || !(before.rest->variable == after.rest->variable))) rest = after.rest;
    lastStamp = std::max(lastStamp, after.lastStamp);
}

void Declarations::declare(Option option) {
    option.stamp = ++lastStamp;
    auto old = std::find_if(options.begin(), options.end(),
                            [&](const Option& each) { return each.name.text() == option.name.text(); });
    if (old == options.end()) {
        options.push_back(std::move(option));
    } else {
        *old = std::move(option);
    }
}

std::shared_ptr<const OptionTable> OptionTable::of(Object& object) { return tableOf(Shape::of(object)); }

std::shared_ptr<const OptionTable> OptionTable::of(Class& cls) { return tableOf(Shape::of(cls)); }

OptionTable::OptionTable(const std::vector<Scope*>& order) {
    for (auto at = order.rbegin(); at != order.rend(); ++at) {
        Scope& scope = **at;
        const auto* declared = scope.level() == Scope::Level::Instances
                                   ? scope.family().attachments.find<Declarations>()
                                   : nullptr;
        if (!declared) continue;
        if (declared->hullType) hullType = declared->hullType;
        if (declared->rest) {
            rest = declared->rest;
            restDeclarer = scope;
        }
        for (const Option& option : declared->options) merge(option, scope);
    }
    for (Option& option : options) {
        if (!option.fallback) option.fallback = Value("");
    }
}

void OptionTable::merge(Option option, Scope& declarer) {
    auto [place, isNew] = positions_.try_emplace(option.name.text(), options.size());
    if (isNew) options.emplace_back(option.name).name = option.name;
    Option& older = options[place->second];
    // The key of the index is the text of the first name.
    option.name = older.name;
    option.declarer = declarer;
    if (!option.isDelegated()) {
        if (!option.fallback) option.fallback = older.fallback;
        if (!option.isReadOnly) option.isReadOnly = older.isReadOnly;
        option.validator = inherited(option.validator, older.validator);
        option.applier = inherited(option.applier, older.applier);
    }
    older = std::move(option);
}

const Option* OptionTable::find(std::string_view name) const {
    auto found = positions_.find(name);
    return found == positions_.end() ? nullptr : &options[found->second];
}

Value bodyName(std::string_view kind, Tcl_Obj* option) { return join({"<", kind, option, ">"}); }

} // namespace cloak::widget
