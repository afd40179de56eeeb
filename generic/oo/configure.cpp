// The "configure" method of configurable objects.
#include "dispatch/dispatch.h"
#include "dispatch/option_watch.h"
#include "oo/properties.h"

#include <algorithm>

namespace cloak::oo {
namespace {

struct Accessor {
    Value property;
    Value method;
};
using Accessors = std::vector<Accessor>;

// Shared, because an accessor may redefine the class and so drop the shape that this hangs on.
struct PropertyTable final : Attachment, std::enable_shared_from_this<PropertyTable> {
    explicit PropertyTable(const Order& order)
        : readers(accessors(order, Access::Read)), writers(accessors(order, Access::Write)),
          isServedByNext(ServesOptions::among(order)) {}

    static Accessors accessors(const Order& order, Access access) {
        Accessors all;
        for (const Value& property : allProperties(order, access))
            all.push_back({property, accessorName(access, property.text())});
        return all;
    }
    const Accessors& operator[](Access access) const { return access == Access::Read ? readers : writers; }

    const Accessors readers;
    const Accessors writers;
    const bool isServedByNext;
    const Value my{"my"};
};

struct Match {
    const Accessor* only;
    bool isAmbiguous;
};

Match match(const Accessors& accessors, std::string_view word) {
    auto first = std::lower_bound(
        accessors.begin(), accessors.end(), word,
        [](const Accessor& each, std::string_view wanted) { return each.property.text() < wanted; });
    auto extends = [&](Accessors::const_iterator at) {
        return at != accessors.end() && at->property.text().substr(0, word.size()) == word;
    };
    if (!extends(first)) return {nullptr, false};
    if (first->property.text() == word) return {&*first, false};
    bool isAmbiguous = extends(first + 1);
    return {isAmbiguous || word.empty() ? nullptr : &*first, isAmbiguous};
}

const Accessor* findAccessor(Tcl_Interp* interp, const PropertyTable& table, Access access, Tcl_Obj* word) {
    const Accessors& accessors = table[access];
    Match found = match(accessors, textOf(word));
    if (found.only) return found.only;

    Texts code = {"TCL", "LOOKUP", "INDEX", "property", word};
    if (const Accessor* other =
            match(table[access == Access::Read ? Access::Write : Access::Read], textOf(word)).only) {
        fail(interp, code,
             {"property \"", other->property, "\" is ", access == Access::Read ? "write" : "read", " only"});
        return nullptr;
    }
    std::string choices = accessors.empty() ? "no valid options" : "must be ";
    for (const Accessor& each : accessors) {
        if (&each != &accessors.front())
            choices += &each != &accessors.back() ? ", " : accessors.size() > 2 ? ", or " : " or ";
        choices += each.property.text();
    }
    fail(interp, code, {found.isAmbiguous ? "ambiguous" : "bad", " property \"", word, "\": ", choices});
    return nullptr;
}

// VALUE is null for a read.
Status runAccessor(Object& object, const PropertyTable& table, const Accessor& accessor, Tcl_Obj* value) {
    Tcl_Obj* words[] = {table.my, accessor.method, value};
    Status status = callNow(object, Args(words, value ? 3 : 2));
    if (status != TCL_BREAK && status != TCL_CONTINUE) return status;
    return fail(object.interp(), {"TCL", "RESULT", "UNEXPECTED"},
                {"property ", value ? "setter" : "getter", " for ", accessor.property, " did a ",
                 status == TCL_BREAK ? "break" : "continue"});
}

Status readAll(Object& object, const PropertyTable& table) {
    List all;
    for (const Accessor& accessor : table.readers) {
        if (Status status = runAccessor(object, table, accessor, nullptr); status != TCL_OK) return status;
        all.add(accessor.property).add(Tcl_GetObjResult(object.interp()));
    }
    return succeed(object.interp(), all);
}

// WORDS have been set. A setter may have kept another value than it was given, so each is read if it can be.
void announce(Object& object, const PropertyTable& table, Args words, Status outcome) {
    SavedResult saved(object.interp(), outcome);
    for (Size i = 0; i < words.size(); i += 2) {
        const Value& name = match(table.writers, textOf(words[i])).only->property;
        if (!OptionWatch::isOn(object, name)) continue;
        const Accessor* reader = match(table.readers, name.text()).only;
        bool isRead = reader && reader->property.text() == name.text() &&
                      runAccessor(object, table, *reader, nullptr) == TCL_OK;
        OptionWatch::tell(object, name, isRead ? Tcl_GetObjResult(object.interp()) : words[i + 1]);
    }
}

Status writeAll(Object& object, const PropertyTable& table, Args words) {
    Status status = TCL_OK;
    Size done = 0;
    while (status == TCL_OK && done < words.size()) {
        const Accessor* accessor = findAccessor(object.interp(), table, Access::Write, words[done]);
        status = accessor ? runAccessor(object, table, *accessor, words[done + 1]) : TCL_ERROR;
        if (status == TCL_OK) done += 2;
    }
    if (object.attachment<OptionWatch>()) announce(object, table, words.first(done), status);
    return status == TCL_OK ? succeed(object.interp()) : status;
}

} // namespace

// Through "configure", so that whatever overrides that is heard.
Status cget(const Call& call, Tcl_Interp* interp, Args args) {
    if (args.size() != call.skip + 2) return failUsage(interp, args, call.skip + 1, "-option");
    Value method("configure");
    Tcl_Obj* words[] = {args[0], method, args.back()};
    Ref<Object> self = call.self;
    return callNow(*self, Args(words, 3));
}

Status configure(const Call& call, Tcl_Interp* interp, Args args) {
    Object& object = *call.self;
    Args words = args.from(call.skip);
    Shape& shape = Shape::of(object);
    std::shared_ptr<const PropertyTable> table =
        shape.attachments.ensure<PropertyTable>(shape.order()).shared_from_this();
    if (table->isServedByNext) return invokeNext(call, args, call.skip);
    if (words.size() > 1 && words.size() % 2 != 0)
        return failUsage(interp, args, call.skip, "?-option value ...?");
    if (words.empty()) return readAll(object, *table);
    if (words.size() > 1) return writeAll(object, *table, words);
    const Accessor* accessor = findAccessor(interp, *table, Access::Read, words[0]);
    return accessor ? runAccessor(object, *table, *accessor, nullptr) : TCL_ERROR;
}

} // namespace cloak::oo
