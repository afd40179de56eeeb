// Method-name mappers that are command prefixes.
#include "oo/definition.h"
#include "oo/lookups.h"

namespace cloak::oo {
namespace {

class ScriptMapper final : public Mapper {
public:
    explicit ScriptMapper(List words) : prefix(std::move(words)) {}

    Status map(Object& object, Value& name, Ref<Class>& start) override {
        Tcl_Interp* interp = object.interp();
        Status status = tcl::evalNow(interp, List(prefix.items()).add(object.name()).add(name));
        if (status == TCL_BREAK || status == TCL_ERROR) return status;
        std::optional<List> answer =
            status == TCL_OK ? parseList(nullptr, Tcl_GetObjResult(interp)) : std::nullopt;
        Args parts = answer ? answer->items() : Args();
        if (parts.empty() || parts.size() > 2) {
            return fail(interp, {"CLOAK", "MAPPER", "RESULT"},
                        {"bad result \"", Tcl_GetObjResult(interp),
                         "\" from the mapper: must be a method name and perhaps a class, or a break"});
        }
        name = parts[0];
        if (parts.size() == 1) return TCL_OK;
        start = classNamed(Language::of(object.engine()), parts[1]);
        return start ? TCL_OK : TCL_ERROR;
    }

    const List prefix;
};

Status mapperWord(Language&, Tcl_Interp* interp, Args args) {
    Definition* definition = currentDefinition(interp);
    std::optional<List> prefix = definition ? parseList(interp, args[1]) : std::nullopt;
    if (!prefix) return TCL_ERROR;
    definition->object->setMapper(prefix->items().empty() ? nullptr : make<ScriptMapper>(std::move(*prefix)));
    return TCL_OK;
}

// A mapper that was set from C has no prefix to show.
Status infoMapper(Language& language, Tcl_Interp* interp, Args args) {
    Object* object = objectNamed(language, args[1]);
    if (!object) return TCL_ERROR;
    const auto* mapper = dynamic_cast<const ScriptMapper*>(object->mapper());
    return mapper ? succeed(interp, List(mapper->prefix.items())) : TCL_OK;
}

constexpr CommandSpec mapperWords[] = {
    {"objdefine::mapper", {1, 1, "prefix"}, mapperWord, Handoff::InNativeDefinition},
    {"InfoObject::mapper", {1, 1, "objName"}, infoMapper, Handoff::ForFirstArgument},
};

} // namespace

void installMappers(Language& language) {
    for (const CommandSpec& word : mapperWords) language.add(word);
}

} // namespace cloak::oo
