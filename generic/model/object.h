// An object: a small fixed part, its variables' slots directly after it, and all that is rare behind one
// pointer. "Destroyed" is not "freed". Any script can destroy any object, so code that goes on using one
// across a script holds a Ref, and then asks what state it is in. Freeing runs no script.
#pragma once

#include "model/engine.h"
#include "model/layout.h"
#include "model/scope.h"
#include "tcl/slot.h"

namespace cloak {

class Mapper;

// Where a method's body runs: in the receiver's namespace, or in its class's.
enum class Home : std::uint8_t { Object, Class };

class Object : public Link {
public:
    enum class Stage : std::uint8_t {
        Alive,
        // Being taken down. Its destructors, and those of its instances, can still use it.
        Dying,
        Destroyed,
    };

    struct Extras {
        Extras();
        ~Extras();

        std::unique_ptr<Scope> own;
        // Kept once made, even if the object stops being a class, since running methods point into it.
        std::unique_ptr<Class> cls;
        std::unique_ptr<Cache> cache;
        Ref<Mapper> mapper;
        // Commands that are deleted with the object. Each takes itself out when it goes.
        std::vector<Tcl_Command> commands;
        Tcl_Command my = nullptr;
        // Whose name the object gives as its own; see answerTo.
        Tcl_Command nameSource = nullptr;
        // While a script is deleting the object's namespace; see tcl::pinParent.
        Tcl_Namespace* pinnedParent = nullptr;
        Attachments attachments;
    };

    // An object with no command and no namespace yet; see createObject in lifetime.h.
    static Ref<Object> allocate(Class& cls, Home home);
    static Ref<Class> allocateVoidClass(Engine& engine);

    void retain() { ++references_; }
    void release() {
        if (--references_ == 0) free();
    }

    Class& cls() const { return *cls_; }
    Engine& engine() const;
    Tcl_Interp* interp() const { return engine().interp; }
    std::uint64_t id() const { return id_; }

    bool isAlive() const { return stage == Stage::Alive; }
    bool isDestroyed() const { return stage == Stage::Destroyed; }
    // Destroyed, and its variables have gone too.
    bool isBuried() const { return frames >= buried; }

    // Null once the command has been deleted.
    Tcl_Command command() const { return command_; }
    // The command's full name, or the empty string once that has gone. Borrowed until the next script runs.
    Tcl_Obj* name();
    // From now on name() is that of COMMAND, which the caller keeps in memory until it has cleared the field.
    void answerTo(Tcl_Command command);
    // Holds what name() last returned; see currentName in lifetime.h.
    tcl::Slot& nameSlot() { return name_; }

    // Null if it has not been made yet, or has gone; see ensureNamespace in lifetime.h.
    Tcl_Namespace* ns() const { return ns_; }

    // Whether its slots started without names.
    bool isBare() const { return isBare_; }

    // Null unless the object is a class.
    Class* asClass() const { return isClass_ ? extras_->cls.get() : nullptr; }
    Class& becomeClass();
    void stopBeingClass() { isClass_ = false; }
    // Only moves the object; changeClass in lifetime.h does the rest.
    void setClass(Class* cls);

    Extras* extras() const { return extras_.get(); }
    Extras& ensureExtras();
    template <class T>
    T* attachment() const {
        return extras_ ? extras_->attachments.find<T>() : nullptr;
    }
    Scope* ownScope() const { return extras_ ? extras_->own.get() : nullptr; }
    Scope& ensureOwnScope();
    Mapper* mapper() const { return extras_ ? extras_->mapper.get() : nullptr; }
    void setMapper(Ref<Mapper> mapper);

    // Whether its class alone does not settle how calls on it go.
    bool isCustomised() const { return isCustomised_; }
    void forgetCache();

    const Layout& layout() const { return *layout_; }
    tcl::Slot& slot(std::uint32_t index) { return reinterpret_cast<tcl::Slot*>(this + 1)[index]; }

    // Makes slot INDEX, if it is bare, the variable NAME of NS.
    void giveSlotName(std::uint32_t index, Tcl_Namespace* ns, Tcl_Obj* name);

    // Bodies that are running on this object. Its variables last until the last one ends.
    std::uint32_t frames = 0;
    // What "frames" is set to after that, so that it never falls to zero again.
    static constexpr std::uint32_t buried = 1U << 31U;
    Stage stage = Stage::Alive;
    // Whether its destructors have been started.
    bool isDestructed : 1;
    // Whether its attachments have been told of its end.
    bool hasEnded : 1;
    // Whether "my" and "myclass" have been made as real commands.
    bool hasMy : 1;
    bool followsRenames : 1;
    // Whether the name that it was born with was made up for it.
    bool wasAutoNamed : 1;

private:
    friend class Lifetime;

    Object(Ref<Layout> layout, Home home);
    ~Object();
    void free();
    void forgetName();

    bool isClass_ : 1;
    bool isCustomised_ : 1;
    bool isBare_ : 1;
    bool hadNamespace_ : 1;
    bool namespaceIsDoomed_ : 1;
    bool namespaceIsPinned_ : 1;
    bool keepsSlots_ : 1;
    bool commandIsGoing_ : 1;
    bool goesWithCommand_ : 1;
    std::uint32_t references_ = 0;
    unsigned nameEpoch_ = 0;
    Ref<Class> cls_;
    Ref<Layout> layout_;
    Tcl_Command command_ = nullptr;
    Tcl_Namespace* ns_ = nullptr;
    tcl::Slot name_;
    std::uint64_t id_ = 0;
    std::unique_ptr<Extras> extras_;
};

static_assert(sizeof(Object) <= 32 + 8 * sizeof(void*),
              "every object pays for this: put rare parts in Extras");

// Chooses the method that a call on an object means, before it is looked up.
class Mapper : public Counted<Mapper> {
public:
    virtual ~Mapper() = default;

    // TCL_OK uses NAME, which may have been replaced, and starts at START if that has been set. TCL_BREAK
    // declines. May run scripts.
    virtual Status map(Object& object, Value& name, Ref<Class>& start) = 0;
};

// The object whose command WORD names, or null. Sets no message.
Object* findObject(Engine& engine, Tcl_Obj* word);
Object* objectOf(Engine& engine, Tcl_Command command);
Object* objectOf(Engine& engine, Tcl_Namespace* ns);

} // namespace cloak
