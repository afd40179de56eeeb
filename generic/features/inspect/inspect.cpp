#include "features/inspect/inspect.h"

#include "dispatch/refusal.h"
#include "dispatch/script_method.h"
#include "features/subjects.h"
#include "features/widget/option_table.h"
#include "features/widget/widget.h"
#include "itcl/functions.h"
#include "scripts.h"
#include "variables/members.h"

#include <algorithm>

namespace cloak::inspect {
namespace {

constexpr std::size_t deepestShown = 100;

void addPair(List& dict, std::string_view key, Text value) { dict.add(key).add(value); }

void addContents(List& member, const tcl::Contents& contents) {
    constexpr const char* kinds[] = {"unset", "scalar", "array"};
    List values;
    for (const Value& value : contents.values)
        values.add(tcl::isNestedBeyond(value, deepestShown) ? Value("{{{...}}}") : value);
    addPair(member, "state", kinds[static_cast<int>(contents.kind)]);
    member.add("values").add(values);
}

// With no OBJECT, an instance variable has its first value.
List describeVariable(const Variable& variable, Object* object, Scope& scope) {
    constexpr const char* levels[] = {"public", "", "", "protected", "private"};
    bool isCommon = variable.kind == Variable::Kind::Common;
    List member;
    addPair(member, "kind", isCommon ? "common" : "variable");
    addPair(member, "name", variable.name->text());
    addPair(member, "level", levels[static_cast<int>(variable.visibility)]);
    if (object || isCommon) {
        addContents(member, peek(object ? *object : scope.owner(), variable));
    } else if (variable.initial) {
        addContents(member, variable.firstContents());
    }
    return member;
}

List describeMethod(const Method& outer) {
    const Method& method = outer.standsFor();
    const itcl::Declaration* declaration = method.name() ? itcl::declarationOf(method) : nullptr;
    constexpr const char* roles[] = {"method", "constructor", "destructor", "classproc"};
    bool isClassMethod =
        method.role() == Method::Role::Ordinary && method.declarer().level() == Scope::Level::Class;
    List member;
    addPair(member, "kind", isClassMethod ? "classmethod" : roles[static_cast<int>(method.role())]);
    addPair(member, "name", displayNameOf(method));
    addPair(member, "level", levelOf(outer));
    addPair(member, "type", method.typeName());
    if (const auto* script = dynamic_cast<const ScriptMethod*>(&method)) {
        member.add("parameters").add(script->procedure().signature());
    } else if (declaration && declaration->parameters) {
        member.add("parameters").add(declaration->parameters);
    }
    return member;
}

void addWidgetWord(List& members, const char* word, const Value& value) {
    if (value) members.add(List{Value("kind"), Value(word), Value("name"), value});
}

// A delegated option has no value here, for no script may run.
List describeOption(const widget::Option& option, const tcl::Contents& stored) {
    List member{Value("kind"), Value("option"), Value("name"), option.name};
    List notes;
    if (option.variable) notes.add(join({"delegated to ", option.variable->text()}));
    if (option.isReadOnly.value_or(false)) notes.add("-readonly");
    if (option.type) notes.add("-type");
    for (auto [attribute, body] :
         {std::pair("-validate", &option.onValidate), std::pair("-apply", &option.onApply),
          std::pair("-changed", &option.onChange)}) {
        if (*body && !body->text().empty()) notes.add(attribute);
    }
    member.add("notes").add(notes);
    Value value = option.fallback;
    for (std::size_t i = 0; stored.kind == tcl::Contents::Kind::Array && i < stored.values.size(); i += 2) {
        if (stored.values[i].text() == option.name.text()) value = stored.values[i + 1];
    }
    if (value && option.isStored()) addContents(member, tcl::Contents::declared(value, false));
    return member;
}

void addWidgetParts(List& members, const widget::Declarations& declared, Object* object) {
    addWidgetWord(members, "hulltype", declared.hullType);
    addWidgetWord(members, "windowclass", declared.windowClass);
    const auto* base = object ? object->engine().attachments.find<widget::Base>() : nullptr;
    tcl::Contents stored = base ? peek(*object, *base->options) : tcl::Contents();
    for (const widget::Option& option : declared.options) members.add(describeOption(option, stored));
    if (!declared.rest) return;
    widget::Option rest(Value("*"), widget::Option::Kind::Delegated);
    rest.variable = declared.rest->variable;
    members.add(describeOption(rest, stored));
}

List describeScope(Scope& scope, Object* object) {
    List members;
    if (const widget::Declarations* declared = widget::Declarations::of(scope))
        addWidgetParts(members, *declared, object);
    for (const Ref<Variable>& variable : scope.variables())
        members.add(describeVariable(*variable, object, scope));
    std::vector<Method*> methods = scope.methods();
    if (scope.level() == Scope::Level::Instances) {
        for (Method::Role role : {Method::Role::Destructor, Method::Role::Constructor}) {
            if (Method* special = scope.family().special(role)) methods.insert(methods.begin(), special);
        }
        for (Method* method :
             scope.family().classLevel() ? scope.family().classLevel()->methods() : std::vector<Method*>())
            methods.push_back(method);
    }
    for (const Method* method : methods) {
        if (method->isImplemented()) members.add(describeMethod(*method));
    }
    return members;
}

// The full name, the class, "class" or "object", and then for each of its scopes a class's name, or nothing
// for an object's own, and a list of dictionaries. Those of a class are the scopes that its instances have.
Status membersPrimitive(oo::Language& language, Tcl_Interp* interp, Args args) {
    Object* object = features::requireObject(language.engine, args[1]);
    if (!object) return TCL_ERROR;
    Class* cls = object->asClass();
    std::vector<const Class*> builtins = features::builtinClasses(language.engine);
    if (const auto* widgets = language.engine.attachments.find<widget::Base>())
        builtins.push_back(widgets->cls.get());
    List all{object->name(), object->cls().object.name(), Value(cls ? "class" : "object")};
    Order order = cls ? linearise(*cls) : linearise(*object);
    for (Scope* scope : order) {
        if (scope->level() == Scope::Level::Own) continue;
        if (&scope->family() == cls || std::count(builtins.begin(), builtins.end(), &scope->family()) == 0)
            all.add(scope->owner().name()).add(describeScope(*scope, cls ? nullptr : object));
    }
    List own = object->ownScope() ? describeScope(*object->ownScope(), object) : List();
    for (const Value& name : features::undeclaredVariables(*object, order)) {
        List member{Value("kind"), Value("variable"), Value("name"), name, Value("level"), Value("")};
        addContents(member, tcl::Contents::of(tcl::variableIn(object->ns(), name)));
        own.add(member);
    }
    return succeed(interp, all.add(Value("")).add(own));
}

constexpr oo::CommandSpec members{"Engine::members", {1, 1, "object"}, membersPrimitive};

// The script is read when it is first needed.
Status describeCommand(oo::Language& language, Tcl_Interp* interp, Args args) {
    if (!isLoaded(language.engine, scripts::describe)) language.create(members);
    if (loadScript(language.engine, scripts::describe) != TCL_OK) return TCL_ERROR;
    return tcl::evalNow(interp, {Value("::cloak::Describe::Text"), args[1]});
}

constexpr oo::CommandSpec describe{"describe", {1, 1, "objectOrClass"}, describeCommand};

} // namespace

void install(oo::Language& language) { language.create(describe); }

} // namespace cloak::inspect
