// All that cloak knows about one interpreter. It is freed when the interpreter has gone and the last object
// has been freed, whichever comes later.
#pragma once

#include "model/attachments.h"
#include "model/intrusive_list.h"
#include "model/name.h"
#include "tcl/command.h"
#include "tcl/frame.h"
#include "tcl/namespace.h"

#include <vector>

namespace cloak {

class Class;
class Object;
class Scope;
struct Call;
struct Supplier;

// What dispatch has worked out for a class, or for an object with members of its own. The model only drops
// it.
class Cache : public Link {
public:
    explicit Cache(std::unique_ptr<Cache>& holder) : holder_(holder) {}
    virtual ~Cache() = default;

    std::unique_ptr<Cache> detach() {
        unlink();
        return std::move(holder_);
    }

private:
    std::unique_ptr<Cache>& holder_;
};

// A running method that has no frame of its own, and lends its access to the frame that it was called from.
struct FramelessCall : Link {
    const Call* call;
    tcl::Fiber* fiber;
    tcl::Frame frame;
};

// Told of each new object, before its constructors. It must run no script.
class BirthWatch : public Link {
public:
    virtual void born(Object& object) = 0;

protected:
    ~BirthWatch() = default;
};

class Engine {
public:
    // How the layers above are reached from an object's command and namespace.
    struct Hooks {
        tcl::CommandProcs<Object> command;
        tcl::NamespaceHooks<Object> ns;
    };

    struct Counts {
        std::uint64_t objects = 0;
        std::uint64_t classes = 0;
        std::uint64_t methods = 0;
        std::uint64_t created = 0;
    };

    // Where names come from. Each is the absolute name of a namespace, and a front end may change them.
    struct Places {
        // The parent of objects' namespaces, and the home of objects that were given no name.
        Value objects;
        // The same, for objects that are born without a namespace.
        Value bareObjects;
        // On the path of every object's namespace.
        Value helpers;
        // Also on the path of a class's namespace, if not null.
        Value classHelpers;
    };

    static Engine& create(Tcl_Interp* interp, const Hooks& hooks);
    // Null if the package has not been loaded into INTERP.
    static Engine* of(Tcl_Interp* interp);

    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;

    // A number that no earlier call gave.
    std::uint64_t nextStamp() { return ++stamp_; }

    void objectFreed();

    Tcl_Interp* const interp;
    const Hooks hooks;
    NameTable names;
    Counts counts;
    Places places;
    std::uint64_t lastObjectId = 0;

    // All that are in memory, oldest first.
    IntrusiveList<Class> classes;

    // The superclass of a new class, and the class of classes.
    Ref<Class> rootClass;
    Ref<Class> rootMetaclass;
    // A class with no members, which a destroyed class becomes an instance of: that breaks every cycle.
    Ref<Class> voidClass;

    // Rises when a class changes on which something cached depends.
    std::uint64_t epoch = 0;
    IntrusiveList<Cache> objectCaches;
    std::size_t memberCommands = 0;
    // See variables/supplier.h.
    const Supplier* supplier = nullptr;

    // Whose access the code of FRAME has, if another object system pushed that. It runs no script.
    Scope* (*outsideCaller)(Engine&, tcl::Frame frame) = nullptr;

    // Newest first.
    IntrusiveList<FramelessCall> framelessCalls;

    IntrusiveList<BirthWatch> birthWatches;

    // Deletions that are nested on the C stack, and the ones that were put off to bound it.
    unsigned teardownDepth = 0;
    std::vector<Ref<Object>> putOff;
    // What is left of objects with a slot to which links may still lead: see Slot::name.
    struct FreeBlock {
        void operator()(std::byte* block) const { ::operator delete(block); }
    };
    std::vector<std::unique_ptr<std::byte, FreeBlock>> retired;

    // The state of the layers above, which goes when the interpreter does.
    Attachments attachments;
    // Dispatch's own state, apart because every call uses it.
    std::unique_ptr<Attachment> dispatcher;

private:
    Engine(Tcl_Interp* owner, const Hooks& given);
    ~Engine();
    void close();

    std::uint64_t stamp_ = 0;
    bool closed_ = false;
};

} // namespace cloak
