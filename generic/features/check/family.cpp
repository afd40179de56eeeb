#include "features/check/family.h"

#include "dispatch/dispatch.h"
#include "oo/language.h"
#include "oo/properties.h"

#include <algorithm>
#include <unordered_set>

namespace cloak::check {
namespace {

bool handlesUnknownNames(const Scope& scope) {
    const Dialect::Rules& rules = scope.family().dialect->rules;
    const Name* unknown = scope.engine().names.find(rules.unknownMethod);
    const Name* fallback = scope.engine().names.find(rules.fallbackMethod);
    const Method* handler = unknown ? scope.method(*unknown) : nullptr;
    bool isBuiltin = handler && !readable(*handler) && scope.family().superclasses().empty();
    // The class that all widgets inherit takes only short forms.
    bool hasFallback =
        fallback && scope.method(*fallback) && !scope.family().attachments.find<oo::ServesOptions>();
    return (handler && handler->isImplemented() && !isBuiltin) || hasFallback;
}

} // namespace

Family::Family(Program& program, Scope& scope, Of of)
    : program_(program), scope_(scope), level_(of == Of::Classes ? Scope::Level::Class : scope.level()),
      hasHeirs_(of != Of::Instances),
      own_(holder_, level_ == Scope::Level::Instances ? nullptr : &scope.owner(),
           level_ == Scope::Level::Instances ? scope.family() : scope.owner().cls()) {}

void Family::gather() {
    if (!kin_.empty()) return;
    std::unordered_set<const Scope*> seen(own_.order().begin(), own_.order().end());
    kin_ = own_.order();
    std::unordered_set<const Class*> isHeir;
    auto addHeir = [&](Class& cls) {
        if (isHeir.insert(&cls).second) heirs_.push_back(&cls);
    };
    if (level_ != Scope::Level::Own) addHeir(scope_.family());
    for (std::size_t i = 0; i < heirs_.size(); ++i) {
        Class& cls = *heirs_[i];
        for (const IntrusiveList<Edge>* edges : {&cls.subclasses, &cls.classesMixing}) {
            for (Edge& edge : *edges) {
                if (hasHeirs_) addHeir(edge.from.family());
            }
        }
        if (level_ == Scope::Level::Class) {
            objects_.push_back(&cls.object);
            for (Edge& edge : cls.objectsMixing) objects_.push_back(&edge.from.family().object);
            continue;
        }
        for (Edge& edge : cls.objectsMixing) objects_.push_back(&edge.from.owner());
        for (Object& instance : cls.instances) {
            if (instance.isCustomised()) objects_.push_back(&instance);
        }
    }

    auto add = [&](Scope* each) {
        if (seen.insert(each).second) kin_.push_back(each);
    };
    std::size_t first = kin_.size();
    for (Class* heir : level_ == Scope::Level::Instances ? heirs_ : std::vector<Class*>())
        add(&heir->members);
    for (std::size_t i = first; i < kin_.size(); ++i) {
        for (const auto& edge : kin_[i]->family().superclasses()) add(&edge->to->members);
        for (const auto& edge : kin_[i]->mixins()) add(&edge->to->members);
    }
    for (Object* object : objects_) {
        for (Scope* each : linearise(*object)) add(each);
    }
}

const Order& Family::kin() {
    gather();
    return kin_;
}

const std::vector<std::string_view>& Family::methodNames() {
    if (!methodNames_.empty()) return methodNames_;
    NameSet seen;
    for (const Scope* each : kin()) {
        for (const Method* method : each->methods()) {
            if (seen.insert(method->name()->text()).second) methodNames_.push_back(method->name()->text());
        }
    }
    return methodNames_;
}

bool Family::anyShape(const std::function<bool(Shape&)>& answers) {
    if (answers(own_)) return true;
    gather();
    auto ask = [&](Object* object, Class& cls) {
        std::unique_ptr<Cache> holder;
        Shape shape(holder, object, cls);
        return answers(shape);
    };
    bool isForInstances = level_ == Scope::Level::Instances;
    return (isForInstances && std::any_of(heirs_.begin() + 1, heirs_.end(),
                                          [&](Class* heir) { return ask(nullptr, *heir); })) ||
           std::any_of(objects_.begin(), objects_.end(),
                       [&](Object* object) { return ask(object, object->cls()); });
}

bool Family::anyShapeWith(const Name& name, const std::function<bool(Shape&)>& answers) {
    if (answers(own_)) return true;
    auto others = kin().begin() + static_cast<std::ptrdiff_t>(own_.order().size());
    return std::any_of(others, kin().end(), [&](const Scope* each) { return each->method(name); }) &&
           anyShape(answers);
}

const std::vector<const ScriptMethod*>& Family::bodies() {
    for (Scope* each : bodies_.empty() ? kin() : Order()) {
        std::vector<Method*> own = each->methods();
        bool isOfClass = each->level() == Scope::Level::Instances;
        for (const Method* method :
             isOfClass ? methodsOf(each->family()) : std::vector<const Method*>(own.begin(), own.end())) {
            if (const ScriptMethod* script = readable(method->standsFor())) bodies_.push_back(script);
        }
    }
    return bodies_;
}

const Family::Habits& Family::habits() {
    if (habits_) return *habits_;
    Habits& all = habits_.emplace(Habits{});
    for (Scope* each : kin()) {
        all.isOpen = all.isOpen || program_.gaps.open.count(each->owner().asClass()) > 0;
        all.takesAnyName = all.takesAnyName || handlesUnknownNames(*each);
        auto [aimed, end] = program_.additions().byClass.equal_range(tailOf(textOf(each->owner().name())));
        for (; aimed != end; ++aimed) all.toSelf.names.add(aimed->second);
    }
    for (const ScriptMethod* script : bodies()) {
        const Facts& facts = program_.factsOf(*script);
        all.toSelf.names.add(facts.toSelf.names);
        all.commands.add(facts.commands);
    }
    all.takesAnyName = all.takesAnyName || std::any_of(objects_.begin(), objects_.end(),
                                                       [](Object* object) { return object->mapper(); });
    return all;
}

bool Family::isOpen() { return habits().isOpen; }

bool Family::hasOpenAncestry() const {
    return std::any_of(own_.order().begin(), own_.order().end(), [&](const Scope* each) {
        return program_.gaps.open.count(each->owner().asClass()) > 0;
    });
}

bool Family::mayAdd(std::string_view name) {
    return isOpen() || program_.additions().names.mayHave(name) || habits().toSelf.names.shows(name);
}

// A class with no base, no constructor and no heirs is most likely a mixin, and may come to be in any object.
bool Family::mayCompute(std::string_view name) {
    if (habits().toSelf.names.mayHave(name)) return true;
    const Class& cls = scope_.family();
    bool isLonePart = hasHeirs_ && level_ == Scope::Level::Instances && !isItcl(scope_) &&
                      kin().size() <= 2 && !cls.special(Method::Role::Constructor) && cls.instances.empty();
    return isLonePart && program_.additions().hasComputedMixins;
}

bool Family::mayExport() { return program_.additions().hasComputedExports; }

bool Family::sets(std::string_view name) {
    return std::any_of(bodies().begin(), bodies().end(), [&](const ScriptMethod* body) {
        const Facts& facts = program_.factsOf(*body);
        return facts.variables.shows(name) || facts.holders.count(name) > 0 ||
               facts.computedVariables.mayHave(name);
    });
}

bool Family::mayAnswer(std::string_view name) {
    if (habits().takesAnyName || mayAdd(name)) return true;
    const Class* abstract = oo::Language::of(program_.engine).builtinClass("abstract");
    if (abstract && heirs_.size() == 1 && reaches(scope_.owner().cls(), *abstract)) return true;

    // A class that has the method may come to be mixed in, or this one may be mixed into it.
    const Additions& additions = program_.additions();
    const std::vector<const Method*>& elsewhere = program_.methodsCalled(name);
    return std::any_of(elsewhere.begin(), elsewhere.end(), [&](const Method* method) {
        if (isItcl(scope_) || isItcl(method->declarer()) || method->visibility() == Visibility::Private)
            return false;
        if (std::count(kin_.begin(), kin_.end(), &method->declarer()) > 0) return false;
        return additions.hasComputedMixins || mayJoinOthers() ||
               additions.names.mayHave(tailOf(textOf(method->declarer().owner().name())));
    });
}

bool Family::mayJoinOthers() {
    return isOpen() || std::any_of(heirs_.begin(), heirs_.end(), [&](Class* heir) {
               return program_.additions().names.mayHave(tailOf(textOf(heir->object.name())));
           });
}

// A class that has instances of its own, or is built to, is hardly a mixin.
bool Family::mayBeMixedIn(const Method& method) {
    if (level_ != Scope::Level::Instances || !program_.additions().hasComputedMixins) return false;
    if (method.name()) return program_.methodsCalled(method.name()->text()).size() > 1;
    return scope_.family().instances.empty();
}

bool Family::mayDeclare(std::string_view name) {
    return hasOpenAncestry() || program_.additions().variables.mayHave(name);
}

bool Family::mayMakeCommand(std::string_view name) { return isOpen() || habits().commands.mayHave(name); }

} // namespace cloak::check
