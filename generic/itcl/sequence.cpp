#include "itcl/sequence.h"

#include "dispatch/invoke.h"
#include "dispatch/shape.h"
#include "itcl/functions.h"
#include "itcl/lookups.h"

#include <algorithm>

namespace cloak::itcl {

// Counted, since another coroutine can call a constructor and be suspended past the end of the construction.
struct Progress : Counted<Progress> {
    Progress(Object& subject, Sequence& steps)
        : object(subject), sequence(steps), started(steps.ends.size()) {}

    // The step of the sequence that CALL runs, which has been marked; nullopt if it is not one of them.
    std::optional<std::size_t> mark(const Call& call) {
        auto index = static_cast<std::size_t>(call.step - call.chain->target());
        // A chain that has a stub in it has two steps for one class.
        const std::vector<Step>& steps = sequence->chain->steps;
        if (index > 0 && index <= steps.size() &&
            &steps[index - 1].method->declarer() == &call.method().declarer())
            --index;
        if (index >= started.size()) return std::nullopt;
        started[index] = true;
        return index;
    }

    Object& object;
    Ref<Sequence> sequence;
    std::vector<bool> started;
};

namespace {

struct Sequences final : Attachment {
    Ref<Sequence> constructors;
    Ref<Sequence> destructors;
};

Ref<Sequence> sequenceOf(Chain* chain) {
    if (!chain) return nullptr;
    Ref<Sequence> sequence = make<Sequence>();
    sequence->chain = chain;
    sequence->ends.assign(chain->steps.size(), chain->steps.size());
    auto classAt = [&](std::size_t index) -> Class& {
        return chain->steps[index].method->declarer().family();
    };
    std::vector<std::size_t> open;
    for (std::size_t index = 0; index < chain->steps.size(); ++index) {
        for (; !open.empty() && !derivesFrom(classAt(open.back()), classAt(index)); open.pop_back()) {
            sequence->ends[open.back()] = index;
        }
        open.push_back(index);
        sequence->words.add(qualifiedNameOf(classAt(index), *chain->steps[index].method->name()));
    }
    return sequence;
}

const Sequences& sequencesOf(Class& cls) {
    Shape& shape = Shape::of(cls);
    if (const Sequences* known = shape.attachments.find<Sequences>()) return *known;
    Language& language = Language::of(cls.engine);
    Sequences& sequences = shape.attachments.ensure<Sequences>();
    sequences.constructors = sequenceOf(shape.chain(*language.constructor));
    sequences.destructors = sequenceOf(shape.chain(*language.destructor));
    return sequences;
}

Progress* progressIn(const Language::Underway& underway, const Object* object) {
    auto found = underway.find(object);
    return found == underway.end() ? nullptr : found->second;
}

Status endProgress(Tcl_Interp*, Status status, Language::Underway* underway, Progress* progress) {
    underway->erase(&progress->object);
    progress->release();
    return status;
}

Progress& beginProgress(Language::Underway& underway, Object& object, Sequence& sequence) {
    auto* progress = new Progress(object, sequence);
    progress->retain();
    tcl::then<endProgress>(object.interp(), &underway, progress);
    underway[&object] = progress;
    return *progress;
}

Status invokeUnasked(Object& object, Sequence& sequence, std::size_t index) {
    Args words = sequence.words.items().from(static_cast<Size>(index)).first(1);
    return invoke({&object, sequence.chain.get(), &sequence.chain->steps[index], 1}, words);
}

Status runUnlessStarted(Tcl_Interp*, Status status, Progress* progress, Step* step) {
    auto index = static_cast<std::size_t>(step - progress->sequence->chain->steps.data());
    if (status != TCL_OK || progress->started[index] || progress->object.isBuried()) return status;
    return invokeUnasked(progress->object, *progress->sequence, index);
}

Status releaseProgress(Tcl_Interp*, Status status, Progress* progress) {
    progress->release();
    return status;
}

// Schedules the outermost constructors from FIRST up to END, of which each sees to its own bases.
Status scheduleBases(Progress& progress, std::size_t first, std::size_t end) {
    Sequence& sequence = *progress.sequence;
    progress.retain();
    tcl::then<releaseProgress>(progress.object.interp(), &progress);
    for (std::size_t index = first; index < end; index = sequence.ends[index]) {
        tcl::then<runUnlessStarted>(progress.object.interp(), &progress, &sequence.chain->steps[index]);
    }
    return TCL_OK;
}

Status leaveClass(Tcl_Interp* interp, Status status) {
    tcl::Frame::pop(interp);
    return status;
}

// A base's constructor counts levels as if the constructor of CLS had called it, though that has not begun.
void enterClassUntilDone(Object& cls, Args args) {
    if (cls.isDestroyed() || !cls.ns()) return;
    tcl::Frame::push(cls.interp(), cls.ns(), args);
    tcl::then<leaveClass>(cls.interp());
}

class Special final : public ScriptMethod {
public:
    Special(std::unique_ptr<tcl::Procedure> procedure, Language& language, std::optional<int> initLines)
        : ScriptMethod(std::move(procedure)), language_(language), initLines_(initLines) {}

