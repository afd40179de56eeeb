#include "tcl/straight_line.h"

#include "tcl/fast/bytecode.h"
#include "tcl/fast/mode.h"
#include "tcl/parsing.h"

namespace cloak::tcl {
namespace {

using Operand = StraightLine::Operand;

// Reads "set" and "return" commands whose words are literals and plain variables.
class LineReader {
public:
    LineReader(const Procedure& procedure, Tcl_Namespace* ns)
        : proc_(*procedure.proc()), code_(*procedure.code()), ns_(ns) {}

    std::optional<StraightLine> read(std::string_view script) const {
        StraightLine line{{}, {Tcl_NewObj(), 0}};
        for (bool mayGoOn = true; !script.empty();) {
            Parsed command(script);
            if (!command.isValid()) return std::nullopt;
            script = command.rest();
            std::vector<const Tcl_Token*> words = command.words();
            if (words.empty()) continue;
            std::optional<Operand> result = mayGoOn ? run(words, line) : std::nullopt;
            if (!result) return std::nullopt;
            line.result = *result;
            mayGoOn = words.size() == 3;
        }
        return line;
    }

private:
    std::optional<Operand> run(const std::vector<const Tcl_Token*>& words, StraightLine& line) const {
        if (isInlined(words[0], "return") && words.size() <= 2)
            return words.size() == 2 ? operandOf(words[1]) : Operand{Tcl_NewObj(), 0};
        if (!isInlined(words[0], "set") || words.size() < 2 || words.size() > 3) return std::nullopt;
        std::optional<std::string_view> name = literalOf(words[1]);
        std::optional<Operand> variable = name ? localNamed(*name) : std::nullopt;
        if (!variable || words.size() == 2) return variable;
        std::optional<Operand> source = operandOf(words[2]);
        if (source) line.assignments.push_back({variable->local, *source});
        return source;
    }

    // Whether WORD is NAME and means Tcl's own command, so that any change to that recompiles the body.
    bool isInlined(const Tcl_Token* word, const char* name) const {
        if (literalOf(word) != name) return false;
        const Interp& state = *proc_.iPtr;
        const Command* command = inner(Tcl_FindCommand(inner(ns_)->interp, name, ns_, 0));
        return command && command->nsPtr == state.globalNsPtr && command->compileProc &&
               command->cmdEpoch == 0 && !command->deleteProc && !(command->flags & CMD_HAS_EXEC_TRACES) &&
               !(state.flags & DONT_COMPILE_CMDS_INLINE);
    }

    std::optional<Operand> operandOf(const Tcl_Token* word) const {
        if (std::optional<std::string_view> text = literalOf(word)) return constant(*text);
        bool isScalar =
            word->type == TCL_TOKEN_WORD && word->numComponents == 2 && word[1].type == TCL_TOKEN_VARIABLE;
        return isScalar ? localNamed(textOf(word[2])) : std::nullopt;
    }

    // The very value that the body would use. Tcl shares it with other code, from which it gets its type, and
    // an extension such as SQLite goes by that.
    std::optional<Operand> constant(std::string_view text) const {
        if (text.empty()) return Operand{Tcl_NewObj(), 0};
        Tcl_Obj* literal = fast::isOn() ? fast::literalIn(code_, text) : nullptr;
        return literal ? std::optional(Operand{literal, 0}) : std::nullopt;
    }

    std::optional<Operand> localNamed(std::string_view name) const {
        for (const CompiledLocal* local = proc_.firstLocalPtr; local; local = local->nextPtr) {
            bool isNamed = !(local->flags & VAR_TEMPORARY);
            if (isNamed && name == static_cast<const char*>(local->name))
                return Operand{{}, local->frameIndex};
        }
        return std::nullopt;
    }

    const Proc& proc_;
    const ByteCode& code_;
    Tcl_Namespace* ns_;
};

} // namespace

std::optional<StraightLine> straightLineOf(const Procedure& procedure, Tcl_Namespace* ns) {
    if (procedure.isPrecompiled()) return std::nullopt;
    return LineReader(procedure, ns).read(procedure.source());
}

bool isStepping(Tcl_Interp* interp) { return inner(interp)->tracePtr != nullptr; }

} // namespace cloak::tcl
