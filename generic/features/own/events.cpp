#include "features/own/events.h"

#include "dispatch/dispatch.h"
#include "dispatch/option_watch.h"
#include "features/subjects.h"

namespace cloak::own {
namespace {

class Tie;

// Those that listen to one object, by name and oldest first.
class Audience final : public Attachment {
public:
    struct Seat : Link {
        Tie* tie = nullptr;
    };
    using Rows = std::map<std::string, IntrusiveList<Seat>, std::less<>>;

    Audience() = default;
    Audience(const Audience&) = delete;
    Audience& operator=(const Audience&) = delete;
    ~Audience() override { dismiss(); }

    // Null if nobody listens to EMITTER for NAME.
    static const IntrusiveList<Seat>* find(const Object& emitter, Tcl_Obj* name) {
        const auto* audience = emitter.attachment<Audience>();
        if (!audience) return nullptr;
        auto row = audience->rows.find(textOf(name));
        return row == audience->rows.end() ? nullptr : &row->second;
    }

    void holderEnding() override { dismiss(); }

    // None is empty.
    Rows rows;

private:
    void dismiss();
};

class Tie final : public Thing {
public:
    // WORDS are the method and its arguments.
    Tie(const Call& call, Args words)
        : Thing(Kind::Listen), listener_(*call.self), accessScope_(call.method().accessScope()),
          words_(words) {}
    ~Tie() override { leave(); }

    void join(Audience& audience, std::string_view name) {
        audience_ = &audience;
        row_ = audience.rows.try_emplace(std::string(name)).first;
        seat_.tie = this;
        row_->second.append(seat_);
    }

    void leave() {
        if (!audience_) return;
        seat_.unlink();
        if (row_->second.empty()) audience_->rows.erase(row_);
        audience_ = nullptr;
    }

    bool isGone() const override { return !audience_; }
    bool isListening() const { return audience_ && !listener_.hasEnded; }
    Status scheduleRelease(Ledger&) override { return TCL_OK; }

    Status scheduleCall(Args arguments) const {
        Tcl_Interp* interp = listener_.interp();
        List first{listener_.name()};
        return dispatchAs(accessScope_.get(), listener_, Route::Inside,
                          tcl::spliceUntilDone(interp, first.add(words_.items()).items(), arguments));
    }

private:
    void forgotten() override { leave(); }

    // It owns this, and so is in memory until this has left its audience.
    Object& listener_;
    const Ref<Scope> accessScope_;
    const List words_;
    Audience* audience_ = nullptr;
    Audience::Rows::iterator row_;
    Audience::Seat seat_;
};

void Audience::dismiss() {
    while (!rows.empty()) {
        Ref<Tie> tie = (*rows.begin()->second.begin()).tie;
        tie->leave();
        tie->forget();
    }
}

// One emit. Those that begin to listen meanwhile are not part of it.
class Emission : public Nesting {
public:
    Emission(Ledger& ledger, const IntrusiveList<Audience::Seat>& row, Args arguments)
        : Nesting(ledger.engine.interp, ledger.newestEmission), ledger_(ledger),
          frame_(tcl::Frame::current(ledger.engine.interp)), arguments_(arguments) {
        for (const Audience::Seat& seat : row) ties_.emplace_back(seat.tie);
        tcl::Frame::global(ledger.engine.interp).makeCurrent(ledger.engine.interp);
    }

    // A continuation, which frees SELF at the end.
    static Status goOn(Tcl_Interp* interp, Status status, Emission* self) {
        self->resume();
        bool mustStop = status == TCL_ERROR &&
                        (Tcl_InterpDeleted(interp) || tcl::isAbandoned(interp) || Tcl_LimitExceeded(interp) ||
                         Tcl_Canceled(interp, TCL_CANCEL_UNWIND) != TCL_OK);
        if (status != TCL_OK && !mustStop) self->report(interp, status);
        if (const Tie* tie = mustStop ? nullptr : self->next()) {
            tcl::then<goOn>(interp, self);
            tcl::addTailcallPoint(interp);
            tcl::forgetRewrittenUsage(interp);
            Tcl_ResetResult(interp);
            return tcl::checkNesting(interp) == TCL_OK ? tie->scheduleCall(self->arguments_.items())
                                                       : TCL_ERROR;
        }
        self->frame_.makeCurrent(interp);
        Ref<Ledger> ledger = self->ledger_;
        delete self;
        return mustStop ? status : succeed(interp);
    }

private:
    Emission& first() const { return static_cast<Emission&>(outermost()); }

    // Listeners that emit without end would otherwise each be tried at every level, which takes for ever.
    void report(Tcl_Interp* interp, Status status) {
        if (status == TCL_ERROR && errorCodeOf(interp).text() == "TCL LIMIT STACK") first().isRunaway_ = true;
        Tcl_BackgroundException(interp, status);
    }

    const Tie* next() {
        if (&first() == this) isRunaway_ = false;
        while (!first().isRunaway_ && called_ < ties_.size()) {
            if (const Tie* tie = ties_[called_++].get(); tie->isListening()) return tie;
        }
        return nullptr;
    }

    const Ref<Ledger> ledger_;
    const tcl::Frame frame_;
    const List arguments_;
    std::vector<Ref<Tie>> ties_;
    std::size_t called_ = 0;
    bool isRunaway_ = false;
};

void watchOptions(Object& emitter) {
    OptionWatch& watch = emitter.ensureExtras().attachments.ensure<OptionWatch>();
    watch.isWanted = [](const Object& object, Tcl_Obj* name) {
        return Audience::find(object, name) != nullptr;
    };
    watch.hear = [](Object& object, Tcl_Obj* name, Tcl_Obj* value) {
        Value held = value;
        SavedResult saved(object.interp());
        tcl::runNow(object.interp(), [&] { return scheduleEmission(object, name, {&value, 1}); });
    };
}

} // namespace

Made makeTie(Ledger& ledger, Args words) {
    Object* emitter = features::requireObject(ledger.engine, words[0]);
    if (!emitter) return {};
    Ref<Tie> tie = make<Tie>(*currentCall(ledger.engine.interp), words.from(2));
    if (!emitter->hasEnded) {
        tie->join(emitter->ensureExtras().attachments.ensure<Audience>(), textOf(words[1]));
        if (textOf(words[1]).substr(0, 1) == "-") watchOptions(*emitter);
    }
    return {tie, join({"listen#", std::to_string(ledger.engine.nextStamp())})};
}

Status scheduleEmission(Object& emitter, Tcl_Obj* name, Args arguments) {
    const IntrusiveList<Audience::Seat>* row = Audience::find(emitter, name);
    return row ? Emission::goOn(emitter.interp(), TCL_OK,
                                new Emission(Ledger::of(emitter.engine()), *row, arguments))
               : TCL_OK;
}

} // namespace cloak::own
