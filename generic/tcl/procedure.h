// A real Tcl procedure body that belongs to no command, and runs in whichever namespace it is given.
// Its bytecode is shared by all namespaces whose resolver epochs agree, as Tcl's own object system does it.
#pragma once

#include "tcl/frame.h"
#include "tcl/origin.h"

#include <memory>
#include <type_traits>
#include <vector>

struct Proc;
struct ByteCode;

namespace cloak::tcl {

class Procedure {
public:
    struct Parameter {
        Value name;
        Value fallback;
    };
    struct Local {
        Size index;
        std::string_view name;
    };

    // One key of "info frame", whose value is worked out on request.
    struct FrameDetail {
        const char* key;
        Tcl_Obj* (*value)(void* data);
        void* data;
    };
    template <auto Describe, class Subject>
    static FrameDetail detail(const char* key, Subject& subject) {
        return {key, [](void* data) -> Tcl_Obj* { return Describe(*static_cast<Subject*>(data)); }, &subject};
    }

    // Whose a frame is, and how to tell them that it has gone.
    struct Tenant {
        FrameMark mark;
        void* context;
        void (*left)(void* context);
    };

    // Adds to errorInfo, while the failed frame is still current.
    using ErrorTracer = void(Tcl_Interp*, Tcl_Obj*);

    // Null, with a message, if PARAMETERS is malformed. PLACE is where BODY begins; see placeOfWord.
    static std::unique_ptr<Procedure> create(Tcl_Interp* interp, Tcl_Obj* parameters, Tcl_Obj* body,
                                             const std::optional<SourcePlace>& place = std::nullopt);
    // A copy of the procedure or native method whose body is this very value, if that came from a file or is
    // precompiled. Otherwise null.
    static std::unique_ptr<Procedure> ofBody(Tcl_Interp* interp, Tcl_Obj* body);
    std::unique_ptr<Procedure> clone(Tcl_Interp* interp) const;
    Procedure(const Procedure&) = delete;
    Procedure& operator=(const Procedure&) = delete;
    ~Procedure();

    void describe(FrameDetail first, FrameDetail second);

    std::vector<Parameter> parameters() const;
    // The parameters in the form that "proc" takes.
    Value signature() const;
    // If the code was precompiled, this says nothing about it.
    std::string_view source() const;
    bool isPrecompiled() const { return lender_ != nullptr; }
    std::optional<SourcePlace> place() const { return recordedPlace(*proc_); }
    bool accepts(Size count) const { return count >= required_ && (count <= named_ || variadic_); }
    // How many parameters there are, not counting a last "args".
    Size namedParameters() const { return named_; }

    // Whether the bytecode is good for NS. If so, it is made ready to run there.
    bool adoptNamespace(Tcl_Interp* interp, Tcl_Namespace* ns);
    Status compile(Tcl_Interp* interp, Tcl_Namespace* ns);

    // In a procedure that has asked for it, a call of COMMAND without arguments may compile to a read of a
    // hidden local, which whoever enters the procedure must link. Elsewhere it stays a call.
    static void compileToHiddenLocal(Tcl_Command command);
    void offerHiddenLocal() { offersHiddenLocal_ = true; }
    // Negative if the compiled body has none.
    Size hiddenLocal() const { return hiddenLocal_; }

    // The rest is for a compiled procedure.

    // The named locals that are not parameters.
    std::vector<Local> locals() const;
    ::ByteCode* code() const { return code_; }
    ::Proc* proc() const { return proc_; }

    // Pushes a frame that carries CONTEXT, binds the arguments from SKIP on, and schedules the body. On
    // success the frame is current and none of the body has run. Left(context) is called when the frame has
    // been popped, which on failure may be before this returns.
    template <auto Left = nullptr, class Context>
    Status enter(Tcl_Interp* interp, Tcl_Namespace* ns, Context& context, Args args, Size skip,
                 ErrorTracer* tracer) {
        auto left = []([[maybe_unused]] void* data) noexcept {
            if constexpr (!std::is_null_pointer_v<decltype(Left)>) Left(*static_cast<Context*>(data));
        };
        return enter(interp, ns, {Context::frameMark, &context, left}, args, skip, tracer);
    }

private:
    struct Identity;

    explicit Procedure(::Proc* proc);
    static std::unique_ptr<Procedure> like(Tcl_Interp* interp, ::Proc& model);
    Status enter(Tcl_Interp* interp, Tcl_Namespace* ns, Tenant tenant, Args args, Size skip,
                 ErrorTracer* tracer);

    ::Proc* proc_;
    // The precompiled procedure whose code this one runs, if any.
    ::Proc* lender_ = nullptr;
    ::ByteCode* code_ = nullptr;
    Size required_ = 0;
    Size named_ = 0;
    Size hiddenLocal_ = -1;
    bool variadic_ = false;
    bool offersHiddenLocal_ = false;
    std::unique_ptr<Identity> identity_;
};

// Whether BODY is a "procbody", as tbcload makes, or the code of one. Its text is empty, whatever it does.
bool isPrecompiled(Tcl_Obj* body);

// Runs the command WORDS, a viewer of bytecode that still lacks its last two words, on PROCEDURE as if it
// were a lambda in NS.
Status viewBytecode(Tcl_Interp* interp, List words, const Procedure& procedure, Tcl_Namespace* ns);

// Has every procedure that came from a file, and is not running, compiled again at its next call.
void expireIdleProcedures(Tcl_Interp* interp);

// The parameters and the body of COMMAND, if "proc" made it.
std::optional<List> definitionOfProc(Tcl_Command command);
// Where its body begins, if Tcl knows.
std::optional<SourcePlace> placeOfProc(Tcl_Command command);

} // namespace cloak::tcl
