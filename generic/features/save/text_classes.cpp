#include "features/save/text_classes.h"

#include "features/subjects.h"
#include "features/widget/widget.h"
#include "itcl/language.h"
#include "oo/native/handoff.h"
#include "oo/native/twins.h"

#include <algorithm>

namespace cloak::save {

// Null, with a message, if WORD, which the program gave, names no class.
Class* TextClasses::classCalled(Tcl_Obj* word) {
    oo::Language& language = oo::Language::of(engine_);
    return oo::isNativeClass(language, word) ? oo::ensureOurHalf(language, word)
                                             : features::requireClass(engine_, word);
}

Status TextClasses::allow(Tcl_Obj* list) {
    std::optional<List> names = parseList(engine_.interp, list);
    if (!names) return TCL_ERROR;
    Classes& allowed = allowed_ ? *allowed_ : allowed_.emplace();
    for (Tcl_Obj* name : names->items()) {
        if (!allowed.emplace_back(classCalled(name))) return TCL_ERROR;
    }
    return TCL_OK;
}

Status TextClasses::rename(Tcl_Obj* pairs) {
    std::optional<List> list = parseList(engine_.interp, pairs);
    if (!list) return TCL_ERROR;
    Args names = list->items();
    if (names.size() % 2 != 0) {
        return fail(engine_.interp, {"TCL", "VALUE", "DICTIONARY"},
                    {"-rename takes old and new names by turns, and \"", names.back(), "\" has no new one"});
    }
    for (Size i = 0; i < names.size(); i += 2) {
        Ref<Class> cls = classCalled(names[i + 1]);
        if (!cls) return TCL_ERROR;
        std::string old(textOf(names[i]));
        byName_[isAbsolute(old) ? old : "::" + old] = cls;
    }
    return TCL_OK;
}

Class* TextClasses::find(const std::string& name) {
    auto found = byName_.find(name);
    if (found == byName_.end()) {
        Value word(name);
        oo::Language& language = oo::Language::of(engine_);
        const Object* object = isAbsolute(name) ? findObject(engine_, word) : nullptr;
        Class* cls = object ? object->asClass() : nullptr;
        if (isAbsolute(name) && oo::isNativeClass(language, word)) cls = oo::ensureOurHalf(language, word);
        found = byName_.emplace(name, cls).first;
    }
    return found->second && found->second->isUsable() ? found->second.get() : nullptr;
}

Class* TextClasses::require(const std::string& name) {
    Class* cls = find(name);
    return cls ? cls : refuse(name, "does not exist");
}

std::nullptr_t TextClasses::refuse(const std::string& name, const char* why) const {
    fail(engine_.interp, {"CLOAK", "RESTORE", "CLASS", name},
         {"can't restore: the class \"", name, "\" ", why});
    return nullptr;
}

bool TextClasses::isMadeBy(Class& cls, std::string_view metaclass) const {
    const Class* kind = oo::Language::of(engine_).builtinClass(metaclass);
    return kind && reaches(cls.object.cls(), *kind);
}

const char* TextClasses::whyUnmakable(Class& cls) const {
    const auto* widgets = engine_.attachments.find<widget::Base>();
    const auto* itcl = engine_.attachments.find<itcl::Language>();
    if (cls.isMetaclass() || (itcl && itcl->classOfClasses.get() == &cls)) return "makes classes";
    if (widgets && widgets->cls && reaches(cls, *widgets->cls)) return "makes widgets";
    return isMadeBy(cls, "abstract") ? "is abstract" : nullptr;
}

Object* TextClasses::liveSingleton(Class& cls) const {
    if (cls.instances.empty() || !isMadeBy(cls, "singleton")) return nullptr;
    return &*cls.instances.begin();
}

std::optional<Classes> TextClasses::forObject(const std::vector<std::string>& names) {
    Classes classes;
    auto has = [](auto first, auto last, Class* cls) { return std::count(first, last, Ref<Class>(cls)) > 0; };
    for (const std::string& name : names) {
        Class* cls = require(name);
        if (!cls) return std::nullopt;
        // Every singleton's instance has this mixin, which no program names.
        bool isGuard = !classes.empty() && cls == oo::Language::of(engine_).builtinClass("SingletonInstance");
        const char* why = nullptr;
        if (allowed_ && !isGuard && !has(allowed_->begin(), allowed_->end(), cls)) {
            why = "is not in -classes";
        } else if (classes.empty()) {
            why = whyUnmakable(*cls);
        } else if (cls->dialect != &oo::dialect() || classes.front()->dialect != cls->dialect ||
                   has(classes.begin() + 1, classes.end(), cls)) {
            why = "cannot be mixed in there";
        }
        if (why) {
            refuse(name, why);
            return std::nullopt;
        }
        classes.emplace_back(cls);
    }
    return classes;
}

} // namespace cloak::save
