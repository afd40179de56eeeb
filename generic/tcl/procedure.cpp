#include "tcl/procedure.h"

#include "tcl/instruction.h"
#include "tcl/origin.h"

#include <algorithm>
#include <array>

namespace cloak::tcl {
namespace {

std::string_view nameOf(const CompiledLocal& local) {
    return {static_cast<const char*>(local.name), static_cast<std::size_t>(local.nameLength)};
}

Proc* createProc(Tcl_Interp* interp, Tcl_Obj* parameters, Tcl_Obj* body) {
    // Tcl copies a body that is shared, so the bytecode is ours alone. A precompiled one is read as text.
    bool isPrecompiled = body->typePtr && body->typePtr->name == std::string_view("procbody");
    std::array<Value, 2> shared;
    shared.fill(isPrecompiled ? Value(textOf(body)) : Value(body));
    Proc* proc = nullptr;
    return TclCreateProc(interp, nullptr, "", parameters, shared[0], &proc) == TCL_OK ? proc : nullptr;
}

std::vector<Procedure::Parameter> parametersOf(const Proc& proc) {
    std::vector<Procedure::Parameter> all;
    CompiledLocal* parameter = proc.firstLocalPtr;
    for (Size i = 0; i < proc.numArgs; ++i, parameter = parameter->nextPtr) {
        all.push_back({Value(nameOf(*parameter)), parameter->defValuePtr});
    }
    return all;
}

Value signatureOf(const Proc& proc) {
    List all;
    for (const Procedure::Parameter& parameter : parametersOf(proc)) {
        List one{parameter.name};
        if (parameter.fallback) one.add(parameter.fallback);
        all.add(one);
    }
    return all.value();
}

// Tcl tells a command's compiler which procedure it is in, and nothing of that procedure's owner.
thread_local Procedure* beingCompiled;

Size addTemporary(Proc& proc) {
    auto* local = new (allocateForTcl<CompiledLocal>(1)) CompiledLocal();
    local->name[0] = '\0';
    local->frameIndex = proc.numCompiledLocals++;
    local->flags = VAR_TEMPORARY;
    (proc.lastLocalPtr ? proc.lastLocalPtr->nextPtr : proc.firstLocalPtr) = local;
    proc.lastLocalPtr = local;
    return local->frameIndex;
}

bool emitLoad(CompileEnv& env, Size local) {
    constexpr int length = 5;
    const auto* table = static_cast<const InstructionDesc*>(TclGetInstructionTable());
    const InstructionDesc* load = table;
    while (load->name && (load->numBytes != length || mnemonicOf(*load) != "loadScalar")) ++load;
    if (!load->name) return false;
    if (env.codeNext + length > env.codeEnd) TclExpandCodeArray(&env);
    *env.codeNext++ = static_cast<unsigned char>(load - table);
    for (unsigned shift : {24U, 16U, 8U, 0U})
        *env.codeNext++ = static_cast<unsigned char>(static_cast<unsigned>(local) >> shift);
    if (env.atCmdStart < 2) env.atCmdStart = 0;
    env.maxStackDepth = std::max(env.maxStackDepth, ++env.currStackDepth);
    return true;
}

} // namespace

// "info frame" asks a procedure's command who it is. One that has no name is asked for its extra details.
struct Procedure::Identity {
    Command command{};
    ExtraFrameInfo details{};
};

Procedure::Procedure(Proc* proc) : proc_(proc), identity_(std::make_unique<Identity>()) {
    identity_->command.clientData = &identity_->details;
    proc_->cmdPtr = &identity_->command;
    CompiledLocal* parameter = proc_->firstLocalPtr;
    for (Size i = 0; i < proc_->numArgs; ++i, parameter = parameter->nextPtr) {
        variadic_ = parameter->flags & VAR_IS_ARGS;
        if (variadic_) break;
        named_ = i + 1;
        if (!parameter->defValuePtr) required_ = named_;
    }
}

Procedure::~Procedure() { TclProcDeleteProc(proc_); }

std::unique_ptr<Procedure> Procedure::create(Tcl_Interp* interp, Tcl_Obj* parameters, Tcl_Obj* body) {
    Proc* proc = createProc(interp, parameters, body);
    if (!proc) return nullptr;
    recordOrigin(interp, proc, body);
    return std::unique_ptr<Procedure>(new Procedure(proc));
}

std::unique_ptr<Procedure> Procedure::clone(Tcl_Interp* interp) const {
    Proc* proc = createProc(interp, signature(), proc_->bodyPtr);
    if (!proc) return nullptr;
    copyOrigin(interp, proc_, proc);
    return std::unique_ptr<Procedure>(new Procedure(proc));
}

void Procedure::describe(FrameDetail first, FrameDetail second) {
    identity_->details = {2, {{first.key, first.value, first.data}, {second.key, second.value, second.data}}};
}

std::vector<Procedure::Parameter> Procedure::parameters() const { return parametersOf(*proc_); }

Value Procedure::signature() const { return signatureOf(*proc_); }

std::optional<List> definitionOfProc(Tcl_Command command) {
    const Proc* proc = TclIsProc(inner(command));
    if (!proc) return std::nullopt;
    return List{signatureOf(*proc), Value(textOf(proc->bodyPtr))};
}

std::string_view Procedure::source() const { return textOf(proc_->bodyPtr); }

bool Procedure::adoptNamespace(Tcl_Interp* interp, Tcl_Namespace* ns) {
    if (!code_ || code_->compileEpoch != inner(interp)->compileEpoch) return false;
    if (code_->nsEpoch != inner(ns)->resolverEpoch) return false;
    code_->nsPtr = inner(ns);
    return true;
}

Status Procedure::compile(Tcl_Interp* interp, Tcl_Namespace* ns) {
    code_ = nullptr;
    hiddenLocal_ = -1;
    Procedure* outer = std::exchange(beingCompiled, this);
    Status status = TclProcCompileProc(interp, proc_, proc_->bodyPtr, inner(ns), "body of method", "");
    beingCompiled = outer;
    if (status != TCL_OK) return status;
    code_ = static_cast<ByteCode*>(proc_->bodyPtr->internalRep.twoPtrValue.ptr1);
    return TCL_OK;
}

void Procedure::compileToHiddenLocal(Tcl_Command command) {
    inner(command)->compileProc = [](Tcl_Interp*, Tcl_Parse* words, Command*, CompileEnv* env) {
        Procedure* procedure = beingCompiled;
        if (words->numWords != 1 || !procedure || !procedure->offersHiddenLocal_ ||
            env->procPtr != procedure->proc_)
            return TCL_ERROR;
        if (procedure->hiddenLocal_ < 0) procedure->hiddenLocal_ = addTemporary(*procedure->proc_);
        return emitLoad(*env, procedure->hiddenLocal_) ? TCL_OK : TCL_ERROR;
    };
}

std::vector<Procedure::Local> Procedure::locals() const {
    std::vector<Local> all;
    for (CompiledLocal* local = proc_->firstLocalPtr; local; local = local->nextPtr) {
        if (!(local->flags & (VAR_ARGUMENT | VAR_TEMPORARY)))
            all.push_back({local->frameIndex, nameOf(*local)});
    }
    return all;
}

void Procedure::substituteLiteral(Tcl_Obj* word) {
    for (Size i = 0; i < code_->numLitObjects; ++i) {
        Tcl_Obj*& literal = code_->objArrayPtr[i];
        if (!literal->bytes || textOf(literal) != textOf(word)) continue;
        if (Tcl_IsShared(literal)) {
            // Other code must not inherit what the compiler cached here.
            if (literal->typePtr && literal->typePtr->freeIntRepProc)
                literal->typePtr->freeIntRepProc(literal);
            literal->typePtr = nullptr;
        } else {
            retainValue(word);
            releaseValue(std::exchange(literal, word));
        }
    }
}

} // namespace cloak::tcl
