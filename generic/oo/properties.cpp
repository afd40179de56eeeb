#include "oo/properties.h"

#include "dispatch/refusal.h"
#include "dispatch/script_method.h"
#include "dispatch/shape.h"
#include "model/changes.h"
#include "model/visit.h"
#include "oo/slots.h"

#include <algorithm>

namespace cloak::oo {
namespace {

constexpr const char* mixinPath = "configuresupport::configurable";

std::vector<Value> sortedUnique(std::vector<Value> names) {
    std::sort(names.begin(), names.end(),
              [](const Value& one, const Value& two) { return one.text() < two.text(); });
    auto same = [](const Value& one, const Value& two) { return one.text() == two.text(); };
    names.erase(std::unique(names.begin(), names.end(), same), names.end());
    return names;
}

struct PropertyLists final : DefinitionPart<PropertyLists> {
    std::vector<Value>& operator[](Access access) { return access == Access::Read ? readable : writable; }
    void applyChange(const PropertyLists& before, const PropertyLists& after) {
        auto same = [](const Value& one, const Value& two) { return one.text() == two.text(); };
        for (auto list : {&PropertyLists::readable, &PropertyLists::writable}) {
            cloak::applyChange(this->*list, before.*list, after.*list, same, same);
            this->*list = sortedUnique(std::move(this->*list));
        }
    }

    std::vector<Value> readable;
    std::vector<Value> writable;
};

Attachments& attachmentsOf(const Scope& scope) {
    return scope.level() == Scope::Level::Own ? scope.owner().extras()->attachments
                                              : scope.family().attachments;
}

void setProperties(Scope& scope, Access access, std::vector<Value> names) {
    attachmentsOf(scope).ensure<PropertyLists>()[access] = sortedUnique(std::move(names));
    scope.changed();
}

template <Access Which>
Value getSlot(const Definition&, Scope& scope) {
    List names;
    for (const Value& name : declaredProperties(&scope, Which)) names.add(name);
    return names.value();
}

template <Access Which>
Status setSlot(const Definition&, Scope& scope, Args items) {
    setProperties(scope, Which, {items.begin(), items.end()});
    return succeed(scope.engine().interp);
}

// Reads or writes the variable that has the property's name, as the code of its declarer would.
class DefaultAccessor final : public Method {
public:
    DefaultAccessor(Access access, Ref<Name> variable) : access_(access), variable_(std::move(variable)) {}

    Status invoke(const Call& call, Args args) override {
        Ref<Object> self = call.self;
        Tcl_Interp* interp = self->interp();
        bool writes = access_ == Access::Write;
        if (args.size() != call.skip + (writes ? 1 : 0))
            return failUsage(interp, args, call.skip, writes ? "value" : "");
        Value name = variable_->value();
        const Variable* member = findVariable(declarer(), *variable_, Receiver::Present);
        if (!member && !ensureNamespace(*self)) return TCL_ERROR;
        Tcl_Var variable = member ? locate(self.get(), *member) : tcl::declareVariable(self->ns(), name);
        if (!variable) return refuseDeletedObject(interp);

        Value value;
        {
            Visit visit(self.get());
            value = writes ? tcl::writeVariable(interp, variable, name, args.back())
                           : tcl::readVariable(interp, variable, name);
        }
        if (!value) return TCL_ERROR;
        return writes ? succeed(interp) : succeed(interp, value);
    }
    std::string_view typeName() const override {
        return access_ == Access::Read ? "PropertyGetter" : "PropertySetter";
    }
    Ref<Method> clone(Tcl_Interp*) const override { return make<DefaultAccessor>(access_, variable_); }

private:
    Access access_;
    Ref<Name> variable_;
};

struct Property {
    enum class Kind { Readable, ReadWrite, Writable };

    bool allows(Access access) const {
        return kind != (access == Access::Read ? Kind::Writable : Kind::Readable);
    }

