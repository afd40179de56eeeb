// The classes that a saved text names, as the program that restores it has them. Nothing is auto-loaded,
// since the text must not be able to run anything.
#pragma once

#include "model/class.h"

#include <unordered_map>

namespace cloak::save {

class TextClasses {
public:
    explicit TextClasses(Engine& engine) : engine_(engine) {}

    // The values of -classes and -rename.
    Status allow(Tcl_Obj* list);
    Status rename(Tcl_Obj* pairs);

    // Null if there is none. Making a twin runs scripts.
    Class* find(const std::string& name);
    // The same, with a message.
    Class* require(const std::string& name);
    // An object's class and its mixins. Nullopt, with a message, unless the text may make such an object.
    std::optional<Classes> forObject(const std::vector<std::string>& names);

    // Null unless CLS is a singleton that has its instance.
    Object* liveSingleton(Class& cls) const;

    std::nullptr_t refuse(const std::string& name, const char* why) const;

private:
    Class* classCalled(Tcl_Obj* word);
    bool isMadeBy(Class& cls, std::string_view metaclass) const;
    const char* whyUnmakable(Class& cls) const;

    Engine& engine_;
    std::optional<Classes> allowed_;
    std::unordered_map<std::string, Ref<Class>> byName_;
};

} // namespace cloak::save
