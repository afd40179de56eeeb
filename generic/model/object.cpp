#include "model/object.h"

#include "model/class.h"

namespace cloak {
namespace {

// Each slot that is to be an array holds the list of its pairs until now.
void unfoldArrays(Object& object) {
    std::uint32_t index = 0;
    for (const Layout::Entry& entry : object.layout().entries()) {
        if (entry.startsAsArray)
            tcl::setContents(object.interp(), object.slot(index).variable(),
                             tcl::Contents::declared(entry.initial, true));
        ++index;
    }
}

} // namespace

Object::Extras::Extras() = default;
Object::Extras::~Extras() = default;

Object::Object(Ref<Layout> layout, Home home)
    : isDestructed(false), hasEnded(false), hasMy(false), followsRenames(false), wasAutoNamed(false),
      isClass_(false), isCustomised_(false), isBare_(home == Home::Class), hadNamespace_(false),
      namespaceIsDoomed_(false), namespaceIsPinned_(false), keepsSlots_(false), commandIsGoing_(false),
      goesWithCommand_(false), layout_(std::move(layout)) {
    name_.startBare(nullptr);
    std::uint32_t index = 0;
    for (const Layout::Entry& entry : layout_->entries()) {
        if (isBare_) {
            slot(index++).startBare(entry.initial);
        } else {
            slot(index++).startNamed();
        }
    }
}

Object::~Object() { name_.clear(nullptr, nullptr); }

Ref<Object> Object::allocate(Class& cls, Home home) {
    Layout& layout = cls.layout();
    // A slot takes its initial value while it is bare.
    if (layout.hasInitialValues()) home = Home::Class;
    void* memory = ::operator new(sizeof(Object) + layout.entries().size() * sizeof(tcl::Slot));
    Ref<Object> object = new (memory) Object(layout, home);
    object->setClass(&cls);
    ++cls.engine.counts.objects;
    if (layout.hasArrays()) unfoldArrays(*object);
    return object;
}

Ref<Class> Object::allocateVoidClass(Engine& engine) {
    Ref<Object> object = new (::operator new(sizeof(Object))) Object(make<Layout>(), Home::Class);
    object->ensureExtras().cls = std::make_unique<Class>(engine, *object);
    object->cls_ = *object->extras_->cls;
    object->stage = Stage::Destroyed;
    return object->cls_;
}

void Object::free() {
    Engine* owner = cls_ ? &engine() : nullptr;
    if (owner && extras_ && extras_->cls) --owner->counts.classes;
    unlink();
    bool keepsSlots = keepsSlots_;
    this->~Object();
    std::unique_ptr<std::byte, Engine::FreeBlock> block(reinterpret_cast<std::byte*>(this));
    if (owner && keepsSlots) owner->retired.push_back(std::move(block));
    if (owner) owner->objectFreed();
}

Engine& Object::engine() const { return cls_->engine; }

Tcl_Obj* Object::name() {
    Tcl_Var cached = name_.variable();
    if (command_) {
        std::optional<unsigned> epoch = tcl::nameEpochOf(command_);
        if (epoch == nameEpoch_ && !tcl::isUnset(cached)) return tcl::plainValue(cached);
        Tcl_Command nameSource = extras_ ? extras_->nameSource : nullptr;
        Value fresh = tcl::fullNameOf(nameSource ? nameSource : command_);
        // Callers borrow the name, so one that is asked for afresh each time must stay the same value.
        if (!nameSource || tcl::isUnset(cached) || textOf(tcl::plainValue(cached)) != fresh.text())
            tcl::writePlainly(cached, fresh);
        nameEpoch_ = epoch && !nameSource ? *epoch : epoch.value_or(nameEpoch_) - 1;
    } else if (tcl::isUnset(cached)) {
        tcl::writePlainly(cached, Tcl_NewObj());
    }
    return tcl::plainValue(cached);
}

void Object::answerTo(Tcl_Command command) {
    ensureExtras().nameSource = command;
    forgetName();
}

void Object::forgetName() {
    name_.clear(nullptr, nullptr);
    if (frames > 0) name();
}

void Object::giveSlotName(std::uint32_t index, Tcl_Namespace* ns, Tcl_Obj* name) {
    if (slot(index).isBare() && !slot(index).name(ns, name)) keepsSlots_ = true;
}

Class& Object::becomeClass() {
    if (!ensureExtras().cls) {
        extras_->cls = std::make_unique<Class>(engine(), *this);
        ++engine().counts.classes;
    }
    isClass_ = isCustomised_ = true;
    forgetCache();
    return *extras_->cls;
}

void Object::setClass(Class* cls) {
    unlink();
    if (cls && !isDestroyed()) cls->instances.append(*this);
    Ref<Class> old = std::exchange(cls_, cls);
    if (!extras_) return;
    if (extras_->own) extras_->own->touchVariables();
    forgetCache();
}

Object::Extras& Object::ensureExtras() {
    if (!extras_) extras_ = std::make_unique<Extras>();
    return *extras_;
}

Scope& Object::ensureOwnScope() {
    if (!ensureExtras().own) {
        extras_->own = std::make_unique<Scope>(*this, Scope::Level::Own);
        isCustomised_ = true;
        forgetCache();
    }
    return *extras_->own;
}

void Object::setMapper(Ref<Mapper> mapper) {
    isCustomised_ = mapper || ownScope() || isClass_;
    std::swap(ensureExtras().mapper, mapper);
}

void Object::forgetCache() {
    if (extras_ && extras_->cache) extras_->cache->detach();
}

Object* objectOf(Engine& engine, Tcl_Command command) { return tcl::ownerOf(command, engine.hooks.command); }

Object* objectOf(Engine& engine, Tcl_Namespace* ns) { return tcl::ownerOf(ns, engine.hooks.ns); }

Object* findObject(Engine& engine, Tcl_Obj* word) {
    Tcl_Command command = Tcl_GetCommandFromObj(engine.interp, word);
    Object* object = command ? objectOf(engine, command) : nullptr;
    return object && !object->isDestroyed() ? object : nullptr;
}

} // namespace cloak