    Tcl_Obj* name;
    Kind kind = Kind::ReadWrite;
    // Each is the body, and the words of the command that follow it; or empty.
    Args getter{};
    Args setter{};
};

Status checkPropertyName(Tcl_Interp* interp, Tcl_Obj* name) {
    std::string_view text = textOf(name);
    const char* fault = nullptr;
    if (text.substr(0, 1) == "-") {
        fault = "not begin with -";
    } else if (List{name}.value().text() != text) {
        fault = "be a simple word";
    } else if (isQualified(text)) {
        fault = "not contain namespace separators";
    } else if (text.find_first_of("()") != std::string_view::npos) {
        fault = "not contain parentheses";
    }
    return fault ? fail(interp, {"TCL", "OO", "PROPERTY_FORMAT"},
                        {"bad property name \"", name, "\": must ", fault})
                 : TCL_OK;
}

// Takes one property and its options off the front of WORDS.
std::optional<Property> parseProperty(Tcl_Interp* interp, Args& words) {
    enum class Option { Get, Kind, Set };
    static const char* const options[] = {"-get", "-kind", "-set", nullptr};
    static const char* const kinds[] = {"readable", "readwrite", "writable", nullptr};
    Property property{words[0]};
    if (checkPropertyName(interp, property.name) != TCL_OK) return std::nullopt;
    for (words = words.from(1); !words.empty() && textOf(words[0]).substr(0, 1) == "-";
         words = words.from(2)) {
        std::optional<Option> option = choose<Option>(interp, words[0], options, "option");
        if (!option) return std::nullopt;
        if (words.size() < 2) {
            fail(interp, {"TCL", "WRONGARGS"},
                 {"missing ", option == Option::Kind ? "kind value" : "body", " to go with ",
                  options[static_cast<int>(*option)], " option"});
            return std::nullopt;
        }
        if (option == Option::Kind) {
            std::optional<Property::Kind> kind = choose<Property::Kind>(interp, words[1], kinds, "kind");
            if (!kind) return std::nullopt;
            property.kind = *kind;
        } else {
            (option == Option::Get ? property.getter : property.setter) = words.from(1);
        }
    }
    return property;
}

Status declareProperty(Scope& scope, const Property& property, Access access) {
    Engine& engine = scope.engine();
    Value option = join({"-", property.name});
    std::vector<Value> names = declaredProperties(&scope, access);
    names.erase(std::remove_if(names.begin(), names.end(),
                               [&](const Value& name) { return name.text() == option.text(); }),
                names.end());
    if (property.allows(access)) names.push_back(option);
    setProperties(scope, access, std::move(names));
    if (!property.allows(access) || scope.owner().isDestroyed()) return TCL_OK;

    Args body = access == Access::Read ? property.getter : property.setter;
    Value parameters(access == Access::Read ? "" : "value");
    Ref<Method> accessor;
    if (body.empty()) {
        DefinitionNotes::add(scope, DefinitionNotes::About::Use, property.name);
        accessor = make<DefaultAccessor>(access, engine.names.intern(property.name));
    } else if (!(accessor = ScriptMethod::create(engine.interp, parameters, body[0], body.size() - 1))) {
        return TCL_ERROR;
    }
    scope.define(engine.names.intern(accessorName(access, option.text())), accessor, Visibility::Unexported);
    return TCL_OK;
}

Status propertyWord(Definition& definition, Scope& scope, Tcl_Interp* interp, Args args) {
    for (Args words = args.from(1); !words.empty();) {
        std::optional<Property> property = parseProperty(interp, words);
        if (!property) return TCL_ERROR;
        noteIgnoredLevel(definition, scope, join({"property ", property->name}));
        for (Access access : {Access::Read, Access::Write}) {
            if (declareProperty(scope, *property, access) != TCL_OK) return TCL_ERROR;
        }
    }
    return TCL_OK;
}

Status constructConfigurableClass(const Call& call, Tcl_Interp*, Args args) {
    Class* mixin = Language::of(call.self->engine()).builtinClass(mixinPath);
    Class* cls = call.self->asClass();
    if (cls && cls->isUsable() && mixin && mixin->isUsable() && !reaches(*mixin, *cls))
        cls->members.setMixins({mixin});
    return invokeNext(call, args, call.skip);
}

constexpr SlotKind propertySlots[] = {
    {"configuresupport::readableproperties", Subject::Class, "propertyList", getSlot<Access::Read>,
     setSlot<Access::Read>, nullptr, false},
    {"configuresupport::writableproperties", Subject::Class, "propertyList", getSlot<Access::Write>,
     setSlot<Access::Write>, nullptr, false},
    {"configuresupport::objreadableproperties", Subject::Object, "propertyList", getSlot<Access::Read>,
     setSlot<Access::Read>, nullptr, false},
    {"configuresupport::objwritableproperties", Subject::Object, "propertyList", getSlot<Access::Write>,
     setSlot<Access::Write>, nullptr, false},
};

template <Subject On>
constexpr CommandSpec propertyWordAt(const char* path) {
    return {path, {0, any, ""}, definitionWord<On, propertyWord>, Handoff::InNativeDefinition};
}

constexpr CommandSpec propertyWords[] = {
    propertyWordAt<Subject::Class>("configuresupport::configurableclass::property"),
    propertyWordAt<Subject::Class>("configuresupport::configurableclass::properties"),
    propertyWordAt<Subject::Object>("configuresupport::configurableobject::property"),
    propertyWordAt<Subject::Object>("configuresupport::configurableobject::properties"),
};

} // namespace

std::vector<Value> declaredProperties(const Scope* scope, Access access) {
    auto* lists = scope && scope->level() != Scope::Level::Class ? attachmentsOf(*scope).find<PropertyLists>()
                                                                 : nullptr;
    return lists ? (*lists)[access] : std::vector<Value>();
}

std::vector<Value> allProperties(const std::vector<Scope*>& order, Access access) {
    std::vector<Value> all;
    for (const Scope* scope : order) {
        for (Value& name : declaredProperties(scope, access)) all.push_back(std::move(name));
    }
    return sortedUnique(std::move(all));
}

const ServesOptions* ServesOptions::among(const std::vector<Scope*>& order) {
    for (const Scope* scope : order) {
        const auto* mark = scope->level() == Scope::Level::Instances
                               ? scope->family().attachments.find<ServesOptions>()
                               : nullptr;
        if (mark) return mark;
    }
    return nullptr;
}

// "co" is short for other methods in some of Tk's widgets, so a delegate decides where that can do no harm.
const char* optionMethodFor(Object& object, std::string_view name) {
    for (const char* method : {"cget", "configure"}) {
        if (!abbreviates(name, method, 2) || name == method) continue;
        const ServesOptions* mark = ServesOptions::among(Shape::of(object).order());
        if (mark && (name != "co" || !mark->passesAllOn(object))) return method;
    }
    return nullptr;
}

bool standsInForCget(Object& object, std::string_view name) {
    const Class* mixin = name == "cget" ? Language::of(object.engine()).builtinClass(mixinPath) : nullptr;
    if (!mixin || !Shape::of(object).contains(mixin->members)) return false;
    return !Shape::of(object).chain(*object.engine().names.intern(name));
}

Value accessorName(Access access, std::string_view property) {
    return join({access == Access::Read ? "<ReadProp" : "<WriteProp", property, ">"});
}

void usePropertyNamespaces(Language& language, std::string_view root) {
    Tcl_Interp* interp = language.engine.interp;
    for (Subject subject : {Subject::Class, Subject::Object}) {
        bool ofClass = subject == Subject::Class;
        Value name = join({root, "::configuresupport::configurable", ofClass ? "class" : "object"});
        Tcl_Namespace* ns = tcl::findNamespace(interp, name);
        if (!ns) continue;
        tcl::setPath(ns, {tcl::findNamespace(interp, join({root, ofClass ? "::define" : "::objdefine"}))});
        Tcl_Export(interp, ns, "property", 0);
        for (Class* cls :
             {language.builtinClass(mixinPath), ofClass ? language.builtinClass("configurable") : nullptr}) {
            if (cls) cls->attachments.ensure<DefinitionNamespaces>()[subject] = name;
        }
    }
}

void installProperties(Language& language) {
    for (const SlotKind& kind : propertySlots) addSlot(language, kind);
    for (const CommandSpec& word : propertyWords) language.add(word);
    defineBuiltin(language.addClass(mixinPath, *language.engine.rootClass).members,
                  {"configure", Visibility::Public, {0, any, ""}, configure});
    language.addClass("configurable", *language.engine.rootMetaclass)
        .setSpecial(Method::Role::Constructor, make<NativeMethod>("core method: \"configurable constructor\"",
                                                                  constructConfigurableClass));
    usePropertyNamespaces(language, "::cloak");
}

} // namespace cloak::oo
