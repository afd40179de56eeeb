#include "features/widget/option_table.h"

#include "dispatch/shape.h"
#include "oo/properties.h"
#include "variables/members.h"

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

Option::Option(Tcl_Obj* option, Kind sort) : name(textOf(option)), kind(sort) {}

const Declarations* Declarations::of(const Scope& scope) {
    return scope.level() == Scope::Level::Instances ? scope.family().attachments.find<Declarations>()
                                                    : nullptr;
}

void Declarations::applyChange(const Declarations& before, const Declarations& after) {
    cloak::applyChange(hullType, before.hullType, after.hullType);
    cloak::applyChange(windowClass, before.windowClass, after.windowClass);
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
        addProperties(scope);
        const Declarations* declared = Declarations::of(scope);
        if (!declared) continue;
        if (declared->hullType) {
            List words = parseList(nullptr, declared->hullType).value_or(List());
            hullType.assign(words.items().begin(), words.items().end());
            hullTypeDeclarer = scope;
        }
        if (declared->windowClass) windowClass = declared->windowClass;
        if (declared->rest) {
            rest = declared->rest;
            restDeclarer = scope;
        }
        for (const Option& option : declared->options) merge(option, scope);
    }
    for (Option& option : options) {
        option.hasDeclaredDefault = option.fallback.get() != nullptr;
        if (!option.fallback) option.fallback = Value("");
        if (option.resource) continue;
        option.resource = Value(option.name.text().substr(1));
        option.resourceClass = capitalised(option.resource.text());
    }
}

// As in any configurable object, one class may let a property be read and another let it be written.
void OptionTable::addProperties(Scope& scope) {
    for (oo::Access access : {oo::Access::Read, oo::Access::Write}) {
        for (const Value& name : oo::declaredProperties(&scope, access)) {
            if (name.text().size() < 2 || name.text().front() != '-') continue;
            const Option* older = find(name.text());
            Option property = older && older->kind == Option::Kind::Property
                                  ? *older
                                  : Option(name, Option::Kind::Property);
            (access == oo::Access::Read ? property.reader : property.writer) =
                oo::accessorName(access, name.text());
            const Name* member = scope.engine().names.find(name.text().substr(1));
            const Variable* variable = member ? findVariable(scope, *member, Receiver::Present) : nullptr;
            if (variable && variable->initial) property.fallback = variable->initial;
            merge(std::move(property), scope);
        }
    }
}

void OptionTable::merge(Option option, Scope& declarer) {
    auto [place, isNew] = positions_.try_emplace(option.name.text(), options.size());
    if (isNew) options.emplace_back(option.name).name = option.name;
    Option& older = options[place->second];
    // The key of the index is the text of the first name.
    option.name = older.name;
    option.declarer = declarer;
    if (option.isStored()) {
        if (!option.resource) option.resourceClass = older.resourceClass;
        for (auto attribute : {&Option::resource, &Option::fallback}) {
            if (!(option.*attribute)) option.*attribute = older.*attribute;
        }
        if (!option.isReadOnly) option.isReadOnly = older.isReadOnly;
        if (!option.type) option.type = older.type;
        for (auto body : {&Option::onValidate, &Option::onApply, &Option::onChange})
            option.*body = inherited(option.*body, older.*body);
    }
    older = std::move(option);
}

const Option* OptionTable::find(std::string_view name) const {
    auto found = positions_.find(name);
    return found == positions_.end() ? nullptr : &options[found->second];
}

OptionTable::Abbreviation OptionTable::findByPrefix(std::string_view word) const {
    Abbreviation found;
    for (const Option& option : options) {
        if (abbreviates(word, option.name.text())) found = {&option, found.option != nullptr};
    }
    return found;
}

Value bodyName(std::string_view kind, Tcl_Obj* option) { return join({"<", kind, option, ">"}); }

} // namespace cloak::widget
