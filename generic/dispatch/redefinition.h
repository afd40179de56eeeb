// Defining classes anew under their instances, as one step that can be taken back. Nothing is lost until the
// step is over: only then do variables that are no longer declared lose their values.
#pragma once

#include "model/class_image.h"
#include "tcl/contents.h"
#include "variables/first_values.h"

#include <functional>

namespace cloak {

class Redefinitions final : public BirthWatch {
public:
    // While it lives, each class that exists now, and is not one of FIXED, may be redefined once.
    Redefinitions(Engine& engine, const std::vector<const Class*>& fixed);
    Redefinitions(const Redefinitions&) = delete;
    Redefinitions& operator=(const Redefinitions&) = delete;
    ~Redefinitions();

    // One of these two ends the step. Both may run traces.
    void commit();
    // Also destroys the classes that the file SCRIPT has made.
    void rollBack(Tcl_Obj* script);

    void born(Object& object) override;

private:
    friend Class* classToRedefine(Engine& engine, const char* name);
    friend Status redefine(Class& cls, Class& root, const std::function<Status()>& define);

    struct Record {
        ClassImage image;
        // Its commons, and the other variables of its namespace.
        struct Shared {
            Ref<Variable> common;
            Value storage;
            tcl::Contents contents;
        };
        std::vector<Shared> shared{};
        bool isRedefinable = false;
        bool isRedefined = false;
    };

    static std::vector<Record::Shared> sharedStateOf(Class& cls);
    static void putBack(Class& cls, const std::vector<Record::Shared>& shared);
    Record* find(const Class& cls);

    Engine& engine_;
    Redefinitions* outer_;
    std::vector<Record> records_;
    tsl::robin_map<const Class*, std::size_t> positions_;
    std::optional<FirstValues> firstValues_;
    // Each with the file that was being sourced.
    std::vector<std::pair<Ref<Object>, Value>> newcomers_;
};

// The class that creating one called NAME should redefine; null, as it usually is, if that should fail.
Class* classToRedefine(Engine& engine, const char* name);

// Takes CLS's members away, leaving it an heir of ROOT, and has DEFINE give it new ones. If that fails, CLS
// is as it was.
Status redefine(Class& cls, Class& root, const std::function<Status()>& define);

} // namespace cloak
