// One mega-widget's components and its composite options. Each option has parts, which are told its value in
// the order in which they joined. The values themselves are in the array itk_option, where programs also
// write them.
//
// Any step can run a script, which can add and remove both. So they are counted, and loops go over copies.
#pragma once

#include "features/itk/itk.h"

#include <algorithm>

namespace cloak::itk {

struct Component : Counted<Component> {
    Component(Value called, Value window, Tcl_Command own)
        : name(std::move(called)), path(std::move(window)), command(own) {}

    const Value name;
    const Value path;
    const tcl::HeldCommand command;
    Visibility level = Visibility::Public;
    // The class whose code added it.
    Ref<Class> owner;
    // The tag of the binding that tells of its destruction, or null for a hull.
    Value hook;
};

// A component and the name that the option has there; or a class, and the name of its option or public
// variable.
struct Part {
    bool isSameAs(const Part& other) const;

    Ref<Component> component;
    Value option;
    Ref<Class> cls;
    Ref<Name> member;
};

struct Option : Counted<Option> {
    Ref<Spec> spec;
    Value initial;
    // Whether its parts have been given a value yet.
    bool isInitialised = false;
    std::vector<Part> parts;
};

struct Megawidget final : Attachment {
    explicit Megawidget(Object& holder) : object(holder) {}

    static Megawidget* of(const Object& holder) { return holder.attachment<Megawidget>(); }

    const char* whyUnsavable() const override { return "is a widget"; }
    void holderEnding() override;

    Object& object;
    std::vector<Ref<Component>> components;
    // By name.
    std::vector<Ref<Option>> options;
    // The declarations of the two arrays.
    Ref<Variable> optionArray;
    Ref<Variable> componentArray;
    // Where the option database is asked, once there is a hull.
    Value window;
    // The options and values that its own class last initialised it with.
    Value given;
    // The parts that its classes have offered, though it may have removed them since.
    std::vector<Part> offered;
};

// Gives the mega-widget OBJECT the options that its classes have gained, and takes away those that they have
// lost.
Status followClasses(Object& object);

// Reads and changes one mega-widget. While it lives, the object keeps its variables and its attachments.
class Editor {
public:
    // Runs USE(editor) for the receiver of CALL, whose method is one of itk::Archetype's.
    template <class Use>
    static Status on(const Call& call, Use use) {
        if (prepare(call) != TCL_OK) return TCL_ERROR;
        Editor editor(*call.self);
        return use(editor);
    }

    explicit Editor(Object& receiver);
    Editor(const Editor&) = delete;
    Editor& operator=(const Editor&) = delete;
    ~Editor();

    // The class whose code is running, or else the object's.
    Class& context() const;

    Component* findComponent(std::string_view name) const;
    // Null, with a message, if there is none.
    Component* requireComponent(std::string_view name) const;
    Status addComponent(const Ref<Component>& component);
    void removeComponent(Ref<Component> component);
    // Null, with a message, on failure.
    Value pathOf(const Component& component) const;
    // Runs the component's command, with WORDS after it.
    Status ask(const Component& component, std::initializer_list<Tcl_Obj*> words) const;

    Option* findOption(std::string_view name) const;
    Option* requireOption(Tcl_Obj* name) const;
    // PRESENT, which may be null, is the value that the part has now.
    Status addPart(const Ref<Spec>& spec, Tcl_Obj* fallback, const Part& part, Tcl_Obj* present);
    template <class IsDoomed>
    void removeParts(IsDoomed isDoomed);

    // Null, with a message, on failure.
    Value valueOf(const Option& option) const;
    // If a part refuses the value, all get the old one back.
    Status setOption(Ref<Option> option, Tcl_Obj* value);

    const Ref<Object> object;
    Tcl_Interp* const interp;
    Itk& itk;
    Megawidget& widget;

private:
    static Status prepare(const Call& call);
    // Null if the element is unset. The second then leaves a message, and KIND is for its errorCode.
    Value fetch(const Variable& array, Tcl_Obj* key) const;
    // The caller holds KEY, since a trace may take away whatever else does.
    Value require(const Variable& array, const Value& key, Texts errorCode) const;
    Status store(const Variable& array, Tcl_Obj* key, Tcl_Obj* value) const;
    void erase(const Variable& array, Tcl_Obj* key) const;
    Status tell(const Part& part, Tcl_Obj* value) const;
    Status spread(const Option& option, Tcl_Obj* value) const;
    void dropEmptyOptions();
};

template <class IsDoomed>
void Editor::removeParts(IsDoomed isDoomed) {
    for (const Ref<Option>& option : widget.options)
        option->parts.erase(std::remove_if(option->parts.begin(), option->parts.end(), isDoomed),
                            option->parts.end());
    dropEmptyOptions();
}

} // namespace cloak::itk
