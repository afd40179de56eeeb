// The objects that can run the code of one scope: instances of its class, of each heir and of each class that
// mixes it in, and those with members of their own. Most questions are settled by the class alone, so the
// others are looked for only when something seems to be wrong.
#pragma once

#include "dispatch/shape.h"
#include "features/check/program.h"

namespace cloak::check {

class Family {
public:
    // For the members that a class gives its instances: those, or their classes, which "myclass" calls, or
    // its own instances and not its heirs'.
    enum class Of : std::uint8_t { Receivers, Classes, Instances };

    Family(Program& program, Scope& scope, Of of = Of::Receivers);

    // Whether ANSWERS holds for the shape of any of them.
    bool anyShape(const std::function<bool(Shape&)>& answers);
    // The same, where only a shape with a method called NAME could differ from the class's own.
    bool anyShapeWith(const Name& name, const std::function<bool(Shape&)>& answers);

    // Every scope that gives any of them members, the class's own ancestry first.
    const Order& kin();

    const std::vector<std::string_view>& methodNames();

    // Whether a call of NAME could be answered by something that no definition shows yet.
    bool mayAnswer(std::string_view name);
    // Whether some code gives them methods by computed names, of which NAME could be one.
    bool mayCompute(std::string_view name);
    bool mayExport();
    // Whether any of them has a class whose definition is partly unknown; and whether all do.
    bool isOpen();
    bool hasOpenAncestry() const;
    // Whether some code may mix the class into others, or make heirs of it, when it runs.
    bool mayJoinOthers();
    // Whether code that mixes in classes by computed names could put another method behind METHOD.
    bool mayBeMixedIn(const Method& method);

    // Whether some code may, when it runs, give them a command, a variable or a method of that name.
    bool mayMakeCommand(std::string_view name);
    bool mayDeclare(std::string_view name);
    bool mayAdd(std::string_view name);
    // Whether some body of theirs sets or links a variable of that name.
    bool sets(std::string_view name);

    // The bodies of all those scopes.
    const std::vector<const ScriptMethod*>& bodies();

private:
    struct Habits {
        Additions toSelf;
        NameGuesses commands;
        bool takesAnyName = false;
        bool isOpen = false;
    };

    void gather();
    const Habits& habits();

    Program& program_;
    Scope& scope_;
    const Scope::Level level_;
    const bool hasHeirs_;
    // Shapes are built here and not cached in their classes, for a deep hierarchy's would fill the memory.
    std::unique_ptr<Cache> holder_;
    Shape own_;
    std::vector<Class*> heirs_;
    std::vector<Object*> objects_;
    Order kin_;
    std::vector<std::string_view> methodNames_;
    std::vector<const ScriptMethod*> bodies_;
    std::optional<Habits> habits_;
};

} // namespace cloak::check
