#include "dispatch/lost_callbacks.h"

#include "tcl/nre.h"

namespace cloak {

void LostCallbacks::add(std::string_view command, Tcl_Obj* objectName) {
    constexpr std::size_t mostKept = 1000;
    Value name(textOf(objectName).empty() ? command.substr(0, command.rfind("::")) : textOf(objectName));
    if (!objects_.insert_or_assign(std::string(command), name).second) return;
    oldestFirst_.emplace_back(command);
    if (oldestFirst_.size() <= mostKept) return;
    objects_.erase(oldestFirst_.front());
    oldestFirst_.pop_front();
}

void LostCallbacks::noticeLookup(Tcl_Interp* interp, std::string_view name) {
    if (objects_.find(name) != objects_.end())
        watch_.start(interp, [this, interp](Args words) { commandStarts(interp, words); });
}

void LostCallbacks::commandStarts(Tcl_Interp* interp, Args words) {
    auto lost = words.size() > 2 ? objects_.find(textOf(words[1])) : objects_.end();
    if (lost == objects_.end()) return;
    tcl::thenRun(interp, [interp, command = Value(words[1]), method = Value(words[2]),
                          object = lost->second](Status status) {
        Value message = join({"invalid command name \"", command, "\""});
        if (status != TCL_ERROR || textOf(Tcl_GetObjResult(interp)) != message.text()) return status;
        return fail(interp, {"TCL", "LOOKUP", "COMMAND", command},
                    {message, ": it was a callback to method \"", method, "\" of ", object,
                     ", which has been destroyed"});
    });
}

} // namespace cloak
