// cloak::save. Objects are numbered as they are met, breadth first, so the text depends on their state alone.
#include "features/save/save.h"

#include "features/own/own.h"
#include "features/save/mentions.h"
#include "features/subjects.h"
#include "oo/native/handoff.h"
#include "variables/members.h"

#include <algorithm>
#include <limits>
#include <set>

namespace cloak::save {
namespace {

using Kind = Mention::Kind;

const char* whyUnsavable(Object& object) {
    if (object.asClass()) return "is a class";
    if (const char* why = object.extras() ? object.extras()->attachments.whyUnsavable() : nullptr) return why;
    const Scope* own = object.ownScope();
    if (std::vector<Method*> methods = own ? own->methods() : std::vector<Method*>(); !methods.empty()) {
        auto isImplemented = [](const Method* method) { return method->isImplemented(); };
        return std::any_of(methods.begin(), methods.end(), isImplemented)
                   ? "has methods of its own"
                   : "has exported or unexported a method for itself";
    }
    if (object.mapper() || (own && !own->filters().empty())) return "has a mapper or filters of its own";
    auto isKept = [](const Ref<Variable>& variable) {
        return variable->visibility != Visibility::Unexported;
    };
    if (own && std::any_of(own->variables().begin(), own->variables().end(), isKept))
        return "has private variables of its own";
    return nullptr;
}

constexpr const char* notOurs = "is not an object of cloak's";

// Objects, which may be native ones, by all that a mention could call them.
class ObjectSet {
public:
    void add(const Mention& mention) {
        if (mention.subject) ours_.insert(mention.subject);
        if (mention.kind == Kind::Foreign) addForeign(mention.names.front());
    }
    void addForeign(std::string_view name) { foreign_.emplace(name); }

    bool has(const Object* object) const { return ours_.count(object) > 0; }
    bool hasForeign(std::string_view name) const { return foreign_.count(name) > 0; }

private:
    std::set<const Object*> ours_;
    std::set<std::string, std::less<>> foreign_;
};

// An object that goes with another though no variable need name it: that one owns it, or has its command in
// its namespace.
struct Part {
    std::size_t whole;
    // Null if it is not one of ours.
    Ref<Object> object;
    Value name;
    // Its name in that namespace. Null for an owned one.
    Value tail;
};

class Saver {
public:
    explicit Saver(Engine& engine) : engine_(engine), identities_(engine) {}

    Status leaveOut(Tcl_Obj* list) {
        std::optional<List> names = parseList(engine_.interp, list);
        if (!names) return TCL_ERROR;
        for (Tcl_Obj* name : names->items()) {
            if (leaveOutOne(name) != TCL_OK) return TCL_ERROR;
        }
        return TCL_OK;
    }

    Status save(Args names) {
        text_ = "roots";
        for (Tcl_Obj* name : names) {
            Object* object = features::requireObject(engine_, name);
            if (object && outside_.has(object))
                return refuse(object->name(), "is also listed after -outside");
            std::size_t number = object ? numberOf(*object) : 0;
            if (number == 0) return TCL_ERROR;
            writeWord(text_, std::to_string(number));
        }
        while (ends_.size() < objects_.size()) {
            if (writeObject(ends_.size()) != TCL_OK) return TCL_ERROR;
            ends_.push_back(text_.size());
            if (ends_.size() == objects_.size() && admitParts() != TCL_OK) return TCL_ERROR;
        }
        std::string whole = assemble();
        if (whole.size() < static_cast<std::size_t>(std::numeric_limits<Size>::max()))
            return succeed(engine_.interp, Value(whole));
        return fail(engine_.interp, {"CLOAK", "SAVE", "SIZE"},
                    {"can't save: the text would be too long for this Tcl"});
    }

private:
    Status leaveOutOne(Tcl_Obj* name) {
        Tcl_Interp* interp = engine_.interp;
        Tcl_Command command = Tcl_GetCommandFromObj(interp, name);
        if (!command || objectOf(engine_, command)) {
            Object* object = features::requireObject(engine_, name);
            outside_.add({Kind::Object, object});
            kept_.emplace_back(object);
            return object ? TCL_OK : TCL_ERROR;
        }
        outside_.addForeign(tcl::fullNameOf(tcl::originalOf(command)).text());
        if (!oo::isNativeObject(oo::Language::of(engine_), command)) return TCL_OK;
        if (tcl::evalNow(interp, {Value("::oo::InfoObject::namespace"), name}) != TCL_OK) return TCL_ERROR;
        outside_.addForeign(textOf(Tcl_GetObjResult(interp)));
        return TCL_OK;
    }

