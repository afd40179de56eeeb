#include "tcl/command_lookups.h"

#include "tcl/command_frame.h"
#include "tcl/fast/bytecode.h"
#include "tcl/fast/command_lookups.h"
#include "tcl/fast/mode.h"

namespace cloak::tcl {

void rememberCommand(Tcl_Obj* fullName, Tcl_Command command) {
    if (fast::isOn()) fast::rememberCommand(fullName, command);
}

void CommandLookups::reset(const Procedure& procedure) {
    *this = {};
    if (fast::isOn() && !procedure.isPrecompiled()) words = fast::commandWordsOf(*procedure.code());
}

void CommandLookups::carryTo(Tcl_Namespace* ns, Tcl_Namespace* model) {
    if (!words.empty() && static_cast<std::size_t>(inner(ns)->nsId) != holder.serial)
        fast::carry(*this, ns, model);
}

BoundWord::BoundWord(Tcl_Interp* interp, const char* fullName, std::string_view text)
    : bound_(fast::isOn() ? fast::wordBoundTo(interp, fullName, text) : Value()), unbound_(text) {}

// A step trace would see the command that the word is bound to, and then any that it passes the call on to.
bool BoundWord::canBind(Tcl_Interp* interp) const {
    return bound_ && !(inner(interp)->flags & DONT_COMPILE_CMDS_INLINE);
}

void BoundWord::bindIn(Tcl_Interp* interp, const Procedure& procedure) const {
    if (canBind(interp) && !procedure.isPrecompiled()) fast::substituteLiteral(*procedure.code(), bound_);
}

void BoundWord::replaceFirstOf(Args args) const { fast::replaceFirstWord(args, unbound_); }

void PassingAnswers::add(Tcl_Interp* interp, Tcl_Command command) {
    if (commands_.empty() || commands_.back().get() != command) commands_.emplace_back(command);
    watch_.start(interp, [this](Args) { withdrawAll(); });
}

void PassingAnswers::withdrawAll() {
    for (const HeldCommand& held : std::exchange(commands_, {})) {
        if (held.get()) invalidateLookupsOf(held.get());
    }
    watch_.stop();
}

bool isCallingByLiteral(Tcl_Interp* interp, std::string_view name) {
    const CmdFrame* running = inner(interp)->cmdFramePtr;
    if (!running || running->type != TCL_LOCATION_BC || running->framePtr != inner(interp)->varFramePtr ||
        (static_cast<const ByteCode*>(running->data.tebc.codePtr)->flags & TCL_BYTECODE_PRECOMPILED))
        return false;
    std::string_view source = commandTextOf(withSource(*running));
    return source.substr(0, source.find_first_of(" \t\n;")) == name;
}

} // namespace cloak::tcl
