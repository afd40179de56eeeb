#include "tcl/procedure.h"

#include "tcl/fast/bytecode.h"
#include "tcl/fast/frames.h"
#include "tcl/fast/mode.h"
#include "tcl/nre.h"

#include <array>

namespace cloak::tcl {
namespace {

std::string_view nameOf(const CompiledLocal& local) {
    return {static_cast<const char*>(local.name), static_cast<std::size_t>(local.nameLength)};
}

// Null, with a message, on failure. For a "procbody", it is that value's own procedure.
Proc* createProc(Tcl_Interp* interp, Tcl_Obj* parameters, Tcl_Obj* body) {
    // Tcl copies a body that is shared, so the bytecode is ours alone.
    std::array<Value, 2> shared{body, body};
    Proc* proc = nullptr;
    return TclCreateProc(interp, nullptr, "", parameters, shared[0], &proc) == TCL_OK ? proc : nullptr;
}

bool isProcBody(Tcl_Obj* body) {
    return body->typePtr && body->typePtr->name == std::string_view("procbody");
}

// Returns its index.
Size addLocal(Proc& proc, std::string_view name, int flags) {
    auto* local = new (allocateForTcl<CompiledLocal>(name.size() + 1)) CompiledLocal();
    char* text = static_cast<char*>(local->name);
    text[name.copy(text, name.size())] = '\0';
    local->nameLength = static_cast<Size>(name.size());
    local->frameIndex = proc.numCompiledLocals++;
    local->flags = flags;
    (proc.lastLocalPtr ? proc.lastLocalPtr->nextPtr : proc.firstLocalPtr) = local;
    proc.lastLocalPtr = local;
    return local->frameIndex;
}

// Gives PROC, which has only its parameters, the code of LENDER and the locals that this uses.
void borrowCode(Proc& proc, const Proc& lender) {
    retainValue(lender.bodyPtr);
    releaseValue(std::exchange(proc.bodyPtr, lender.bodyPtr));
    for (const CompiledLocal* local = lender.firstLocalPtr; local; local = local->nextPtr) {
        if (local->frameIndex >= lender.numArgs) addLocal(proc, nameOf(*local), local->flags & ~VAR_RESOLVED);
    }
}

Status tellTenant(void* data[], Tcl_Interp*, Status status) {
    reinterpret_cast<void (*)(void*)>(data[1])(data[0]);
    return status;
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

Procedure::~Procedure() {
    TclProcDeleteProc(proc_);
    if (lender_) TclProcDeleteProc(lender_);
}

bool isPrecompiled(Tcl_Obj* body) {
    const ByteCode* code = codeOf(body);
    return isProcBody(body) || (code && (code->flags & TCL_BYTECODE_PRECOMPILED));
}

std::unique_ptr<Procedure> Procedure::create(Tcl_Interp* interp, Tcl_Obj* parameters, Tcl_Obj* body,
                                             const std::optional<SourcePlace>& place) {
    Proc* proc = createProc(interp, parameters, body);
    if (!proc) return nullptr;
    if (isProcBody(body)) {
        std::unique_ptr<Procedure> own = like(interp, *proc);
        TclProcDeleteProc(proc);
        return own;
    }
    if (place) recordPlace(*proc, *place);
    return std::unique_ptr<Procedure>(new Procedure(proc));
}

std::unique_ptr<Procedure> Procedure::ofBody(Tcl_Interp* interp, Tcl_Obj* body) {
    const ByteCode* code = tcl::isPrecompiled(body) ? codeOf(body) : nullptr;
    if (code && code->procPtr) return like(interp, *code->procPtr);
    Tcl_HashSearch search;
    for (Tcl_HashEntry* entry = Tcl_FirstHashEntry(inner(interp)->linePBodyPtr, &search); entry;
         entry = Tcl_NextHashEntry(&search)) {
        Proc& proc = *reinterpret_cast<Proc*>(entry->key.oneWordValue);
        if (proc.bodyPtr == body) return like(interp, proc);
    }
    return nullptr;
}

// A Proc knows one command, so even code without a source gets a Proc of its own.
std::unique_ptr<Procedure> Procedure::like(Tcl_Interp* interp, Proc& model) {
    const ByteCode* code = codeOf(model.bodyPtr);
    bool lacksSource = code && (code->flags & TCL_BYTECODE_PRECOMPILED);
    Proc* proc = createProc(interp, signatureOf(model), lacksSource ? Tcl_NewObj() : model.bodyPtr);
    if (!proc) return nullptr;
    if (std::optional<SourcePlace> place = recordedPlace(model)) recordPlace(*proc, *place);
    std::unique_ptr<Procedure> procedure(new Procedure(proc));
    if (lacksSource) {
        borrowCode(*proc, model);
        procedure->lender_ = &model;
        model.refCount++;
    }
    return procedure;
}

std::unique_ptr<Procedure> Procedure::clone(Tcl_Interp* interp) const {
    return like(interp, lender_ ? *lender_ : *proc_);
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

std::optional<SourcePlace> placeOfProc(Tcl_Command command) {
    const Proc* proc = TclIsProc(inner(command));
    return proc ? recordedPlace(*proc) : std::nullopt;
}

std::string_view Procedure::source() const {
    return proc_->bodyPtr->bytes ? textOf(proc_->bodyPtr) : std::string_view("");
}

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
    code_ = codeOf(proc_->bodyPtr);
    return TCL_OK;
}

void Procedure::compileToHiddenLocal(Tcl_Command command) {
    if (!fast::isOn()) return;
    inner(command)->compileProc = [](Tcl_Interp*, Tcl_Parse* words, Command*, CompileEnv* env) {
        Procedure* procedure = beingCompiled;
        if (words->numWords != 1 || !procedure || !procedure->offersHiddenLocal_ ||
            env->procPtr != procedure->proc_)
            return TCL_ERROR;
        if (procedure->hiddenLocal_ < 0) procedure->hiddenLocal_ = addLocal(*env->procPtr, "", VAR_TEMPORARY);
        fast::emitLoad(*env, procedure->hiddenLocal_);
        return TCL_OK;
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

Status Procedure::enter(Tcl_Interp* interp, Tcl_Namespace* ns, Tenant tenant, Args args, Size skip,
                        ErrorTracer* tracer) {
    const bool isFast = fast::isOn();
    CallFrame* frame = nullptr;
    if (isFast) {
        frame = fast::pushProcedureFrame(interp, ns);
    } else {
        Tcl_NRAddCallback(interp, tellTenant, tenant.context, reinterpret_cast<void*>(tenant.left), nullptr,
                          nullptr);
        frame = inner(Frame::push(interp, ns).get());
    }
    frame->isProcCallFrame = FRAME_IS_PROC | static_cast<int>(tenant.mark);
    frame->objc = args.size();
    frame->objv = args.begin();
    frame->procPtr = proc_;
    frame->clientData = tenant.context;

    // The caller links the locals that are members, far faster than a resolver could be asked for each.
    NRE_callback* below = TOP_CB(interp);
    Tcl_ResolveCompiledVarProc* resolver = std::exchange(inner(ns)->compiledVarResProc, nullptr);
    Status status = TclNRInterpProcCore(interp, nullptr, skip, tracer);
    if (resolver) inner(ns)->compiledVarResProc = resolver;

    if (!isFast) return status;
    if (status == TCL_OK) {
        fast::tellTenantAtEnd(interp, below, tenant);
    } else {
        tenant.left(tenant.context);
    }
    return status;
}

Status viewBytecode(Tcl_Interp* interp, List words, const Procedure& procedure, Tcl_Namespace* ns) {
    if (procedure.isPrecompiled())
        return fail(interp, {"TCL", "OPERATION", "DISASSEMBLE", "BYTECODE"},
                    {"may not disassemble prebuilt bytecode"});
    Value lambda = List{procedure.signature(), Value(procedure.source()), Value(ns->fullName)}.value();
    if (Status status = evalNow(interp, words.add("lambda").add(lambda)); status != TCL_OK) return status;

    // Now that Tcl has made a procedure of it, that can be told its place and compiled again.
    const Tcl_ObjType* type = lambda.get()->typePtr;
    std::optional<SourcePlace> place = procedure.place();
    if (!place || !type || type->name != std::string_view("lambdaExpr")) return TCL_OK;
    Proc& proc = *static_cast<Proc*>(lambda.get()->internalRep.twoPtrValue.ptr1);
    recordPlace(proc, *place);
    if (ByteCode* code = codeOf(proc.bodyPtr)) code->compileEpoch = inner(interp)->compileEpoch - 1;
    return evalNow(interp, words);
}

// Code that goes stale while it runs is finished from its text, and that forgets its file and lines. So the
// interpreter's epoch stays as it is, and each idle body falls behind it.
void expireIdleProcedures(Tcl_Interp* interp) {
    Tcl_HashSearch search;
    for (Tcl_HashEntry* entry = Tcl_FirstHashEntry(inner(interp)->linePBodyPtr, &search); entry;
         entry = Tcl_NextHashEntry(&search)) {
        ByteCode* code = codeOf(reinterpret_cast<const Proc*>(entry->key.oneWordValue)->bodyPtr);
        bool isIdle = code && code->refCount == 1 && !(code->flags & TCL_BYTECODE_PRECOMPILED);
        if (isIdle) code->compileEpoch = inner(interp)->compileEpoch - 1;
    }
}

} // namespace cloak::tcl
