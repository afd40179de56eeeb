// cloak::save. Objects are numbered as they are met, breadth first, so the text depends on their state alone.
#include "features/save/save.h"
#include "features/own/own.h"
#include "features/save/plan.h"
#include "features/save/references.h"
#include "features/subjects.h"
#include "variables/members.h"

#include <algorithm>
#include <limits>
#include <unordered_map>

namespace cloak::save {
namespace {

const char* whyUnsavable(Object& object) {
    if (object.asClass()) return "is a class";
    if (const char* why = object.extras() ? object.extras()->attachments.whyUnsavable() : nullptr) return why;
    const Scope* own = object.ownScope();
    if (own && !own->methods().empty()) return "has methods of its own";
    if (object.mapper() || (own && !own->filters().empty())) return "has a mapper or filters of its own";
    auto isKept = [](const Ref<Variable>& variable) {
        return variable->visibility != Visibility::Unexported;
    };
    if (own && std::any_of(own->variables().begin(), own->variables().end(), isKept))
        return "has private variables of its own";
    return nullptr;
}

class Saver {
public:
    explicit Saver(Engine& engine) : engine_(engine) {}

    Status save(Args names) {
        text_.append(formatName).append(" ").append(std::to_string(formatVersion)).append("\nroots");
        for (Tcl_Obj* name : names) {
            Object* object = features::requireObject(engine_, name);
            if (!object || writeNumber(*object) != TCL_OK) return TCL_ERROR;
        }
        for (std::size_t index = 0; index < objects_.size(); ++index) {
            if (writeObject(index) != TCL_OK) return TCL_ERROR;
        }
        text_ += "\nend\n";
        if (text_.size() < static_cast<std::size_t>(std::numeric_limits<Size>::max()))
            return succeed(engine_.interp, Value(text_));
        return fail(engine_.interp, {"CLOAK", "SAVE", "SIZE"},
                    {"can't save: the text would be too long for this Tcl"});
    }

private:
    // How the object that is being written has led here.
    Value way() const {
        if (!holder_) return Value("");
        return through_.empty()
                   ? join({" (it is owned by ", holder_->name(), ")"})
                   : join({" (it is in the variable \"", through_, "\" of ", holder_->name(), ")"});
    }

    Status refuse(Tcl_Obj* name, const char* why) const {
        return fail(engine_.interp, {"CLOAK", "SAVE", "OBJECT", name},
                    {"can't save ", name, ": it ", why, way()});
    }

    // Zero, with a message, if OBJECT cannot be saved.
    std::size_t numberOf(Object& object) {
        if (auto found = numbers_.find(&object); found != numbers_.end()) return found->second;
        if (const char* why = whyUnsavable(object)) {
            refuse(object.name(), why);
            return 0;
        }
        objects_.emplace_back(object);
        return numbers_[&object] = objects_.size();
    }

    Status writeNumber(Object& object) {
        std::size_t number = numberOf(object);
        writeWord(text_, std::to_string(number));
        return number > 0 ? TCL_OK : TCL_ERROR;
    }

    Status writeTemplate(Template<Object*>& found) {
        SavedWord word{std::move(found.texts), {}};
        for (Object* object : found.objects) {
            if (word.objects.emplace_back(numberOf(*object)) == 0) return TCL_ERROR;
        }
        writeWord(text_, word);
        return TCL_OK;
    }

    // The keys in order. Objects in them go by their numbers, and those that have none yet by their age.
    std::vector<std::size_t> keyOrder(const std::vector<Template<Object*>>& words) const {
        auto rank = [&](const Object* object) {
            auto found = numbers_.find(object);
            return found == numbers_.end() ? std::pair<int, std::uint64_t>(1, object->id())
                                           : std::pair<int, std::uint64_t>(0, found->second);
        };
        std::vector<std::size_t> order;
        for (std::size_t index = 0; index < words.size(); index += 2) order.push_back(index);
        std::sort(order.begin(), order.end(), [&](std::size_t one, std::size_t two) {
            const auto &first = words[one], &second = words[two];
            if (first.texts != second.texts) return first.texts < second.texts;
            return std::lexicographical_compare(
                first.objects.begin(), first.objects.end(), second.objects.begin(), second.objects.end(),
                [&](const Object* a, const Object* b) { return rank(a) < rank(b); });
        });
        return order;
    }

