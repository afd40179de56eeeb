// Tcl commands whose procedures are typed C++ functions: Status handler(Owner&, Tcl_Interp*, Args).
// Every handler may schedule work (see nre.h).
#pragma once

#include "tcl/nre.h"

#include <functional>

namespace cloak::tcl {

using CommandProc = Status(void*, Tcl_Interp*, ArgCount, Tcl_Obj* const*);

template <class Owner>
struct CommandProcs {
    CommandProc* direct;
    CommandProc* scheduling;
    Tcl_CmdDeleteProc* deleted;
};

namespace detail {

template <class Owner>
Owner ownerOf(Status (*)(Owner&, Tcl_Interp*, Args));
template <auto Handler>
using OwnerOf = decltype(ownerOf(Handler));

template <auto Handler>
Status scheduleCommand(void* owner, Tcl_Interp* interp, ArgCount count, Tcl_Obj* const* words) noexcept {
    return guarded(interp, [&] {
        return Handler(*static_cast<OwnerOf<Handler>*>(owner), interp, {words, count});
    });
}

template <auto Handler>
Status runCommand(void* owner, Tcl_Interp* interp, ArgCount count, Tcl_Obj* const* words) noexcept {
    return runNow(interp, [&] { return scheduleCommand<Handler>(owner, interp, count, words); });
}

template <class Owner, void (*Deleted)(Owner&)>
void commandDeleted(void* owner) noexcept {
    Deleted(*static_cast<Owner*>(owner));
}

template <class Owner>
void deleteOwner(Owner& owner) {
    delete &owner;
}

Tcl_Command createCommand(Tcl_Interp* interp, const char* name, CommandProcs<void> procs, void* owner);
Tcl_Command addCommand(Tcl_Namespace* ns, const char* name, CommandProcs<void> procs, void* owner);
void* ownerIfDeletedBy(Tcl_Command command, Tcl_CmdDeleteProc* deleted);
void setProcs(Tcl_Command command, CommandProc* direct, CommandProc* scheduling);
enum class Turn : bool { First, Last };
void traceCommand(Tcl_Command command, int operation, Tcl_CommandTraceProc* traced, void* owner,
                  Turn turn = Turn::Last);

template <auto Traced, class Owner>
void commandTraced(void* owner, Tcl_Interp*, const char*, const char*, int) noexcept {
    Traced(*static_cast<Owner*>(owner));
}

template <class Owner>
CommandProcs<void> erase(CommandProcs<Owner> procs) {
    return {procs.direct, procs.scheduling, procs.deleted};
}

} // namespace detail

// For a command that borrows its owner.
template <auto Handler>
constexpr CommandProcs<detail::OwnerOf<Handler>> procsOf() {
    return {detail::runCommand<Handler>, detail::scheduleCommand<Handler>, nullptr};
}

// For a command that tells its owner when it is deleted.
template <auto Handler, void (*Deleted)(detail::OwnerOf<Handler>&)>
constexpr CommandProcs<detail::OwnerOf<Handler>> procsOf() {
    return {detail::runCommand<Handler>, detail::scheduleCommand<Handler>,
            detail::commandDeleted<detail::OwnerOf<Handler>, Deleted>};
}

// A command that may be deleted at any time.
class HeldCommand {
public:
    explicit HeldCommand(Tcl_Command command);
    HeldCommand(const HeldCommand&) = delete;
    HeldCommand& operator=(const HeldCommand&) = delete;
    ~HeldCommand();

