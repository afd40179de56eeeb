// What the languages tell a reload, and ask of it. With none under way, a definition is only noted in its
// subject's history.
#pragma once

#include "model/history.h"

#include <functional>

namespace cloak {

class Reloading {
public:
    using Definition = std::function<Status()>;

    // Null unless a file is being reloaded.
    static Reloading* of(const Engine& engine);
    static void setCurrent(Engine& engine, Reloading* reloading);

    // Has DEFINE change what SUBJECT's definition is.
    virtual Status change(Object& subject, const Definition& define) = 0;

    // The class that creating one called NAME should redefine. Null if that should fail as usual.
    virtual Class* classToRedefine(const char* name) = 0;

    // Takes CLS's members away, leaving it an heir of ROOT, and has DEFINE give it new ones. If that fails,
    // CLS is as it was.
    virtual Status redefine(Class& cls, Class& root, const Definition& define) = 0;

    // The object that creating an instance of CLS called NAME should only return. Null if there is none.
    virtual Object* instanceToKeep(Class& cls, const char* name) = 0;

    // OBJECT has been kept in that way. If it is a widget, it gets what has been edited in its options,
    // WORDS.
    virtual Status giveAgain(Object& object, Args words) = 0;

protected:
    ~Reloading() = default;
};

// If an engine has this, it is told of each definition outside a reload.
struct DefinitionWatch final : Attachment {
    void (*tell)(Engine&) = nullptr;
};

// Every command that defines something for an existing class or object goes through this.
template <class Define>
Status changeDefinition(Object& subject, Define define) {
    Engine& engine = subject.engine();
    if (Reloading* reloading = Reloading::of(engine)) return reloading->change(subject, define);
    History::noteDefinition(subject);
    Status status = define();
    if (const auto* watch = engine.attachments.find<DefinitionWatch>()) watch->tell(engine);
    return status;
}

} // namespace cloak
