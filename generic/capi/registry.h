// Members that an extension has registered in a class, each for one object or for all. The class owns them,
// and an object only remembers which classes to tell when it goes. Dropping one runs the extension's code, so
// the tables are whole before anything is dropped.
#pragma once

#include "capi/boundary.h"
#include "model/linearise.h"

#include <algorithm>

namespace cloak::capi {

struct Registration {
    Registration(Cloak_CheckProc* given, OwnedData owned) : check(given), data(std::move(owned)) {}

    // Runs the check at the global level, where it cannot disturb the frame that is asking.
    Status admit(Scope* caller, Object* object, const Name& name) const;

    Cloak_CheckProc* const check;
    const OwnedData data;
};

// Whether CLS, and OBJECT if there is one, can still take a registration. Leaves a message if not.
bool acceptsRegistrations(Class& cls, const Object* object);

Status failUnregistered(Tcl_Interp* interp, const char* kind, Tcl_Obj* name);

template <class Member>
class Registry final : public Attachment {
public:
    using Held = std::shared_ptr<Member>;

    // Whether CLS has had NAME registered, for whichever object.
    static bool knows(Class& cls, const Name& name) { return entryIn(cls, name); }

    // What NAME means to code of CLS on OBJECT: the nearest registration, and in one class the object's
    // first.
    static Held find(Class& cls, const Name& name, const Object* object) {
        return firstInAncestry(cls, [&](Class& ancestor) -> Held {
            const Entry* entry = entryIn(ancestor, name);
            if (!entry) return nullptr;
            auto found = entry->members.find(object);
            if (found == entry->members.end()) found = entry->members.find(nullptr);
            return found == entry->members.end() ? nullptr : found->second;
        });
    }

    static void add(Class& cls, const Ref<Name>& name, Object* object, Held member) {
        if (object) object->ensureExtras().attachments.template ensure<Ties>(*object).add(cls);
        Entry& entry = cls.attachments.ensure<Registry>().entries_[name.get()];
        entry.name = name;
        entry.members[object].swap(member);
    }

    // Takes a registration out, and with the last one the name. Null if there was none.
    static Held take(Class& cls, const Name& name, const Object* object) {
        Entry* entry = entryIn(cls, name);
        Held taken = entry ? entry->take(object) : nullptr;
        if (taken && entry->members.empty()) forget(cls, name);
        return taken;
    }

    static void forget(Class& cls, const Name& name) {
        Entry* entry = entryIn(cls, name);
        if (!entry) return;
        Entry doomed = std::move(*entry);
        cls.attachments.find<Registry>()->entries_.erase(&name);
    }

private:
    struct Entry {
        Held take(const Object* object) {
            auto found = members.find(object);
            if (found == members.end()) return nullptr;
            Held taken = found->second;
            members.erase(found);
            return taken;
        }

        Ref<Name> name;
        tsl::robin_map<const Object*, Held, AddressHash<Object>> members;
    };

    // The names stay when an object goes, so that objects which come and go do not unsettle compiled code.
    class Ties final : public Attachment {
    public:
        explicit Ties(const Object& object) : object_(&object) {}
        ~Ties() override {
            std::vector<Held> doomed;
            for (const Ref<Class>& cls : classes_) {
                auto* registry = cls->attachments.find<Registry>();
                if (!registry) continue;
                for (auto at = registry->entries_.begin(); at != registry->entries_.end(); ++at)
                    doomed.push_back(at.value().take(object_));
            }
        }

        void add(Class& cls) {
            if (std::find(classes_.begin(), classes_.end(), Ref<Class>(cls)) == classes_.end())
                classes_.emplace_back(cls);
        }

    private:
        const Object* object_;
        Classes classes_;
    };

    static Entry* entryIn(Class& cls, const Name& name) {
        auto* registry = cls.attachments.find<Registry>();
        if (!registry) return nullptr;
        auto found = registry->entries_.find(&name);
        return found == registry->entries_.end() ? nullptr : &found.value();
    }

    NameMap<Entry> entries_;
};

} // namespace cloak::capi