    // Null once its deletion has begun.
    Tcl_Command get() const;
    // Even then. Only its address, and its name until it has gone, mean anything.
    Tcl_Command token() const { return command_; }

private:
    Tcl_Command command_;
};

// Creates or replaces NAME, as "proc" would, making its namespace if need be. Null in a deleted interpreter.
template <class Owner>
Tcl_Command createCommand(Tcl_Interp* interp, const char* name, CommandProcs<Owner> procs, Owner& owner) {
    return detail::createCommand(interp, name, detail::erase(procs), &owner);
}

// The same, for a command that owns its data.
template <auto Handler>
Tcl_Command createCommand(Tcl_Interp* interp, const char* name,
                          std::unique_ptr<detail::OwnerOf<Handler>> data) {
    Tcl_Command command = createCommand(interp, name, procsOf<Handler, detail::deleteOwner>(), *data);
    if (command) static_cast<void>(data.release());
    return command;
}

// Puts a command straight into NS, and runs no script. Null if NAME is taken there, and perhaps in a
// deleted interpreter.
template <class Owner>
Tcl_Command addCommand(Tcl_Namespace* ns, const char* name, CommandProcs<Owner> procs, Owner& owner) {
    return detail::addCommand(ns, name, detail::erase(procs), &owner);
}

// The owner of COMMAND, or of the command that it imports, if that was made with the delete procedure of
// PROCS.
template <class Owner>
Owner* ownerOf(Tcl_Command command, CommandProcs<Owner> procs) {
    return static_cast<Owner*>(detail::ownerIfDeletedBy(command, procs.deleted));
}

// Gives COMMAND, which has an owner of the type that Handler takes, that handler.
template <auto Handler>
void setHandler(Tcl_Command command) {
    detail::setProcs(command, detail::runCommand<Handler>, detail::scheduleCommand<Handler>);
}

// Calls Renamed(owner) after each renaming of COMMAND.
template <auto Renamed, class Owner>
void watchRenames(Tcl_Command command, Owner& owner) {
    detail::traceCommand(command, TCL_TRACE_RENAME, detail::commandTraced<Renamed, Owner>, &owner);
}

// Calls Deleted(owner) as COMMAND, which may be anyone's, is deleted.
template <auto Deleted, class Owner>
void watchDeletion(Tcl_Command command, Owner& owner) {
    detail::traceCommand(command, TCL_TRACE_DELETE, detail::commandTraced<Deleted, Owner>, &owner);
}

// The same, ahead of the traces that are there, one of which may be what takes the command's owner apart.
template <auto Deleted, class Owner>
void watchDeletionFirst(Tcl_Command command, Owner& owner) {
    detail::traceCommand(command, TCL_TRACE_DELETE, detail::commandTraced<Deleted, Owner>, &owner,
                         detail::Turn::First);
}

// COMMAND, or the command that it imports.
Tcl_Command originalOf(Tcl_Command command);

Value fullNameOf(Tcl_Command command);
Tcl_Namespace* namespaceOf(Tcl_Command command);

// Changes whenever COMMAND's name does. It has no value while a renaming is under way.
std::optional<unsigned> nameEpochOf(Tcl_Command command);

// Whether COMMAND still has its first name and no execution traces.
bool isUntouched(Tcl_Command command);

// Whether COMMAND is a C function that runs to its end, as Tk's widgets are; no procedure, alias, ensemble or
// object is.
bool isPlainlyCompiled(Tcl_Command command);

// Runs WORDS, whose first is an absolute name, at the global level. If that command is plainly compiled, it
// is called without the steps of an evaluation, so it must be one that only answers a question.
Status askPlainly(Tcl_Interp* interp, Args words);

// The C procedure of COMMAND, or of the command that it imports.
CommandProc* procedureOf(Tcl_Command command);

// Renames FROM, and hands its imports to SUCCESSOR once that has been renamed to FROM in turn.
Status supplant(Tcl_Interp* interp, const char* from, const char* to, const char* successor);

// Makes TO an import of the command FROM, whatever its namespace exports. Both names are absolute.
Status importCommand(Tcl_Interp* interp, const char* from, const char* to);

Status renameCommand(Tcl_Interp* interp, const char* from, const char* to);

// Runs WRAPPER in place of the built-in command NAME, for as long as that command lives. Wrappers nest. The
// original may schedule its work, if it is a command that does.
using Wrapped = std::function<Status()>;
using CommandWrapper = std::function<Status(Tcl_Interp*, Args, const Wrapped& original)>;
void wrapCommand(Tcl_Interp* interp, const char* name, CommandWrapper wrapper);

// From now on COMMAND, which is plainly compiled, finds NAME as its first word, whatever it was called by.
void fixFirstWord(Tcl_Command command, Value name);

// Runs BEFORE ahead of each call of the built-in command NAME, for as long as that command lives.
void runBefore(Tcl_Interp* interp, const char* name, void (*before)(Tcl_Interp*, Args));

// Runs AFTER when a call of NAME, a built-in command that schedules its work, has succeeded.
void runAfter(Tcl_Interp* interp, const char* name, void (*after)(Tcl_Interp*));

// Runs BEFORE ahead of each call of such a command, and what that returns, if anything, when the call has
// ended.
void runAround(Tcl_Interp* interp, const char* name,
               std::function<std::function<void()>(Tcl_Interp*)> before);

// Has "COMMAND exists NAME" compiled as "info exists NAME" is, for a command that means the same by it.
void compileLikeInfoExists(Tcl_Command command);

// Has a use of COMMAND through an ensemble compiled as a call of it, where it is given from LEAST to MOST
// arguments. Only the ranges for which Tcl has such a compiler take effect.
void compileAsDirectCall(Tcl_Command command, Size least, Size most);

// Makes every value that remembers COMMAND look its name up again.
void invalidateLookupsOf(Tcl_Command command);

// Makes all bytecode stale.
void invalidateCompiledCode(Tcl_Interp* interp);

} // namespace cloak::tcl
