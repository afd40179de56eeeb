// What a class declares about its hull and its options, and the table that an object's classes add up to. The
// table is worked out once for each shape, and never changes.
#pragma once

#include "oo/delegation.h"

namespace cloak::widget {

struct Option {
    // From "-name", with the name and class that it has in Tk's option database.
    explicit Option(Tcl_Obj* option);

    bool isDelegated() const { return variable.get() != nullptr; }

    Value name;
    Value resource;
    Value resourceClass;
    // In a declaration, each of these is absent where it is to be inherited.
    Value fallback;
    std::optional<bool> isReadOnly;
    // The names of the methods that hold its bodies, or null.
    Value validator;
    Value applier;

    // Tells one declaration from another of the same name.
    std::uint64_t stamp = 0;

    // For a delegated option: who has it, and under which name.
    Ref<Name> variable;
    Value target;
    // Set in a table only: a class that held itself would never be freed.
    Ref<Scope> declarer;
};

struct Declarations final : DefinitionPart<Declarations> {
    // Replaces any option of that name.
    void declare(Option option);
    void applyChange(const Declarations& before, const Declarations& after);

    Value hullType;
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

    // Those of base classes first.
    std::vector<Option> options;
    Value hullType;
    // "delegate option *", if any class says it.
    std::optional<oo::Delegation> rest;
    Ref<Scope> restDeclarer;

private:
    void merge(Option option, Scope& declarer);

    tsl::robin_map<std::string_view, std::size_t> positions_;
};

// The name of the method that holds the -validate or -apply body of an option.
Value bodyName(std::string_view kind, Tcl_Obj* option);

} // namespace cloak::widget