    // The way to the object is how holder_ has led to it.
    Status refuse(Text name, const char* why) const {
        std::string way;
        if (holder_ && through_.empty()) way = join({" (it is owned by ", holder_->name(), ")"}).text();
        if (holder_ && !through_.empty())
            way = join({" (it is in the ", through_, " of ", holder_->name(), ")"}).text();
        // Where the program has named the object itself, and by its full name, it knows which is meant.
        if (!through_.empty() && (hasGeneratedPart(name) || search_ == Search::Thorough)) {
            way += "; to leave it out, use \"transient\" or list it after -outside";
            if (why == notOurs)
                way += "; to save it, require cloak::oo or cloak::itcl before its class is defined";
        }
        return fail(engine_.interp, {"CLOAK", "SAVE", "OBJECT", name},
                    {"can't save ", name, ": it ", why, way});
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

    Status writeClass(std::string& out, Object& cls) const {
        if (hasGeneratedPart(textOf(cls.name())))
            return refuse(cls.name(), "is a class with a generated name");
        writeWord(out, textOf(cls.name()));
        return TCL_OK;
    }

    // The words of a "name" line that follow its number.
    Status describe(std::string& out, const Mention& mention) {
        constexpr const char* kinds[] = {"", "namespace", "callback", "variable", "id", "gone"};
        writeWord(out, kinds[static_cast<int>(mention.kind)]);
        if (mention.kind == Kind::Gone) return TCL_OK;
        if (mention.subject->asClass()) {
            if (writeClass(out, *mention.subject) != TCL_OK) return TCL_ERROR;
        } else {
            std::size_t number = numberOf(*mention.subject);
            if (number == 0) return TCL_ERROR;
            writeWord(out, std::to_string(number));
        }
        if (!mention.scope || !mention.scope->owner().asClass()) return TCL_OK;
        if (mention.kind == Kind::Callback)
            writeWord(out, scopeLevels[static_cast<int>(mention.scope->level())]);
        if (mention.kind == Kind::Variable) writeWord(out, mention.isPrivate ? "kept" : "shared");
        if (writeClass(out, mention.scope->owner()) != TCL_OK) return TCL_ERROR;
        for (const std::string& name : mention.names) writeWord(out, name);
        return TCL_OK;
    }

    // Nullopt, with a message, if MENTION cannot be saved.
    std::optional<Slot> slotFor(const Mention& mention) {
        if (mention.kind == Kind::Foreign) {
            refuse(mention.names.front(), notOurs);
            return std::nullopt;
        }
        if (mention.kind == Kind::Object) {
            std::size_t number = numberOf(*mention.subject);
            if (number == 0) return std::nullopt;
            // A copy has a plain name, unless it gets that of a part.
            std::string_view name = textOf(mention.subject->name());
            bool isOdd = hasGeneratedPart(name) && quoted(name, Quoting::AsTcl) != name;
            return Slot{Slot::Of::Object, number, isOdd ? mention.quoting : 0};
        }
        std::string description;
        if (describe(description, mention) != TCL_OK) return std::nullopt;
        std::string key = mention.kind == Kind::Gone ? mention.names.front() : description;
        auto [place, isNew] = nameNumbers_.try_emplace(std::move(key), nameNumbers_.size() + 1);
        if (isNew) names_.append("\nname ").append(std::to_string(place->second)).append(description);
        return Slot{Slot::Of::Name, place->second, mention.quoting};
    }

    Status writeTemplate(Template<Mention>& found) {
        SavedWord word;
        word.texts.front() = std::move(found.texts.front());
        for (std::size_t i = 0; i < found.holes.size(); ++i) {
            // No token has this number.
            if (found.holes[i].kind == Kind::Token) {
                word.texts.back() += "0" + found.texts[i + 1];
                continue;
            }
            std::optional<Slot> slot = slotFor(found.holes[i]);
            if (!slot) return TCL_ERROR;
            word.add(*slot);
            word.texts.back() = std::move(found.texts[i + 1]);
        }
        version_ = std::max(version_, versionOf(word));
        writeWord(text_, word);
        return TCL_OK;
    }

    // The keys in order. Objects in them go by their numbers, and those that have none yet by their age.
    std::vector<std::size_t> keyOrder(const std::vector<Template<Mention>>& words) const {
        auto rank = [&](const Mention& mention) {
            auto found = numbers_.find(mention.subject);
            bool isNew = found == numbers_.end();
            std::uint64_t age = mention.subject ? mention.subject->id() : 0;
            return std::tuple(mention.kind, isNew, isNew ? age : found->second, mention.names);
        };
        std::vector<std::size_t> order;
        for (std::size_t index = 0; index < words.size(); index += 2) order.push_back(index);
        std::sort(order.begin(), order.end(), [&](std::size_t one, std::size_t two) {
            const auto &first = words[one], &second = words[two];
            if (first.texts != second.texts) return first.texts < second.texts;
            return std::lexicographical_compare(
                first.holes.begin(), first.holes.end(), second.holes.begin(), second.holes.end(),
                [&](const Mention& a, const Mention& b) { return rank(a) < rank(b); });
        });
        return order;
    }

    // One variable of an object, declared or not.
    struct Held {
        Class* declarer;
        Value name;
        bool isPrivate;
        bool isTransient;
        Search search;
        tcl::Contents contents;
    };

    std::vector<Held> variablesOf(Object& object) {
        const Plan& plan = plans_.of(object);
        std::vector<Held> all;
        all.reserve(plan.entries.size());
        for (const Plan::Entry& entry : plan.entries) {
            const Variable& variable = *entry.variable;
            tcl::Contents contents = peek(object, variable);
            if (entry.isImplied && contents.kind == tcl::Contents::Kind::Unset) continue;
            all.push_back({entry.declarer.get(), variable.name->value(),
                           variable.visibility == Visibility::Private, entry.isTransient, entry.search,
                           std::move(contents)});
        }
        for (const Value& name : features::undeclaredVariables(object, plan.order)) {
            if (plan.entryFor(name.text())) continue;
            all.push_back({nullptr, name, false, plan.isTransient(name.text()), plan.searchOf(name.text()),
                           tcl::Contents::of(tcl::variableIn(object.ns(), name))});
        }
        return all;
    }

    Status writeVariable(const Held& variable) {
        constexpr const char* kinds[] = {"unset", "value", "array"};
        through_.assign("variable \"").append(variable.name.text()).append("\"");
        search_ = variable.search;
        text_.append("\n  ").append(variable.isPrivate ? "kept" : "shared");
        if (!variable.declarer) writeWord(text_, "");
        if (variable.declarer && writeClass(text_, variable.declarer->object) != TCL_OK) return TCL_ERROR;
        writeWord(text_, variable.name.text());
        writeWord(text_, kinds[static_cast<int>(variable.contents.kind)]);
        std::vector<Template<Mention>> words;
        for (const Value& value : variable.contents.values) {
            bool isKey = variable.contents.kind == tcl::Contents::Kind::Array && words.size() % 2 == 0;
            auto found = mentionsIn(value, {*holder_, variable.declarer, variable.search, isKey}, identities_,
                                    isOutside_);
            if (!found) {
                return fail(engine_.interp, {"CLOAK", "SAVE", "DEPTH"},
                            {"can't save the ", through_, " of ", holder_->name(),
                             ": its lists are nested more than ", std::to_string(deepestValue), " deep"});
            }
            words.push_back(std::move(*found));
        }
        if (variable.contents.kind == tcl::Contents::Kind::Scalar) return writeTemplate(words.front());
        return writeArray(words, variable.contents);
    }

    Status writeArray(std::vector<Template<Mention>>& words, const tcl::Contents& contents) {
        std::string previous;
        for (std::size_t key : keyOrder(words)) {
            std::size_t start = text_.size();
            if (writeTemplate(words[key]) != TCL_OK) return TCL_ERROR;
            if (std::string_view(text_).substr(start) == previous) {
                return fail(engine_.interp, {"CLOAK", "SAVE", "KEY", contents.values[key]},
                            {"can't save the ", through_, " of ", holder_->name(), ": the key \"",
                             contents.values[key],
                             "\" and another spell one object's name in two ways, and would become one"});
            }
            previous.assign(text_, start);
            if (writeTemplate(words[key + 1]) != TCL_OK) return TCL_ERROR;
        }
        return TCL_OK;
    }

    Status writeObject(std::size_t index) {
        Object& object = *(holder_ = objects_[index]);
        if (object.isDestroyed())
            return fail(engine_.interp, {"CLOAK", "DELETED"}, {"an object was deleted while being saved"});
        text_.append("\nobject ").append(std::to_string(index + 1));
        Classes classes = object.ownScope() ? targetsOf(object.ownScope()->mixins()) : Classes();
        classes.emplace(classes.begin(), object.cls());
        through_ = "classes";
        for (const Ref<Class>& cls : classes) {
            if (writeClass(text_, cls->object) != TCL_OK) return TCL_ERROR;
        }
        for (const Held& variable : variablesOf(object)) {
            if (!variable.isTransient && writeVariable(variable) != TCL_OK) return TCL_ERROR;
        }
        noteParts(index);
        return TCL_OK;
    }

    void noteParts(std::size_t index) {
        Object& object = *objects_[index];
        std::size_t first = parts_.size();
        for (Tcl_Command command : object.ns() ? tcl::commandsIn(object.ns()) : std::vector<Tcl_Command>()) {
            Object* part = objectOf(engine_, command);
            bool isObject =
                part ? !part->isDestroyed() : oo::isNativeObject(oo::Language::of(engine_), command);
            if (!isObject || tcl::originalOf(command) != command) continue;
            Value tail(Tcl_GetCommandName(engine_.interp, command));
            if (!plans_.of(object).isTransient(tail.text()))
                parts_.push_back({index, part, tcl::fullNameOf(command), tail});
        }
        std::sort(parts_.begin() + static_cast<std::ptrdiff_t>(first), parts_.end(),
                  [](const Part& one, const Part& two) { return one.tail.text() < two.tail.text(); });
        for (const Value& name : own::objectsOwnedBy(object))
            parts_.push_back({index, findObject(engine_, name), name, {}});
    }

    void noteTransientMentions(Object& object) {
        IsKept note = [&](const Mention& mention) {
            transientlyNamed_.add(mention);
            return true;
        };
        for (const Held& variable : object.isDestroyed() ? std::vector<Held>() : variablesOf(object)) {
            if (!variable.isTransient) continue;
            for (const Value& value : variable.contents.values)
                mentionsIn(value, {object, variable.declarer, Search::Thorough}, identities_, note);
        }
    }

    // Numbers the parts that no saved variable has led to, but for those that transient variables name.
    Status admitParts() {
        if (partsAdmitted_ == parts_.size()) return TCL_OK;
        for (; objectsSearched_ < objects_.size(); ++objectsSearched_)
            noteTransientMentions(*objects_[objectsSearched_]);
        for (; partsAdmitted_ < parts_.size(); ++partsAdmitted_) {
            const Part& part = parts_[partsAdmitted_];
            auto isIn = [&](const ObjectSet& set) {
                return set.has(part.object.get()) || set.hasForeign(part.name.text());
            };
            if (isIn(outside_) || isIn(transientlyNamed_)) continue;
            holder_ = objects_[part.whole];
            through_ = part.tail ? "namespace" : "";
            if (!part.object) return refuse(part.name, notOurs);
            if (numberOf(*part.object) == 0) return TCL_ERROR;
        }
        return TCL_OK;
    }

    // Only now is it known which parts have been saved, so their lines go in last.
    std::string assemble() {
        std::string body;
        auto part = parts_.begin();
        for (std::size_t index = 0, done = 0; index < objects_.size(); done = ends_[index++]) {
            body.append(text_, done, ends_[index] - done);
            std::string owned;
            for (; part != parts_.end() && part->whole == index; ++part) {
                auto number = numbers_.find(part->object.get());
                if (number == numbers_.end()) continue;
                if (part->tail) {
                    version_ = latestVersion;
                    writeWord(body.append("\n  holds"), part->tail.text());
                }
                writeWord(part->tail ? body : owned, std::to_string(number->second));
            }
            if (!owned.empty()) body.append("\n  owns").append(owned);
        }
        body.insert(0, std::string(formatName) + " " + std::to_string(version_) + "\n");
        return body.append(names_).append("\nend\n");
    }

    Engine& engine_;
    Identities identities_;
    Plans plans_;
    ObjectSet outside_;
    std::vector<Ref<Object>> kept_;
    const IsKept isOutside_ = [this](const Mention& mention) {
        return mention.kind == Kind::Foreign ? outside_.hasForeign(mention.names.front())
                                             : outside_.has(mention.subject);
    };

    std::vector<Ref<Object>> objects_;
    std::unordered_map<const Object*, std::size_t> numbers_;
    // The lines of the objects, and where each object's lines end.
    std::string text_;
    std::vector<std::size_t> ends_;
    // The "name" lines.
    std::string names_;
    std::unordered_map<std::string, std::size_t> nameNumbers_;
    unsigned version_ = 1;

    std::vector<Part> parts_;
    std::size_t partsAdmitted_ = 0;
    ObjectSet transientlyNamed_;
    std::size_t objectsSearched_ = 0;

    // The object that is being written, and the part of it: empty for what it owns.
    Ref<Object> holder_;
    std::string through_;
    Search search_ = Search::Usual;
};

constexpr const char* saveUsage = "?-outside objects? object ?object ...?";

Status saveCommand(oo::Language& language, Tcl_Interp* interp, Args args) {
    Saver saver(language.engine);
    Args words = args.from(1);
    // An object may be called that.
    while (!words.empty() && textOf(words[0]) == "-outside" && !findObject(language.engine, words[0])) {
        if (words.size() < 3) return failUsage(interp, args, 1, saveUsage);
        if (saver.leaveOut(words[1]) != TCL_OK) return TCL_ERROR;
        words = words.from(2);
    }
    return saver.save(words);
}

constexpr oo::CommandSpec saveSpec{"save", {1, oo::any, saveUsage}, saveCommand};

} // namespace

void installSave(oo::Language& language) { language.create(saveSpec); }

} // namespace cloak::save
