#include "features/save/identities.h"

#include "dispatch/shape.h"
#include "itcl/language.h"
#include "itcl/storage.h"
#include "oo/callbacks.h"
#include "oo/native/handoff.h"

#include <algorithm>

namespace cloak::save {
namespace {

using Kind = Mention::Kind;
using Match = Identities::Match;
constexpr std::size_t none = std::string_view::npos;
constexpr std::string_view digits = "0123456789";

// No one would give an object a longer name, and each lookup copies the text.
constexpr std::size_t longestName = 1000;

bool isDigit(char c) { return c >= '0' && c <= '9'; }

std::size_t endOfDigits(std::string_view text, std::size_t from) {
    return std::min(text.find_first_not_of(digits, from), text.size());
}

// Whether TEXT goes on with the whole of NAME at AT.
bool continuesWith(std::string_view text, std::size_t at, std::string_view name) {
    std::size_t end = at + name.size();
    return text.substr(at, name.size()) == name && (end == text.size() || !isInName(text[end]));
}

// Where the first "::oo::Obj12" or "::cloak::Obj12" in TEXT starts and ends.
std::optional<std::pair<std::size_t, std::size_t>> findStem(std::string_view text) {
    constexpr std::string_view mark = "::Obj";
    for (std::size_t at = text.find(mark); at != none; at = text.find(mark, at + 1)) {
        std::size_t end = endOfDigits(text, at + mark.size());
        if (end == at + mark.size()) continue;
        for (std::string_view home : {"::oo", "::cloak"}) {
            if (endsWith(text.substr(0, at), home)) return std::pair(at - home.size(), end);
        }
    }
    return std::nullopt;
}

Object* liveObject(Engine& engine, Tcl_Command command) {
    Object* object = command ? objectOf(engine, command) : nullptr;
    return object && !object->isDestroyed() ? object : nullptr;
}

Tcl_Namespace* namespaceCalled(Engine& engine, std::string_view name) {
    return Tcl_FindNamespace(engine.interp, std::string(name).c_str(), nullptr, TCL_GLOBAL_ONLY);
}

Object* ownerOf(Engine& engine, Tcl_Namespace* ns) {
    Object* owner = ns ? objectOf(engine, ns) : nullptr;
    return owner && !owner->isDestroyed() ? owner : nullptr;
}

bool takesNamespaceNext(std::string_view before) {
    return endsWith(before, "namespace inscope ") || endsWith(before, "namespace eval ");
}

// Whether TEXT from START to END is joined to more by a dot or a slash, as in "scans/page1" or "page1.png".
bool isInFileName(std::string_view text, std::size_t start, std::size_t end) {
    auto isJoint = [](char c) { return c == '.' || c == '/'; };
    return (start > 0 && isJoint(text[start - 1])) ||
           (end + 1 < text.size() && isJoint(text[end]) && isInName(text[end + 1]));
}

Mention unfollowed(Kind kind, std::string_view name) {
    return {kind, nullptr, nullptr, false, {std::string(name)}};
}

// An object that was given no name has the same one as its namespace. So has its copy, but only once it has a
// namespace at all.
Mention ofCommand(Object& object, std::string_view before, std::string_view name) {
    bool isBoth = object.ns() && object.ns()->fullName == name;
    return {isBoth && (object.cls().home == Home::Class || takesNamespaceNext(before)) ? Kind::Namespace
                                                                                       : Kind::Object,
            &object};
}

// The variable of SUBJECT whose name TEXT goes on with at AT, as NAMEOF spells it. Of several, the longest.
template <class NameOf>
std::optional<Match> variableAt(std::string_view text, std::size_t at, Object& subject, NameOf nameOf) {
    std::optional<Match> longest;
    Class* cls = subject.asClass();
    for (const Scope* scope : cls ? Order{&cls->members} : Shape::of(subject).order()) {
        if (scope->level() != Scope::Level::Instances) continue;
        for (const Ref<Variable>& variable : scope->variables()) {
            if ((variable->kind == Variable::Kind::Common) != (cls != nullptr)) continue;
            Value name = nameOf(*scope, *variable);
            std::size_t end = at + name.text().size();
            if (!continuesWith(text, at, name.text()) || (longest && longest->end > end)) continue;
            bool isPrivate = variable->visibility == Visibility::Private;
            longest = {
                0, end, {Kind::Variable, &subject, scope, isPrivate, {std::string(variable->name->text())}}};
        }
    }
    return longest;
}

// The command COMMAND of SUBJECT's namespace, if a callback starts with it. REST is the text that follows.
std::optional<Mention> callbackThrough(Object& subject, std::string_view command, std::string_view rest) {
    Mention callback{Kind::Callback, &subject};
    Tcl_Command found = tcl::commandIn(subject.ns(), std::string(command).c_str());
    if (std::optional<oo::PrivateCallbacks> granted = found ? oo::privateCallbacksOf(found) : std::nullopt) {
        callback.scope = granted->maker;
        for (const Name* method : granted->methods) callback.names.emplace_back(method->text());
        std::sort(callback.names.begin(), callback.names.end());
        return callback;
    }
    if (command != "my") return std::nullopt;
    // The method is noted with its class, which may have made it private by the time that it is restored.
    std::string_view word =
        rest.substr(0, 1) == " " ? rest.substr(1, rest.find_first_of(" \n;]", 1) - 1) : "";
    Name* name = subject.engine().names.find(word);
    if (const Chain* chain = name ? Shape::of(subject).chain(*name) : nullptr) {
        callback.scope = &chain->target()->method->declarer();
        callback.names.emplace_back(word);
    }
    return callback;
}

// TEXT has the name of SUBJECT's namespace from START to END, and perhaps that of something in it.
Match inNamespace(std::string_view text, std::size_t start, std::size_t end, Object& subject) {
    if (text.substr(end, 2) != "::") return {start, end, {Kind::Namespace, &subject}};
    std::size_t tail = end + 2;
    auto storageOf = [](const Scope&, const Variable& variable) { return Value(variable.storage->value()); };
    if (std::optional<Match> variable = variableAt(text, tail, subject, storageOf))
        return {start, variable->end, std::move(variable->mention)};

    std::size_t tailEnd = tail;
    while (tailEnd < text.size() && isInName(text[tailEnd])) ++tailEnd;
    std::string_view name = text.substr(tail, tailEnd - tail);
    if (std::optional<Mention> callback = callbackThrough(subject, name, text.substr(tailEnd)))
        return {start, tailEnd, std::move(*callback)};
    Object* part = liveObject(subject.engine(), tcl::commandIn(subject.ns(), std::string(name).c_str()));
    if (part && !part->asClass()) return {start, tailEnd, {Kind::Object, part}};
    return {start, end, {Kind::Namespace, &subject}};
}

} // namespace

bool hasGeneratedPart(std::string_view name) { return findStem(name).has_value(); }

Identities::Identities(Engine& engine)
    : engine_(engine), hasItcl_(engine.attachments.find<itcl::Language>()) {}

bool Identities::mayBeIn(std::string_view text, const Holder& holder) const {
    if (holder.search != Search::Usual) return holder.search == Search::Thorough && !text.empty();
    if (isQualified(text) || text.find(" :") != none) return true;
    return hasItcl_ && text.find_first_of(digits) != none &&
           text.find_first_not_of("0123456789 .-+e") != none;
}

// As the holder's code would find it. An heir can store in its base's variable, so each class is tried.
Tcl_Command Identities::commandCalled(std::string_view name, const Holder& holder) const {
    if (name.empty() || name.size() > longestName) return nullptr;
    std::string text(name);
    Tcl_Namespace* global = Tcl_GetGlobalNamespace(engine_.interp);
    if (isAbsolute(name)) return tcl::findOrdinaryCommand(global, text.c_str());
    auto objectIn = [&](Tcl_Namespace* ns) {
        Tcl_Command command = ns ? tcl::findOrdinaryCommand(ns, text.c_str()) : nullptr;
        return liveObject(engine_, command) && tcl::namespaceOf(command) != global ? command : nullptr;
    };
    auto homeOf = [](const Class& cls) { return cls.home == Home::Class ? cls.object.ns() : nullptr; };
    Tcl_Command found = holder.declarer ? objectIn(homeOf(*holder.declarer)) : nullptr;
    if (!found) found = objectIn(holder.object.ns());
    for (const Scope* scope : Shape::of(holder.object).order()) {
        if (!found) found = objectIn(homeOf(scope->family()));
    }
    return found ? found : tcl::findOrdinaryCommand(global, text.c_str());
}

// Whether Itcl's "#auto" gave the object the name that it has.
bool Identities::isAutomatic(const Object& object) const {
    const itcl::ClassRecord* record = object.wasAutoNamed ? itcl::ClassRecord::of(object.cls()) : nullptr;
    if (!record || !object.command()) return false;
    std::string_view name = Tcl_GetCommandName(engine_.interp, object.command());
    std::size_t at = name.rfind(record->automatic->stem);
    return at != none &&
           endOfDigits(name, at + record->automatic->stem.size()) > at + record->automatic->stem.size();
}

// Whether NAME is one that "#auto" has given out, whatever has become of the object.
bool Identities::looksAutomatic(std::string_view name) {
    auto isInPath = [](char c) { return isInName(c) || c == ':'; };
    if (!hasItcl_ || name.empty() || !isDigit(name.back()) ||
        !std::all_of(name.begin(), name.end(), isInPath))
        return false;
    if (!automaticNamers_) {
        automaticNamers_.emplace();
        for (const Class& cls : engine_.classes) {
            const itcl::ClassRecord* record = itcl::ClassRecord::of(cls);
            if (record && record->automatic->count > 0) automaticNamers_->push_back(*record->automatic);
        }
    }
    std::string_view tail = name.substr(name.find_last_of(':') + 1);
    std::string_view stem = tail.substr(0, tail.find_last_not_of(digits) + 1);
    std::size_t number = numberIn(tail.substr(stem.size())).value_or(0);
    auto gaveIt = [&](const itcl::AutomaticNames& each) {
        return number < each.count && (each.hasPrefixes ? endsWith(stem, each.stem) : stem == each.stem);
    };
    return std::any_of(automaticNamers_->begin(), automaticNamers_->end(), gaveIt) &&
           !tcl::findGlobalVariable(engine_.interp, Value(name)) && !namespaceCalled(engine_, name);
}

Object* Identities::objectWithId(std::uint64_t id, const Holder& holder) {
    if (holder.object.id() == id) return &holder.object;
    if (byId_.empty()) {
        for (Class& cls : engine_.classes) {
            for (Object& instance : cls.instances) byId_.emplace(instance.id(), instance);
        }
    }
    auto found = byId_.find(id);
    return found == byId_.end() || found->second->isDestroyed() ? nullptr : found->second.get();
}

std::optional<Mention> Identities::ofWhole(std::string_view text, const Holder& holder) {
    if (std::optional<Mention> mention = ofWord({}, text, holder)) return mention;
    bool isGone = !findStem(text) && looksAutomatic(text) && !commandCalled(text, holder);
    return isGone ? std::optional(unfollowed(Kind::Gone, text)) : std::nullopt;
}

std::optional<Mention> Identities::ofWord(std::string_view before, std::string_view word,
                                          const Holder& holder) {
    bool isThorough = holder.search == Search::Thorough;
    bool mayBeAutomatic = hasItcl_ && word.find_first_of(digits) != none;
    if (!isThorough && !isAbsolute(word) && !mayBeAutomatic) return std::nullopt;
    Tcl_Command command = commandCalled(word, holder);
    if (Object* object = liveObject(engine_, command)) {
        if (object->asClass()) return std::nullopt;
        bool isMeant = isThorough || textOf(object->name()) == word || isAutomatic(*object);
        return isMeant ? std::optional(ofCommand(*object, before, word)) : std::nullopt;
    }
    if (isThorough && oo::isNativeObject(oo::Language::of(engine_), command)) {
        bool isClass = oo::isNativeClass(oo::Language::of(engine_), tcl::fullNameOf(command));
        return isClass ? std::nullopt
                       : std::optional(unfollowed(Kind::Foreign, tcl::fullNameOf(command).text()));
    }
    if (!command && (isThorough || isAbsolute(word)) && !findStem(word) && looksAutomatic(word))
        return unfollowed(Kind::Gone, word);
    return std::nullopt;
}

std::optional<Match> Identities::within(std::string_view text, std::size_t start, std::size_t end,
                                        const Holder& holder) {
    std::string_view token = text.substr(start, end - start);
    if (std::optional<Match> match = generated(text, start, end, holder)) return match;
    if (std::optional<Match> match = creationId(text, end)) return match;
    if (token.size() > longestName) return std::nullopt;
    if (isAbsolute(token)) return absolute(text, start, end, holder);
    if (!hasItcl_ || isDigit(token.front()) || token.find_first_of(digits) == none) return std::nullopt;
    if (holder.search == Search::Usual && !holder.isKey && isInFileName(text, start, end))
        return std::nullopt;
    Object* object = liveObject(engine_, commandCalled(token, holder));
    return object && isAutomatic(*object) ? std::optional(Match{start, end, {Kind::Object, object}})
                                          : std::nullopt;
}

std::optional<Match> Identities::generated(std::string_view text, std::size_t start, std::size_t end,
                                           const Holder& holder) {
    auto place = findStem(text.substr(start, end - start));
    if (!place) return std::nullopt;
    std::size_t stem = start + place->first;
    std::size_t stemEnd = start + place->second;
    if (endsWith(text.substr(start, place->first), itcl::storageRoot))
        return scoped(text, stem, stemEnd, holder);

    std::string_view name = text.substr(stem, stemEnd - stem);
    Tcl_Namespace* ns = namespaceCalled(engine_, name);
    Object* owner = ownerOf(engine_, ns);
    Tcl_Command command = commandCalled(name, holder);
    Object* object = liveObject(engine_, command);
    if (owner && (!object || text.substr(stemEnd, 2) == "::"))
        return inNamespace(text, stem, stemEnd, *owner);
    if (object) return Match{stem, stemEnd, ofCommand(*object, text.substr(0, stem), name)};
    bool isThere =
        (ns && !objectOf(engine_, ns) && !tcl::isDying(ns)) || (command && !objectOf(engine_, command));
    return Match{stem, stemEnd, unfollowed(isThere ? Kind::Foreign : Kind::Gone, name)};
}

// A name from itcl::scope: the root of its storage, the stem with the object's ID, the class, and the
// variable.
Match Identities::scoped(std::string_view text, std::size_t stem, std::size_t stemEnd, const Holder& holder) {
    std::string_view name = text.substr(stem, stemEnd - stem);
    if (!hasItcl_)
        return {stem, stemEnd, unfollowed(namespaceCalled(engine_, name) ? Kind::Foreign : Kind::Gone, name)};
    Object* object = objectWithId(numberIn(name.substr(name.find_first_of(digits))).value_or(0), holder);
    auto scopedName = [](const Scope& scope, const Variable& variable) {
        return join({scope.owner().name(), "::", variable.name->text()});
    };
    std::optional<Match> variable = object ? variableAt(text, stemEnd, *object, scopedName) : std::nullopt;
    if (!variable) return {stem, stemEnd, unfollowed(Kind::Gone, name)};
    return {stem - itcl::storageRoot.size(), variable->end, std::move(variable->mention)};
}

std::optional<Match> Identities::absolute(std::string_view text, std::size_t start, std::size_t end,
                                          const Holder& holder) {
    std::string_view token = text.substr(start, end - start);
    if (token == "::cloak::Engine::call" && text.substr(end, 1) == " " &&
        endOfDigits(text, end + 1) > end + 1)
        return Match{end + 1, endOfDigits(text, end + 1), {Kind::Token}};

    if (std::optional<Mention> variable = common(token)) return Match{start, end, std::move(*variable)};

    // A namespace that the program named, or that of a class in itcl::code.
    bool isNamespace = takesNamespaceNext(text.substr(0, start));
    for (std::size_t length : {token.size(), token.rfind("::")}) {
        Object* owner =
            length > 0 ? ownerOf(engine_, namespaceCalled(engine_, token.substr(0, length))) : nullptr;
        if (owner && (!owner->asClass() || (isNamespace && length == token.size())))
            return inNamespace(text, start, start + length, *owner);
    }

    Object* whole =
        holder.search == Search::Thorough ? liveObject(engine_, commandCalled(token, holder)) : nullptr;
    if (whole && !whole->asClass()) return Match{start, end, {Kind::Object, whole}};
    // Programs add to a name from "#auto", as in ${this}_timer.
    for (std::size_t length = token.size(); hasItcl_ && length > 0; --length) {
        if (!isDigit(token[length - 1]) || (length < token.size() && isDigit(token[length]))) continue;
        std::string_view name = token.substr(0, length);
        Tcl_Command command = commandCalled(name, holder);
        Object* object = liveObject(engine_, command);
        if (object && isAutomatic(*object)) return Match{start, start + length, {Kind::Object, object}};
        if (!command && length == token.size() && looksAutomatic(name))
            return Match{start, end, unfollowed(Kind::Gone, name)};
    }
    return std::nullopt;
}

// A common of an Itcl class, as itcl::scope gives it.
std::optional<Mention> Identities::common(std::string_view name) const {
    if (!hasItcl_) return std::nullopt;
    std::size_t from =
        name.substr(0, itcl::storageRoot.size()) == itcl::storageRoot ? itcl::storageRoot.size() : 0;
    std::size_t tail = name.rfind("::");
    Object* owner =
        tail > from ? ownerOf(engine_, namespaceCalled(engine_, name.substr(from, tail - from))) : nullptr;
    const Name* simple = owner && owner->asClass() ? engine_.names.find(name.substr(tail + 2)) : nullptr;
    const Variable* variable = simple ? owner->asClass()->members.variable(*simple) : nullptr;
    if (!variable || variable->kind != Variable::Kind::Common || variable->fullName.text() != name)
        return std::nullopt;
    return Mention{Kind::Variable,
                   owner,
                   &owner->asClass()->members,
                   variable->visibility == Visibility::Private,
                   {std::string(simple->text())}};
}

// The "12" of "12 : balance", which ends at END.
std::optional<Match> Identities::creationId(std::string_view text, std::size_t end) {
    if (text.substr(end, 3) != " : " || !isDigit(text[end - 1])) return std::nullopt;
    std::size_t start = text.find_last_not_of(digits, end - 1) + 1;
    if (start > 0 && isInName(text[start - 1])) return std::nullopt;
    std::size_t nameEnd = end + 3;
    while (nameEnd < text.size() && isInName(text[nameEnd])) ++nameEnd;
    if (!engine_.names.find(text.substr(start, nameEnd - start))) return std::nullopt;
    std::optional<std::size_t> id = numberIn(text.substr(start, end - start));
    for (Class& cls : engine_.classes) {
        if (cls.isUsable() && cls.object.id() == id) return Match{start, end, {Kind::Id, &cls.object}};
    }
    return std::nullopt;
}

} // namespace cloak::save
