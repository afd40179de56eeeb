#include "model/class_image.h"

#include "model/linearise.h"

#include <algorithm>

namespace cloak {
namespace {

// CLASSES without those that have gone, or that have come to depend on USER.
Classes stillUsable(Classes classes, const Class* user) {
    auto isLost = [&](const Ref<Class>& cls) { return !cls->isUsable() || (user && reaches(*cls, *user)); };
    classes.erase(std::remove_if(classes.begin(), classes.end(), isLost), classes.end());
    return classes;
}

} // namespace

ClassImage::ScopeImage::ScopeImage(const Scope* scope) {
    if (!scope) return;
    for (Method* method : scope->methods()) methods.push_back({method->name(), method, method->visibility()});
    variables = scope->variables();
    filters = scope->filters();
    mixins = targetsOf(scope->mixins());
}

void ClassImage::ScopeImage::restore(Scope* scope) const {
    if (!scope) return;
    // Freeing a method can run an extension's code, so none is freed until all is in order.
    ScopeImage outgoing(scope);
    for (const Entry& entry : outgoing.methods) scope->remove(*entry.name);
    for (const Entry& entry : methods) scope->reinstate(entry.method, entry.name, entry.visibility);
    scope->setVariables(variables);
    scope->setFilters(filters);
    if (outgoing.mixins != mixins)
        scope->setMixins(
            stillUsable(mixins, scope->level() == Scope::Level::Own ? nullptr : &scope->family()));
}

ClassImage::ClassImage(Class& cls)
    : class_(cls), metaclass_(cls.object.cls()), home_(cls.home),
      superclasses_(targetsOf(cls.superclasses())), members_(&cls.members), classLevel_(cls.classLevel()),
      own_(cls.object.ownScope()), constructor_(cls.special(Method::Role::Constructor)),
      destructor_(cls.special(Method::Role::Destructor)), parts_(cls.attachments.definition()),
      ownParts_(cls.object.extras()->attachments.definition()) {}

void ClassImage::blank(Class& root) const {
    Class& cls = *class_;
    for (Scope* scope : {&cls.members, cls.classLevel(), cls.object.ownScope()}) ScopeImage().restore(scope);
    for (Method::Role role : {Method::Role::Constructor, Method::Role::Destructor})
        cls.setSpecial(role, nullptr);
    cls.attachments.setDefinition({});
    cls.object.extras()->attachments.setDefinition({});
    cls.setSuperclasses(stillUsable({root}, &cls));
}

void ClassImage::detach() const {
    if (!class_->isUsable()) return;
    if (targetsOf(class_->superclasses()) != superclasses_) class_->setSuperclasses({});
    if (targetsOf(class_->members.mixins()) != members_.mixins) class_->members.setMixins({});
}

void ClassImage::restore() const {
    Class& cls = *class_;
    if (!cls.isUsable()) return;
    ClassImage outgoing(cls);
    cls.home = home_;
    if (&cls.object.cls() != metaclass_.get() && metaclass_->isUsable())
        cls.object.setClass(metaclass_.get());
    if (outgoing.superclasses_ != superclasses_) cls.setSuperclasses(stillUsable(superclasses_, &cls));
    members_.restore(&cls.members);
    classLevel_.restore(cls.classLevel());
    own_.restore(cls.object.ownScope());
    cls.reinstateSpecial(Method::Role::Constructor, constructor_);
    cls.reinstateSpecial(Method::Role::Destructor, destructor_);
    cls.attachments.setDefinition(parts_);
    cls.object.extras()->attachments.setDefinition(ownParts_);
}

} // namespace cloak
