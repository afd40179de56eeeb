// What a class declares about its hull and its options, and the table that an object's classes add up to. The
// table is worked out once for each shape, and its options never change.
#pragma once

#include "features/widget/option_type.h"
#include "oo/delegation.h"

namespace cloak::widget {

struct Option {
    // Where the value is: in the array "options", behind a property's methods, or in another widget.
    enum class Kind : std::uint8_t { Stored, Property, Delegated };

    explicit Option(Tcl_Obj* option, Kind sort = Kind::Stored);

    bool isStored() const { return kind == Kind::Stored; }
    bool isDelegated() const { return kind == Kind::Delegated; }

    Value name;
    Kind kind;

    // In a declaration, each of these is absent where it is to be inherited. A table has the first three
    // always.
    Value resource;
    Value resourceClass;
    Value fallback;
    std::optional<bool> isReadOnly;
    std::optional<OptionType> type;
    // The names of the methods that hold its bodies, or null.
    Value onValidate;
    Value onApply;
    Value onChange;

    // In a table: whether FALLBACK is one that a class gave.
    bool hasDeclaredDefault = false;
    // Tells one declaration from another of the same name.
    std::uint64_t stamp = 0;

    // For a property: the names of its methods, or null.
    Value reader;
    Value writer;

    // For a delegated option: who has it, and under which name.
    Ref<Name> variable;
    Value target;
    // Set in a table only: a class that held itself would never be freed.
    Ref<Scope> declarer;
};

struct Declarations final : DefinitionPart<Declarations> {
    // Null if SCOPE has none.
    static const Declarations* of(const Scope& scope);

    // Replaces any option of that name.
    void declare(Option option);
    void applyChange(const Declarations& before, const Declarations& after);

    // The command, and then options and values.
    Value hullType;
    Value windowClass;
    std::vector<Option> options;
    std::optional<oo::Delegation> rest;
    // Rises with each declaration.
    std::uint64_t lastStamp = 0;
};

class OptionTable final : public Attachment, public std::enable_shared_from_this<OptionTable> {
public:
    static std::shared_ptr<const OptionTable> of(Object& object);
    static std::shared_ptr<const OptionTable> of(Class& cls);

    explicit OptionTable(const std::vector<Scope*>& order);

    // Null unless NAME is spelt out.
    const Option* find(std::string_view name) const;

    struct Abbreviation {
        // One of the options that start with the word, or null.
        const Option* option = nullptr;
        bool isAmbiguous = false;
    };
    Abbreviation findByPrefix(std::string_view word) const;

    // Whether every word is for the delegate of the rest, whatever it may be short for.
    bool passesAllOn() const { return rest && options.empty() && rest->exceptions.empty(); }

    // Those of base classes first.
    std::vector<Option> options;
    // Each is empty, or null, if no class says.
    std::vector<Value> hullType;
    Ref<Scope> hullTypeDeclarer;
    Value windowClass;
    // "delegate option *", if any class says it.
    std::optional<oo::Delegation> rest;
    Ref<Scope> restDeclarer;

private:
    void addProperties(Scope& scope);
    void merge(Option option, Scope& declarer);

    tsl::robin_map<std::string_view, std::size_t> positions_;
};

// The name of the method that holds one of the bodies of an option.
Value bodyName(std::string_view kind, Tcl_Obj* option);

} // namespace cloak::widget