    Status invoke(const Call& call, Args args) override {
        bool constructs = role() == Role::Constructor;
        Progress* progress =
            progressIn(constructs ? language_.constructing : language_.destructing, call.self);
        std::optional<std::size_t> index = progress ? progress->mark(call) : std::nullopt;
        bool hasBases = index && progress->sequence->ends[*index] > *index + 1;
        if (!hasBases || !constructs || initLines_ || !procedure().accepts(args.size() - call.skip))
            return runScript(call, args);

        const Call& kept = persist(call);
        tcl::thenRun(call.self->interp(), [this, &kept, args](Status status) {
            return status == TCL_OK && !kept.self->isBuried() ? runScript(kept, args) : status;
        });
        enterClassUntilDone(declarer().owner(), args);
        return scheduleBases(*progress, *index + 1, progress->sequence->ends[*index]);
    }

    int lineInBody(int line) const {
        return line > initLines_.value_or(0) ? line - initLines_.value_or(0) : line;
    }

private:
    Status runScript(const Call& call, Args args) {
        tcl::addTailcallPoint(language_.engine.interp);
        return ScriptMethod::invoke(call, args);
    }

    Language& language_;
    // If there is init code: how many lines of the script come before the body.
    const std::optional<int> initLines_;
};

// A semicolon does not end a comment, and either ending may be escaped.
const char* endOfCommandAfter(std::string_view script) {
    std::size_t lastLine = script.rfind('\n') + 1;
    while (lastLine > 1 && script[lastLine - 2] == '\\') lastLine = script.rfind('\n', lastLine - 2) + 1;
    if (script.back() == '\\') return "\n\n";
    return script.find('#', lastLine) == std::string_view::npos ? ";" : "\n";
}

Status endDestructors(Tcl_Interp*, Status status, Object* object) {
    frameEnded(*object);
    return status;
}

} // namespace

Ref<Method> makeSpecial(Language& language, const Declaration& declaration) {
    // Init code shares the body's locals, so the two are one script, with their lines as they were written.
    Value script = declaration.body;
    std::optional<int> initLines;
    std::optional<tcl::SourcePlace> place = tcl::placeOfWord(language.engine.interp, script);
    bool hasInit = declaration.init && !declaration.init.text().empty();
    if ((declaration.init && tcl::isPrecompiled(declaration.init)) ||
        (hasInit && tcl::isPrecompiled(script))) {
        fail(language.engine.interp, {"CLOAK", "ITCL", "PRECOMPILED"},
             {"a constructor that has init code cannot be precompiled"});
        return nullptr;
    }
    if (hasInit) {
        Value prologue =
            join({declaration.init, endOfCommandAfter(declaration.init.text()), constructBasesName, ";"});
        initLines = static_cast<int>(std::count(prologue.text().begin(), prologue.text().end(), '\n'));
        if (place) place->line = std::max<Size>(place->line - *initLines, 1);
        script = join({prologue, declaration.body});
    }
    auto procedure = tcl::Procedure::create(language.engine.interp, declaration.parameters, script, place);
    return procedure ? make<Special>(std::move(procedure), language, initLines) : nullptr;
}

Ref<Method> makeReplacement(const Method& original, Tcl_Obj* parameters, Tcl_Obj* body) {
    Tcl_Interp* interp = original.engine().interp;
    const Declaration* declared = declarationOf(original);
    bool hasInit = declared && declared->init && !declared->init.text().empty();
    auto procedure = tcl::Procedure::create(interp, parameters, body, tcl::placeOfWord(interp, body));
    return procedure ? make<Special>(std::move(procedure), Language::of(original.engine()),
                                     hasInit ? std::optional(0) : std::nullopt)
                     : nullptr;
}

int lineInBody(const Method& method, int line) {
    const auto* special = dynamic_cast<const Special*>(&method);
    return special ? special->lineInBody(line) : line;
}

Sequence* constructorsOf(Class& cls) { return sequencesOf(cls).constructors.get(); }

bool hasDestructors(Object& object) { return static_cast<bool>(sequencesOf(object.cls()).destructors); }

Status runConstructors(Object& object, Sequence& constructors, Args args, Size skip) {
    Chain& chain = *constructors.chain;
    std::size_t count = chain.steps.size();
    Progress* progress =
        count > 1 ? &beginProgress(Language::of(object.engine()).constructing, object, constructors)
                  : nullptr;
    if (&chain.target()->method->declarer() == &object.cls().members)
        return invoke({&object, &chain, chain.target(), skip}, args);
    if (progress) return scheduleBases(*progress, 0, count);
    tcl::keepUntilDone(object.interp(), constructors.words);
    return invokeUnasked(object, constructors, 0);
}

Status runDestructors(Object& object) {
    Tcl_Interp* interp = object.interp();
    Sequence* destructors = sequencesOf(object.cls()).destructors.get();
    if (!destructors) return TCL_OK;
    std::vector<Step>& steps = destructors->chain->steps;
    if (steps.size() == 1) {
        tcl::keepUntilDone(interp, destructors->words);
        return invokeUnasked(object, *destructors, 0);
    }
    // The later destructors still have the object's variables if an earlier one takes its command away.
    frameBegan(object);
    tcl::then<endDestructors>(interp, &object);
    Progress& progress = beginProgress(Language::of(object.engine()).destructing, object, *destructors);
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
        tcl::then<runUnlessStarted>(interp, &progress, &*step);
    }
    return TCL_OK;
}

Status constructBases(Language& language, Tcl_Interp* interp, Args) {
    const Call* call = currentCall(interp);
    bool constructs = call && call->method().role() == Method::Role::Constructor;
    Progress* progress = constructs ? progressIn(language.constructing, call->self) : nullptr;
    std::optional<std::size_t> index = progress ? progress->mark(*call) : std::nullopt;
    return index ? scheduleBases(*progress, *index + 1, progress->sequence->ends[*index]) : TCL_OK;
}

} // namespace cloak::itcl
