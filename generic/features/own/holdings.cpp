#include "features/own/holdings.h"

#include "tcl/frame.h"
#include "tcl/frame_end.h"

namespace cloak::own {
namespace {

struct LedgerSlot final : Attachment {
    explicit LedgerSlot(Engine& engine) : ledger(make<Ledger>(engine)) {}

    const Ref<Ledger> ledger;
};

struct ObjectsHoldings final : Attachment {
    explicit ObjectsHoldings(Ledger& ledger) : holdings(make<Holdings>(ledger)) {}

    bool wantsToScheduleEnd() const override { return !holdings->things().empty(); }
    Status scheduleEnd(Status status) override { return holdings->scheduleRelease(status); }
    void holderEnding() override { holdings->releaseNow(); }

    const Ref<Holdings> holdings;
};

class FramesHoldings final : public Holdings, public tcl::FrameEnd {
public:
    FramesHoldings(Ledger& all, const Tcl_CallFrame* frame) : Holdings(all), frame_(frame) {
        retain();
        await(all.engine.interp);
    }

    Status frameEnded(Tcl_Interp*, Status status) override {
        Ref<Holdings> held = this;
        release();
        ledger->byFrame.erase(frame_);
        return scheduleRelease(status);
    }

private:
    const Tcl_CallFrame* const frame_;
};

} // namespace

// The releasing of one owner's things, each in a continuation.
class Release : public Nesting {
public:
    Release(Holdings& holdings, Status status)
        : Nesting(holdings.ledger->engine.interp, holdings.ledger->newestRelease),
          interp_(holdings.ledger->engine.interp), frame_(tcl::Frame::current(interp_)), holdings_(holdings),
          result_(Tcl_GetObjResult(interp_)),
          failure_(status == TCL_OK ? nullptr : Tcl_SaveInterpState(interp_, status)),
          errorLine_(failure_ ? Tcl_GetErrorLine(interp_) : 0) {
        tcl::Frame::global(interp_).makeCurrent(interp_);
    }

    // A continuation, which frees SELF at the end.
    static Status goOn(Tcl_Interp* interp, Status status, Release* self) {
        self->resume();
        if (status != TCL_OK && !Tcl_InterpDeleted(interp) && !tcl::isAbandoned(interp))
            Tcl_BackgroundException(interp, status);
        self->thing_ = nullptr;
        if (!self->holdings_->things_.empty() && tcl::LastChance::isNeeded(interp)) {
            tcl::LastChance chance(interp);
            self->holdings_->releaseNow();
        }
        self->thing_ = self->next();
        if (!self->thing_) return finish(self);
        tcl::then<goOn>(interp, self);
        tcl::addTailcallPoint(interp);
        tcl::forgetRewrittenUsage(interp);
        Tcl_ResetResult(interp);
        return self->thing_->scheduleRelease(*self->holdings_->ledger);
    }

private:
    // Objects that are too deep in a chain of owners are left to the outermost, so that a chain can be of any
    // length.
    Ref<Thing> next() {
        constexpr unsigned deepest = 20;
        Holdings& outermosts = *static_cast<Release&>(outermost()).holdings_;
        while (Ref<Thing> thing = Tcl_InterpDeleted(interp_) ? nullptr : holdings_->takeNewest()) {
            if (depth() < deepest || thing->kind != Thing::Kind::Object || &outermosts == holdings_.get())
                return thing;
            outermosts.keep(*thing, nullptr);
        }
        return nullptr;
    }

    static Status finish(Release* finished) {
        Ref<Ledger> ledger = finished->holdings_->ledger;
        std::unique_ptr<Release> self(finished);
        Tcl_Interp* interp = self->interp_;
        self->frame_.makeCurrent(interp);
        if (!self->failure_) {
            Tcl_ResetResult(interp);
            return succeed(interp, self->result_);
        }
        Tcl_SetErrorLine(interp, self->errorLine_);
        return Tcl_RestoreInterpState(interp, self->failure_);
    }

