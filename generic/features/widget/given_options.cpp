#include "features/widget/given_options.h"

#include "dispatch/shape.h"

#include <map>

namespace cloak::widget {
namespace {

// Whether each word is the full name of an option of the delegate.
struct KnownWords final : Attachment {
    std::map<std::string, bool, std::less<>> isDelegates;
    // Whether all of those are here.
    bool isComplete = false;
};

KnownWords& knownTo(Class& cls) { return Shape::of(cls).attachments.ensure<KnownWords>(); }

bool isDelegates(Class& cls, Tcl_Obj* word) {
    const KnownWords& known = knownTo(cls);
    if (auto found = known.isDelegates.find(textOf(word)); found != known.isDelegates.end())
        return found->second;
    if (known.isComplete) return false;
    return Tcl_GetVar2Ex(cls.engine.interp, "::cloak::Widget::tksOptions", textOf(word).data(),
                         TCL_GLOBAL_ONLY) != nullptr;
}

std::string_view withoutSynonym(std::string_view word) {
    constexpr std::pair<std::string_view, std::string_view> synonyms[] = {
        {"-bd", "-borderwidth"}, {"-bg", "-background"},         {"-bgimg", "-backgroundimage"},
        {"-fg", "-foreground"},  {"-invcmd", "-invalidcommand"}, {"-vcmd", "-validatecommand"}};
    for (const auto& [synonym, name] : synonyms) {
        if (word == synonym) return name;
    }
    return word;
}

bool isHull(const Ref<Name>& variable) { return variable->text() == "hull"; }

} // namespace

GivenOptions::GivenOptions(Class& cls, const OptionTable& table, Args words) {
    for (Size i = 0; i < words.size(); i += 2) {
        std::string_view word = textOf(words[i]);
        const Option* option = table.find(word);
        if (!option) {
            auto [own, isAmbiguous] = table.findByPrefix(word);
            if (table.rest && !own) own = table.find(withoutSynonym(word));
            bool isSynonym = own && !abbreviates(word, own->name.text());
            if (own && !isAmbiguous &&
                (!table.rest || isSynonym || (!table.rest->excepts(word) && !isDelegates(cls, words[i]))))
                option = own;
            if (own && !isAmbiguous && table.rest && !isSynonym) guesses.push_back({words[i], option});
        }
        Args value = words.from(i + 1).first(i + 1 < words.size() ? 1 : 0);
        all.add(option && !value.empty() ? option->name.get() : words[i]).add(value);
        // The hull itself refuses a missing value, before it has acted on the other options.
        if (option && option->isDelegated() && isHull(option->variable) &&
            (!value.empty() || option->target.text() == word))
            forHull.add(option->target).add(value);
        if (!option && table.rest && isHull(table.rest->variable) && !table.rest->excepts(word) &&
            !table.rest->excepts(withoutSynonym(word)))
            forHull.add(words[i]).add(value);
    }
}

void GivenOptions::learn(Class& cls, Tcl_Obj* word, bool isDelegates) {
    if (cls.isUsable()) knownTo(cls).isDelegates[std::string(textOf(word))] = isDelegates;
}

bool GivenOptions::knowsDelegate(Class& cls) { return !cls.isUsable() || knownTo(cls).isComplete; }

void GivenOptions::learnDelegate(Class& cls, const std::vector<Description>& options) {
    for (const Description& option : options) learn(cls, option.name, true);
    if (cls.isUsable()) knownTo(cls).isComplete = !options.empty();
}

} // namespace cloak::widget
