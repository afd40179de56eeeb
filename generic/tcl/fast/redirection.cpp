#include "tcl/fast/redirection.h"

#include "tcl/command.h"
#include "tcl/namespace.h"

namespace cloak::tcl::fast {
namespace {

// No header of Tcl's has this.
struct AliasRecord {
    Tcl_Obj* name;
    Tcl_Interp* target;
    Tcl_Command command;
    Tcl_HashEntry* entry;
    const void* targetRecord;
    Size wordCount;
    Tcl_Obj* firstWord;
};

CommandProc* aliasProc;
CommandProc* ensembleProc;

std::optional<Redirection> throughEnsemble(EnsembleConfig& ensemble, Args words) {
    bool isReady = ensemble.epoch == ensemble.nsPtr->exportLookupEpoch && ensemble.numParameters == 0 &&
                   !isDying(outer(ensemble.nsPtr));
    Tcl_HashEntry* entry = isReady && words.size() > 1 && words[1]->bytes
                               ? Tcl_FindHashEntry(&ensemble.subcommandTable, words[1]->bytes)
                               : nullptr;
    Size count = 0;
    Tcl_Obj** prefix = nullptr;
    if (entry)
        Tcl_ListObjGetElements(nullptr, static_cast<Tcl_Obj*>(Tcl_GetHashValue(entry)), &count, &prefix);
    return count > 0 ? std::optional(Redirection{{prefix, count}, 2, ensemble.nsPtr}) : std::nullopt;
}

} // namespace

std::optional<Redirection> redirectionOf(const Command& command, Args words) {
    if (command.*schedulingProc == ensembleProc)
        return throughEnsemble(*static_cast<EnsembleConfig*>(command.*procData), words);
    if (command.*schedulingProc != aliasProc) return std::nullopt;
    const auto& alias = *static_cast<const AliasRecord*>(command.*procData);
    return Redirection{{&alias.firstWord, alias.wordCount}, 1, inner(alias.target)->globalNsPtr};
}

bool probeRedirections(Tcl_Namespace* scratch) {
    Tcl_Interp* interp = inner(scratch)->interp;
    Value word("second");
    Tcl_Obj* words[] = {word};
    Value name = join({scratch->fullName, "::alias"});
    if (Tcl_CreateAliasObj(interp, name.chars(), interp, "::list", 1, words) != TCL_OK) return false;
    Command* alias = inner(Tcl_FindCommand(interp, name.chars(), nullptr, TCL_GLOBAL_ONLY));
    Command* ensemble = inner(Tcl_CreateEnsemble(interp, "ensemble", scratch, 0));
    if (!alias || !ensemble) return false;
    aliasProc = alias->*schedulingProc;
    ensembleProc = ensemble->*schedulingProc;
    const auto& record = *static_cast<const AliasRecord*>(alias->*procData);
    return aliasProc && ensembleProc && record.target == interp && record.command == outer(alias) &&
           record.wordCount == 2 && Args(&record.firstWord, 2).back() == word.get() &&
           static_cast<EnsembleConfig*>(ensemble->*procData)->token == outer(ensemble);
}

} // namespace cloak::tcl::fast
