#include "features/itk/megawidget.h"

#include "dispatch/invoke.h"
#include "dispatch/refusal.h"
#include "features/widget/tk_words.h"
#include "features/widget/undoing.h"
#include "itcl/functions.h"
#include "itcl/lookups.h"
#include "variables/members.h"

namespace cloak::itk {
namespace {

using widget::runGlobally;

auto placeOf(std::vector<Ref<Option>>& options, std::string_view name) {
    return std::lower_bound(options.begin(), options.end(), name,
                            [](const Ref<Option>& option, std::string_view wanted) {
                                return option->spec->name.text() < wanted;
                            });
}

// Takes the component's binding away, and its tag too unless the window is on its way out.
void unhook(const Component& component, Engine& engine) {
    Tcl_Interp* interp = engine.interp;
    if (!component.hook || Tcl_InterpDeleted(interp)) return;
    const widget::TkWords& words = widget::TkWords::of(engine);
    SavedResult saved(interp);
    runGlobally(interp, {words.bind, component.hook, words.destroyEvent, Value("")});
    if (!component.command.get() || runGlobally(interp, {words.bindtags, component.path}) != TCL_OK) return;
    List tags = parseList(nullptr, Tcl_GetObjResult(interp)).value_or(List());
    List others;
    for (Tcl_Obj* tag : tags.items()) {
        if (textOf(tag) != component.hook.text()) others.add(tag);
    }
    runGlobally(interp, {words.bindtags, component.path, others});
}

Status checkAgreement(Tcl_Interp* interp, const Spec& spec, const char* what, const Value& known,
                      const Value& given) {
    if (given.text().empty() || given.text() == known.text()) return TCL_OK;
    return fail(interp, {"CLOAK", "ITK", "RESOURCE", given},
                {"bad resource ", what, " \"", given, "\" for option \"", spec.name, "\": should be \"",
                 known, "\""});
}

} // namespace

bool Part::isSameAs(const Part& other) const {
    return component ? component == other.component && option.text() == other.option.text()
                     : cls == other.cls && member == other.member;
}

void Megawidget::holderEnding() {
    for (const Ref<Component>& component : std::exchange(components, {})) unhook(*component, object.engine());
}

Status Editor::prepare(const Call& call) {
    Object& object = *call.self;
    Tcl_Interp* interp = object.interp();
    if (!call.hasReceiver()) return itcl::refuseWithoutReceiver(interp);
    if (object.isBuried()) return refuseDeletedObject(interp);
    if (Megawidget::of(object)) return TCL_OK;
    const Itk& itk = Itk::of(object.engine());
    Variable* options = findVariable(call.method().declarer(), *itk.optionArray, Receiver::Present);
    Variable* components = findVariable(call.method().declarer(), *itk.componentArray, Receiver::Present);
    if (!options || !components)
        return fail(interp, {"CLOAK", "ITCL", "CONTEXT"}, {"\"", object.name(), "\" is not a mega-widget"});
    auto& widget = object.ensureExtras().attachments.ensure<Megawidget>(object);
    widget.optionArray = options;
    widget.componentArray = components;
    return TCL_OK;
}

Editor::Editor(Object& receiver)
    : object(receiver), interp(receiver.interp()), itk(Itk::of(receiver.engine())),
      widget(*Megawidget::of(receiver)) {
    frameBegan(receiver);
}

Editor::~Editor() { frameEnded(*object); }

Class& Editor::context() const {
    const Scope* caller = currentCaller(itk.engine);
    return caller && itcl::ClassRecord::of(caller->family()) ? caller->family() : object->cls();
}

Value Editor::fetch(const Variable& array, Tcl_Obj* key) const {
    Tcl_Var cell = locate(object.get(), array);
    return cell ? tcl::readElement(interp, cell, array.name->value(), key) : nullptr;
}

Value Editor::require(const Variable& array, const Value& key, Texts errorCode) const {
    Value value = fetch(array, key);
    if (!value) {
        fail(interp, errorCode,
             {"internal error: cannot access ", array.name->text(), "(", key, ") in widget \"",
              object->name(), "\""});
    }
    return value;
}

Status Editor::store(const Variable& array, Tcl_Obj* key, Tcl_Obj* value) const {
    Tcl_Var cell = locate(object.get(), array);
    if (!cell) return refuseDeletedObject(interp);
    return tcl::writeElement(interp, cell, array.name->value(), key, value) ? TCL_OK : TCL_ERROR;
}

void Editor::erase(const Variable& array, Tcl_Obj* key) const {
    if (Tcl_Var cell = locate(object.get(), array)) tcl::unsetElement(interp, cell, array.name->value(), key);
}

Component* Editor::findComponent(std::string_view name) const {
    for (const Ref<Component>& component : widget.components) {
        if (component->name.text() == name) return component.get();
    }
    return nullptr;
}

Component* Editor::requireComponent(std::string_view name) const {
    Component* component = findComponent(name);
    if (!component)
        fail(interp, {"CLOAK", "ITK", "COMPONENT", name}, {"name \"", name, "\" is not a component"});
    return component;
}

Status Editor::addComponent(const Ref<Component>& component) {
    widget.components.push_back(component);
    if (store(*widget.componentArray, component->name, component->path) != TCL_OK) return TCL_ERROR;
    if (!component->hook) return TCL_OK;
    List command{object->name(), itk.componentArray->value(), Value("delete"), component->name};
    Value words =
        List{Value("namespace"), Value("inscope"), Value(itcl::nameOf(*component->owner)), command}.value();
    std::string script;
    for (char c : words.text()) script.append(c == '%' ? 2 : 1, c);
    if (runGlobally(interp, {widget::TkWords::of(itk.engine).bindtags, component->path}) != TCL_OK)
        return TCL_ERROR;
    List tags{component->hook};
    tags.add(parseList(nullptr, Tcl_GetObjResult(interp)).value_or(List()).items());
    if (runGlobally(interp, {widget::TkWords::of(itk.engine).bindtags, component->path, tags}) != TCL_OK)
        return TCL_ERROR;
    return runGlobally(interp, {widget::TkWords::of(itk.engine).bind, component->hook,
                                widget::TkWords::of(itk.engine).destroyEvent, Value(script)});
}

void Editor::removeComponent(Ref<Component> component) {
    auto& components = widget.components;
    components.erase(std::remove(components.begin(), components.end(), component), components.end());
    unhook(*component, itk.engine);
    erase(*widget.componentArray, component->name);
    removeParts([&](const Part& part) { return part.component == component; });
}

Value Editor::pathOf(const Component& component) const {
    Value key = component.name;
    return require(*widget.componentArray, key, {"CLOAK", "ITK", "COMPONENT", key});
}

Status Editor::ask(const Component& component, std::initializer_list<Tcl_Obj*> words) const {
    Tcl_Command command = component.command.get();
    if (!command) return refuseMissingCommand(interp, component.path);
    Tcl_Obj* all[4] = {component.path};
    std::copy(words.begin(), words.end(), all + 1);
    tcl::forgetRewrittenUsage(interp);
    return tcl::runNow(interp, [&] {
        return tcl::scheduleInPlace(interp, command, {all, static_cast<Size>(words.size()) + 1});
    });
}

Option* Editor::findOption(std::string_view name) const {
    auto place = placeOf(widget.options, name);
    return place != widget.options.end() && (*place)->spec->name.text() == name ? place->get() : nullptr;
}

Option* Editor::requireOption(Tcl_Obj* name) const {
    Option* option = findOption(textOf(name));
    if (!option) fail(interp, {"TK", "LOOKUP", "OPTION", name}, {"unknown option \"", name, "\""});
    return option;
}

Status Editor::addPart(const Ref<Spec>& spec, Tcl_Obj* fallback, const Part& part, Tcl_Obj* present) {
    Ref<Option> option = findOption(spec->name.text());
    if (!option) {
        option = make<Option>();
        option->spec = spec;
        option->initial = fallback;
        option->parts.push_back(part);
        widget.options.insert(placeOf(widget.options, spec->name.text()), option);
        if (widget.window && !spec->resource.text().empty()) {
            if (Value found =
                    widget::askDatabase(itk.engine, widget.window, spec->resource, spec->resourceClass))
                option->initial = found;
        }
        return store(*widget.optionArray, spec->name, option->initial);
    }
    if (option->spec->resource.text().empty()) option->spec = spec;
    if (checkAgreement(interp, *spec, "name", option->spec->resource, spec->resource) != TCL_OK ||
        checkAgreement(interp, *spec, "class", option->spec->resourceClass, spec->resourceClass) != TCL_OK)
        return TCL_ERROR;
    if (std::any_of(option->parts.begin(), option->parts.end(),
                    [&](const Part& other) { return part.isSameAs(other); }))
        return TCL_OK;
    option->parts.push_back(part);
    if (!option->isInitialised) return TCL_OK;
    Value value = valueOf(*option);
    if (!value) return TCL_ERROR;
    return present && textOf(present) == value.text() ? TCL_OK : tell(part, value);
}

void Editor::dropEmptyOptions() {
    auto& options = widget.options;
    auto firstEmpty = std::stable_partition(options.begin(), options.end(),
                                            [](const Ref<Option>& option) { return !option->parts.empty(); });
    std::vector<Ref<Option>> empty(firstEmpty, options.end());
    options.erase(firstEmpty, options.end());
    for (const Ref<Option>& option : empty) erase(*widget.optionArray, option->spec->name);
}

Value Editor::valueOf(const Option& option) const {
    Value key = option.spec->name;
    return require(*widget.optionArray, key, {"CLOAK", "ITK", "OPTION", key});
}

Status Editor::tell(const Part& part, Tcl_Obj* value) const {
    if (part.component)
        return ask(*part.component, {widget::TkWords::of(itk.engine).configure, part.option, value});
    if (const Variable* variable = part.option ? nullptr : part.cls->members.variable(*part.member)) {
        Tcl_Var cell = locate(object.get(), *variable);
        if (!cell) return refuseDeletedObject(interp);
        if (!tcl::writeVariable(interp, cell, part.member->value(), value)) return TCL_ERROR;
    }
    Ref<Chain> code = itcl::configCodeOf(*part.cls, *part.member);
    if (!code) return TCL_OK;
    Tcl_Obj* word = part.member->value();
    Tcl_ResetResult(interp);
    return tcl::runNested(interp, [&] {
        return invoke({object.get(), code.get(), code->target(), 1}, {&word, 1});
    });
}

Status Editor::spread(const Option& option, Tcl_Obj* value) const {
    if (store(*widget.optionArray, option.spec->name, value) != TCL_OK) return TCL_ERROR;
    // By position, since a part's code may add or remove parts.
    for (std::size_t index = 0; index < option.parts.size() && !object->isDestroyed(); ++index) {
        if (tell(Part(option.parts[index]), value) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

Status Editor::setOption(Ref<Option> option, Tcl_Obj* value) {
    Value old = fetch(*widget.optionArray, option->spec->name);
    Status status = spread(*option, value);
    option->isInitialised = true;
    if (status == TCL_OK) return TCL_OK;
    addErrorInfo(interp, {"\n    (while configuring option \"", option->spec->name, "\" for widget \"",
                          object->name(), "\")"});
    SavedResult failure(interp, TCL_ERROR);
    if (!old || object->isDestroyed() || store(*widget.optionArray, option->spec->name, old) != TCL_OK)
        return TCL_ERROR;
    widget::undoOnce(itk.engine, [&] { spread(*option, old); });
    return TCL_ERROR;
}

} // namespace cloak::itk