    Status writeVariable(const char* level, std::string_view declarer, std::string_view name,
                         const tcl::Contents& contents) {
        constexpr const char* kinds[] = {"unset", "value", "array"};
        through_ = name;
        text_.append("\n  ").append(level);
        for (std::string_view word :
             {declarer, name, std::string_view(kinds[static_cast<int>(contents.kind)])})
            writeWord(text_, word);
        std::vector<Template<Object*>> words;
        for (const Value& value : contents.values) {
            std::optional<Template<Object*>> found = referencesIn(engine_, value);
            if (!found) {
                return fail(engine_.interp, {"CLOAK", "SAVE", "DEPTH"},
                            {"can't save the variable \"", name, "\" of ", holder_->name(),
                             ": its lists are nested more than ", std::to_string(deepestValue), " deep"});
            }
            words.push_back(std::move(*found));
        }
        if (contents.kind == tcl::Contents::Kind::Scalar) return writeTemplate(words.front());
        for (std::size_t key : keyOrder(words)) {
            if (writeTemplate(words[key]) != TCL_OK || writeTemplate(words[key + 1]) != TCL_OK)
                return TCL_ERROR;
        }
        return TCL_OK;
    }

    Status writeOwned(Object& object) {
        through_.clear();
        std::optional<std::vector<Value>> names = own::objectsOwnedBy(object);
        if (!names) return TCL_ERROR;
        if (!names->empty()) text_ += "\n  owns";
        for (Tcl_Obj* name : *names) {
            Object* part = findObject(engine_, name);
            if (!part) return refuse(name, "is not an object of cloak's");
            if (writeNumber(*part) != TCL_OK) return TCL_ERROR;
        }
        return TCL_OK;
    }

    Status writeObject(std::size_t index) {
        Object& object = *(holder_ = objects_[index]);
        if (object.isDestroyed())
            return fail(engine_.interp, {"CLOAK", "DELETED"}, {"an object was deleted while being saved"});
        text_.append("\nobject ").append(std::to_string(index + 1));
        writeWord(text_, textOf(object.cls().object.name()));
        for (const Ref<Class>& mixin : object.ownScope() ? targetsOf(object.ownScope()->mixins()) : Classes())
            writeWord(text_, textOf(mixin->object.name()));
        const Plan& plan = plans_.of(object);
        for (const auto& [declarer, variable] : plan.entries) {
            const char* level = variable->visibility == Visibility::Unexported ? "shared" : "kept";
            if (writeVariable(level, textOf(declarer->object.name()), variable->name->text(),
                              peek(object, *variable)) != TCL_OK)
                return TCL_ERROR;
        }
        for (const Value& name : features::undeclaredVariables(object, plan.order)) {
            if (plan.isTransient(name.text())) continue;
            if (writeVariable("shared", "", name.text(),
                              tcl::Contents::of(tcl::variableIn(object.ns(), name))) != TCL_OK)
                return TCL_ERROR;
        }
        return writeOwned(object);
    }

    Engine& engine_;
    std::string text_;
    std::vector<Ref<Object>> objects_;
    std::unordered_map<const Object*, std::size_t> numbers_;
    Plans plans_;
    Ref<Object> holder_;
    std::string through_;
};

Status saveCommand(oo::Language& language, Tcl_Interp*, Args args) {
    return Saver(language.engine).save(args.from(1));
}

constexpr oo::CommandSpec saveSpec{"save", {1, oo::any, "object ?object ...?"}, saveCommand};

} // namespace

void installSave(oo::Language& language) { language.create(saveSpec); }

} // namespace cloak::save