    Tcl_Interp* const interp_;
    const tcl::Frame frame_;
    const Ref<Holdings> holdings_;
    const Value result_;
    Tcl_InterpState failure_;
    const int errorLine_;
    Ref<Thing> thing_;
};

Ledger& Ledger::of(Engine& engine) { return *engine.attachments.ensure<LedgerSlot>(engine).ledger; }

void Thing::forget() {
    Holdings* holdings = std::exchange(owner_, nullptr);
    if (!holdings) return;
    unlink();
    --holdings->count_;
    if (kind == Kind::Object) {
        holdings->ledger->byCommand.erase(command());
    } else {
        holdings->ledger->byHandle.erase(entry_);
    }
    forgotten();
    release();
}

Holdings::~Holdings() {
    while (takeNewest()) {
    }
}

Holdings* Holdings::of(const Object& owner) {
    const auto* slot = owner.attachment<ObjectsHoldings>();
    return slot ? slot->holdings.get() : nullptr;
}

Holdings& Holdings::ofFrame(Ledger& ledger) {
    const Tcl_CallFrame* frame = tcl::Frame::current(ledger.engine.interp).get();
    Holdings*& holdings = ledger.byFrame[frame];
    if (!holdings) holdings = new FramesHoldings(ledger, frame);
    return *holdings;
}

Ref<Thing> Holdings::takeNewest() {
    Ref<Thing> newest = things_.takeLast();
    if (newest) newest->forget();
    return newest;
}

void Holdings::keep(Thing& thing, Tcl_Obj* handle) {
    if (thing.kind == Thing::Kind::Object) {
        if (auto old = ledger->byCommand.find(thing.command()); old != ledger->byCommand.end())
            old->second->forget();
        ledger->byCommand.emplace(thing.command(), &thing);
    } else {
        thing.handle_ = handle;
        thing.entry_ = ledger->byHandle.emplace(textOf(handle), &thing);
        auto old = thing.entry_;
        while (thing.isUnique() && old != ledger->byHandle.begin() && (--old)->first == thing.entry_->first) {
            if (old->second->kind != thing.kind) continue;
            old->second->forget();
            break;
        }
    }
    thing.retain();
    thing.owner_ = this;
    things_.append(thing);
    ++count_;
}

void Holdings::forgetWhatIsGone() {
    Ref<Holdings> held = this;
    std::vector<Ref<Thing>> all;
    all.reserve(count_);
    for (Thing& thing : things_) all.emplace_back(thing);
    nextCheck_ = 2 * count_;
    Thing::Tally newer;
    for (auto thing = all.rbegin(); thing != all.rend(); ++thing) {
        if ((*thing)->isGoneBeside(newer)) (*thing)->forget();
    }
    nextCheck_ = std::max(fewestChecked, 2 * count_);
}

void Holdings::add(const Ref<Thing>& thing, Tcl_Obj* handle) {
    keep(*thing, handle);
    if (count_ > nextCheck_) forgetWhatIsGone();
}

void Holdings::addTo(Object& owner, const Ref<Thing>& thing, Tcl_Obj* handle) {
    Ledger& ledger = Ledger::of(owner.engine());
    if (!owner.hasEnded)
        return owner.ensureExtras().attachments.ensure<ObjectsHoldings>(ledger).holdings->add(thing, handle);
    Ref<Holdings> late = make<Holdings>(ledger);
    late->keep(*thing, handle);
    late->releaseNow();
}

Status Holdings::scheduleRelease(Status status) {
    Tcl_Interp* interp = ledger->engine.interp;
    if (things_.empty() || Tcl_InterpDeleted(interp)) return status;
    return Release::goOn(interp, TCL_OK, new Release(*this, status));
}

void Holdings::releaseNow() {
    Tcl_Interp* interp = ledger->engine.interp;
    if (things_.empty() || Tcl_InterpDeleted(interp)) return;
    SavedResult saved(interp);
    tcl::runNow(interp, [&] { return scheduleRelease(TCL_OK); });
}

} // namespace cloak::own
