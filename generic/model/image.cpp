#include "model/image.h"

#include "model/changes.h"
#include "model/linearise.h"

namespace cloak {
namespace {

using Entry = ScopeImage::Entry;

// CLASSES without those that have gone, or that have come to depend on USER.
Classes stillUsable(Classes classes, const Class* user) {
    auto isLost = [&](const Ref<Class>& cls) { return !cls->isUsable() || (user && reaches(*cls, *user)); };
    classes.erase(std::remove_if(classes.begin(), classes.end(), isLost), classes.end());
    return classes;
}

Method* realOne(const Method* special) {
    return special && special->standsFor().isImplemented() ? &const_cast<Method&>(special->standsFor())
                                                           : nullptr;
}

ScopeImage imageOf(const Scope* scope) {
    if (!scope) return {};
    ScopeImage image{{}, scope->variables(), scope->filters(), targetsOf(scope->mixins())};
    for (Method* method : scope->methods())
        image.methods.push_back(
            {method->name(), const_cast<Method&>(method->standsFor()), method->visibility()});
    return image;
}

void putScope(const ScopeImage& image, Scope* scope) {
    if (!scope) return;
    // Freeing a method can run an extension's code, so none is freed until all is in order.
    std::vector<Method*> present = scope->methods();
    std::vector<Ref<Method>> outgoing(present.begin(), present.end());
    for (const Ref<Method>& method : outgoing) scope->remove(*method->name());
    for (const Entry& entry : image.methods) scope->reinstate(entry.method, entry.name, entry.visibility);
    scope->setVariables(image.variables);
    scope->setFilters(image.filters);
    if (targetsOf(scope->mixins()) != image.mixins)
        scope->setMixins(
            stillUsable(image.mixins, scope->level() == Scope::Level::Own ? nullptr : &scope->family()));
}

NameMap<const Entry*> byName(const std::vector<Entry>& methods) {
    NameMap<const Entry*> index;
    for (const Entry& entry : methods) index.emplace(entry.name.get(), &entry);
    return index;
}

// How a change to methods is to be applied.
struct Terms {
    const Dialect& dialect;
    Precedence precedence;
    // The parts of the class after the change, and of the one that it is applied to.
    const Attachments& given;
    const Attachments& declared;
};

// What ENTRY, which took the place of OLD, makes of PRESENT. Either of those may be null.
std::optional<Entry> changed(const Entry* present, const Entry* old, const Entry& entry, const Terms& terms) {
    auto unchanged = [&] { return present ? std::optional(*present) : std::nullopt; };
    bool isSameMethod = old && old->method == entry.method;
    if (isSameMethod && old->visibility == entry.visibility) return unchanged();
    if (isSameMethod || (present && !entry.method->isImplemented()))
        return present ? std::optional(Entry{entry.name, present->method, entry.visibility}) : std::nullopt;
    bool isDefined = present && present->method->isImplemented();
    bool needsDeclaration = terms.dialect.rules.bodiesNeedDeclarations;
    if (isDefined && terms.precedence == Precedence::Present && !needsDeclaration) return unchanged();
    if (!needsDeclaration || !old) return entry;
    if (!present || present->method->role() != entry.method->role() ||
        !terms.dialect.bodyFits(*entry.name, terms.given, terms.declared))
        return unchanged();
    return Entry{entry.name, entry.method, present->visibility};
}

void applyToMethods(std::vector<Entry>& now, const std::vector<Entry>& before,
                    const std::vector<Entry>& after, const Terms& terms) {
    NameMap<const Entry*> olds = byName(before);
    NameMap<const Entry*> news = byName(after);
    NameMap<const Entry*> presents = byName(now);
    auto in = [](const NameMap<const Entry*>& index, const Entry& entry) {
        auto found = index.find(entry.name.get());
        return found == index.end() ? nullptr : found->second;
    };
    std::vector<Entry> result;
    auto add = [&](const std::optional<Entry>& entry) {
        if (entry) result.push_back(*entry);
    };
    for (const Entry& present : now) {
        const Entry* entry = in(news, present);
        bool wasDeleted = !entry && in(olds, present) && terms.precedence == Precedence::Change;
        if (!wasDeleted) add(entry ? changed(&present, in(olds, present), *entry, terms) : present);
    }
    for (const Entry& entry : after) {
        if (!in(presents, entry)) add(changed(nullptr, in(olds, entry), entry, terms));
    }
    now = std::move(result);
}

void applyToVariables(std::vector<Ref<Variable>>& now, const std::vector<Ref<Variable>>& before,
                      const std::vector<Ref<Variable>>& after) {
    auto match = [](const Ref<Variable>& one, const Ref<Variable>& two) {
        return one->name == two->name && one->visibility == two->visibility && one->kind == two->kind;
    };
    // A variable that was only declared again keeps the first value that it has now.
    std::vector<Ref<Variable>> declared = after;
    for (Ref<Variable>& variable : declared) {
        auto isIt = [&](const Ref<Variable>& each) { return match(each, variable); };
        if (std::count(before.begin(), before.end(), variable) > 0) continue;
        auto old = std::find_if(before.begin(), before.end(), isIt);
        auto present = std::find_if(now.begin(), now.end(), isIt);
        bool givesValue =
            variable->initial && (old == before.end() || (*old)->initial.get() != variable->initial.get());
        if (present != now.end() && !givesValue) variable = *present;
    }
    applyChange(now, before, declared, match, std::equal_to<>());
}

// A list of which nothing was left has been set, and not added to.
void applyToClasses(Classes& now, const Classes& before, const Classes& after) {
    bool isSet = !before.empty() &&
                 std::find_first_of(before.begin(), before.end(), after.begin(), after.end()) == before.end();
    if (isSet) now.clear();
    applyChange(now, before, after);
}

void applyToScope(ScopeImage& now, const ScopeImage& before, const ScopeImage& after, const Terms& terms) {
    applyToMethods(now.methods, before.methods, after.methods, terms);
    applyToVariables(now.variables, before.variables, after.variables);
    applyChange(now.filters, before.filters, after.filters);
    applyToClasses(now.mixins, before.mixins, after.mixins);
}

} // namespace

Image Image::of(Object& object) {
    Image image;
    image.cls = object.cls();
    image.own = imageOf(object.ownScope());
    image.mapper = object.mapper();
    if (object.extras()) image.ownParts = object.extras()->attachments.definition();
    Class* cls = object.asClass();
    if (!cls) return image;
    image.isOfClass = true;
    image.home = cls->home;
    image.superclasses = targetsOf(cls->superclasses());
    image.members = imageOf(&cls->members);
    image.classLevel = imageOf(cls->classLevel());
    image.constructor = realOne(cls->special(Method::Role::Constructor));
    image.destructor = realOne(cls->special(Method::Role::Destructor));
    image.parts = cls->attachments.definition();
    return image;
}

void Image::dropForeignMethods() {
    auto isForeign = [](const Entry& entry) { return entry.method->isForeign(); };
    for (std::vector<Entry>* methods : {&own.methods, &members.methods, &classLevel.methods})
        methods->erase(std::remove_if(methods->begin(), methods->end(), isForeign), methods->end());
    for (Ref<Method>* special : {&constructor, &destructor}) {
        if (*special && (*special)->isForeign()) *special = nullptr;
    }
}

void Image::addForeignMethodsOf(const Image& other) {
    for (auto scope : {&Image::own, &Image::members, &Image::classLevel}) {
        std::vector<Entry>& methods = (this->*scope).methods;
        for (const Entry& entry : (other.*scope).methods) {
            auto isIt = [&](const Entry& each) { return each.name == entry.name; };
            if (entry.method->isForeign() && std::none_of(methods.begin(), methods.end(), isIt))
                methods.push_back(entry);
        }
    }
    for (auto special : {&Image::constructor, &Image::destructor}) {
        if (!(this->*special) && other.*special && (other.*special)->isForeign())
            this->*special = other.*special;
    }
}

void Image::blank(Class& root) {
    Image empty;
    empty.cls = cls;
    empty.isOfClass = true;
    empty.home = home;
    empty.superclasses = {root};
    *this = std::move(empty);
}

void Image::applyChange(const Image& before, const Image& after, const Dialect& dialect,
                        Precedence precedence) {
    auto follow = [&](auto part) {
        if (!(before.*part == after.*part)) this->*part = after.*part;
    };
    follow(&Image::cls);
    follow(&Image::mapper);
    for (auto special : {&Image::constructor, &Image::destructor}) {
        if (precedence == Precedence::Change || !(this->*special)) follow(special);
    }
    applyToClasses(superclasses, before.superclasses, after.superclasses);
    for (auto scope : {&Image::own, &Image::members, &Image::classLevel})
        applyToScope(this->*scope, before.*scope, after.*scope, {dialect, precedence, after.parts, parts});
    ownParts.applyChange(before.ownParts, after.ownParts);
    parts.applyChange(before.parts, after.parts);
}

void Image::detach(Object& object) const {
    Class* subject = object.asClass();
    if (!isOfClass || !subject || !subject->isUsable()) return;
    if (targetsOf(subject->superclasses()) != superclasses) subject->setSuperclasses({});
    if (targetsOf(subject->members.mixins()) != members.mixins) subject->members.setMixins({});
}

void Image::putInto(Object& object) const {
    Class* subject = object.asClass();
    if (!object.isAlive() || isOfClass != (subject != nullptr) || (subject && !subject->isUsable())) return;
    Image outgoing = of(object);
    if (!(outgoing.cls == cls) && cls->isUsable() && cls->isMetaclass() == outgoing.cls->isMetaclass()) {
        object.setClass(cls.get());
        if (object.ns()) tcl::invalidateCommandLookups(object.ns());
    }
    putScope(own, object.ownScope());
    if (!(outgoing.mapper == mapper)) object.setMapper(mapper);
    if (object.extras()) object.extras()->attachments.setDefinition(ownParts);
    if (!subject) return;

    subject->home = home;
    Classes bases = outgoing.superclasses == superclasses ? Classes() : stillUsable(superclasses, subject);
    if (!bases.empty()) subject->setSuperclasses(bases);
    putScope(members, &subject->members);
    putScope(classLevel, subject->classLevel());
    subject->reinstateSpecial(Method::Role::Constructor, constructor);
    subject->reinstateSpecial(Method::Role::Destructor, destructor);
    subject->attachments.setDefinition(parts);
    subject->changed();
}

} // namespace cloak
