#include "features/own/things.h"

#include "dispatch/dispatch.h"
#include "features/inside.h"
#include "features/own/tokens.h"
#include "itcl/lookups.h"
#include "scripts.h"
#include "tcl/channel_watch.h"
#include "tcl/tk_functions.h"
#include "variables/resolver.h"

namespace cloak::own {
namespace {

Status schedule(Tcl_Interp* interp, std::initializer_list<Tcl_Obj*> words) {
    return tcl::scheduleInPlace(
        interp, tcl::spliceUntilDone(interp, {words.begin(), static_cast<Size>(words.size())}, {}));
}

class OwnedObject final : public Thing {
public:
    explicit OwnedObject(Tcl_Command command) : Thing(Kind::Object), command_(command) {}

    Tcl_Command command() const override { return command_.token(); }
    bool isGone() const override { return !command_.get(); }
    Status scheduleRelease(Ledger& ledger) override {
        Tcl_Interp* interp = ledger.engine.interp;
        if (isGone()) return TCL_OK;
        Object* object = objectOf(ledger.engine, command_.get());
        if (!object) {
            if (loadScript(ledger.engine, scripts::own) != TCL_OK) return TCL_ERROR;
            return isGone()
                       ? TCL_OK
                       : schedule(interp, {Value("::cloak::Own::Destroy"), tcl::fullNameOf(command_.get())});
        }
        if (object->isDestructed || !object->isAlive()) return TCL_OK;
        if (itcl::isInstance(*object)) return itcl::scheduleDeletion(*object);
        name_ = object->name();
        words_ = {name_, ledger.destroy};
        return dispatch(*object, Route::Outside, {words_.data(), 2});
    }

private:
    const tcl::HeldCommand command_;
    Value name_;
    std::array<Tcl_Obj*, 2> words_{};
};

class OwnedWindow final : public Thing {
public:
    OwnedWindow(Tcl_Interp* interp, Tcl_Obj* path) : Thing(Kind::Window), path_(path), watch_(interp, path) {}

    bool isGone() const override { return watch_.isOver(); }
    Status scheduleRelease(Ledger& ledger) override {
        return isGone() ? TCL_OK : schedule(ledger.engine.interp, {Value("::destroy"), path_});
    }

private:
    const Value path_;
    const tcl::WindowWatch watch_;
};

class OwnedChannel final : public Thing {
public:
    OwnedChannel(Tcl_Interp* interp, Tcl_Obj* name, Tcl_Channel channel)
        : Thing(Kind::Channel), name_(name), watch_(interp, name, channel) {}

    bool isGone() const override { return !watch_.isHere(); }
    Status scheduleRelease(Ledger& ledger) override {
        return isGone() ? TCL_OK : schedule(ledger.engine.interp, {Value("::close"), name_});
    }

private:
    const Value name_;
    const tcl::ChannelWatch watch_;
};

// Tcl holds a timer's script until that has run or been cancelled. A program's own "after" may not.
class OwnedTimer final : public Thing {
public:
    OwnedTimer(Value id, Value script)
        : Thing(Kind::After), id_(std::move(id)), script_(std::move(script)), wasHeld_(script_.isShared()) {}

    bool isGone() const override { return wasHeld_ && !script_.isShared(); }
    Status scheduleRelease(Ledger& ledger) override {
        return isGone() ? TCL_OK : schedule(ledger.engine.interp, {ledger.after, ledger.cancel, id_});
    }

private:
    const Value id_;
    const Value script_;
    const bool wasHeld_;
};

// A trace or a binding. Its script names its object by a token, so it cannot be taken for anyone else's.
class OwnedHandler final : public Thing {
public:
    // The words are the variable or the tag, the operations or the event, and the script.
    OwnedHandler(Tcl_Interp* interp, Kind sort, List words)
        : Thing(sort), interp_(interp), words_(std::move(words)) {}

    bool isGone() const override { return countAlike() == 0; }
    bool isGoneBeside(Tally& newer) const override {
        return newer[std::string(words_.value().text())]++ >= countAlike();
    }
    Status scheduleRelease(Ledger&) override {
        Args words = words_.items();
        if (kind == Kind::Bind)
            return schedule(interp_, {Value("::cloak::Own::Unbind"), words[0], words[1], words[2]});
        return schedule(interp_,
                        {Value("::trace"), Value("remove"), Value("variable"), words[0], words[1], words[2]});
    }

private:
    // How many handlers with these words there are.
    std::size_t countAlike() const {
        SavedResult saved(interp_);
        List question{
            Value(kind == Kind::Trace ? "::cloak::Own::CountTraces" : "::cloak::Own::CountBindings")};
        Tcl_WideInt count = 1;
        if (tcl::evalNow(interp_, question.add(words_.items())) == TCL_OK)
            Tcl_GetWideIntFromObj(nullptr, Tcl_GetObjResult(interp_), &count);
        return static_cast<std::size_t>(count);
    }

    Tcl_Interp* const interp_;
    const List words_;
};

// It runs as the code that asked for it would, as far as that code's class or namespace is still there.
class OwnedCleanup final : public Thing {
public:
    OwnedCleanup(Tcl_Interp* interp, Args words) : Thing(Kind::Cleanup), words_(words) {
        if (const Call* call = currentCall(interp)) {
            self_ = call->self;
            declarer_ = call->method().declarer();
            role_ = call->hasReceiver() ? Method::Role::Ordinary : Method::Role::ClassProc;
        } else {
            home_ = Value(Tcl_GetCurrentNamespace(interp)->fullName);
        }
    }

    bool isGone() const override { return false; }
    Status scheduleRelease(Ledger& ledger) override {
        Tcl_Interp* interp = ledger.engine.interp;
        if (self_ && !self_->isDestroyed() && !declarer_->owner().isDestroyed()) {
            Tcl_Obj* name = words_.items()[0];
            return features::scheduleInside({*self_, *declarer_, role_}, "<cleanup>", Value("args"),
                                            Value("{*}$args"),
                                            tcl::spliceUntilDone(interp, {&name, 1}, words_.items()), 1);
        }
        if (!home_ || !tcl::findNamespace(interp, home_)) return tcl::scheduleInPlace(interp, words_.items());
        return schedule(interp, {Value("::namespace"), Value("eval"), home_, List(words_.items())});
    }

private:
    const List words_;
    Ref<Object> self_;
    Ref<Scope> declarer_;
    Method::Role role_ = Method::Role::Ordinary;
    Value home_;
};

// The full name of the member or namespace variable that CALL's frame means by WORD. Null, with a message, on
// failure.
Value variableMeant(const Call& call, Tcl_Obj* word) {
    Tcl_Interp* interp = call.self->interp();
    auto [whole, element] = tcl::splitElement(textOf(word));
    Value name;
    if (const Variable* member = memberNamed(call, whole)) {
        name = member->kind == Variable::Kind::Common
                   ? member->fullName
                   : call.self->cls().dialect->fullNameOf(*call.self, *member);
        if (!name) return {};
    } else if (isAbsolute(whole)) {
        name = Value(whole);
    } else if (isQualified(whole)) {
        name = tcl::fullNameWithin(Tcl_GetCurrentNamespace(interp), Value(whole));
        if (!name) name = join({"::", whole});
    } else if (Tcl_Var local = tcl::findLocalVariable(interp, whole)) {
        name = tcl::fullNameOf(interp, local);
    }
    if (name && !name.text().empty()) return join({name, element});
    fail(interp, {"TCL", "LOOKUP", "VARIABLE", word},
         {"can't trace \"", word, "\": it is neither a member nor a variable of a namespace"});
    return {};
}

} // namespace

Ref<Thing> thingFor(Tcl_Command object) { return make<OwnedObject>(tcl::originalOf(object)); }

Made makeObject(Ledger& ledger, Args words) {
    Tcl_Interp* interp = ledger.engine.interp;
    if (Tcl_Command command = Tcl_GetCommandFromObj(interp, words[0])) return {thingFor(command), words[0]};
    fail(interp, {"TCL", "LOOKUP", "OBJECT", words[0]}, {words[0], " does not refer to an object"});
    return {};
}

Made makeWindow(Ledger& ledger, Args words) {
    Tcl_Interp* interp = ledger.engine.interp;
    if (tcl::evalNow(interp, {Value("::winfo"), Value("class"), words[0]}) != TCL_OK) return {};
    return {make<OwnedWindow>(interp, words[0]), words[0]};
}

Made makeChannel(Ledger& ledger, Args words) {
    Tcl_Interp* interp = ledger.engine.interp;
    Tcl_Channel channel = Tcl_GetChannel(interp, textOf(words[0]).data(), nullptr);
    return channel ? Made{make<OwnedChannel>(interp, words[0], channel), words[0]} : Made();
}

Made makeCleanup(Ledger& ledger, Args words) {
    return {make<OwnedCleanup>(ledger.engine.interp, words), List(words).value()};
}

Made makeTimer(Ledger& ledger, Args words) {
    Tcl_Interp* interp = ledger.engine.interp;
    Tcl_WideInt delay = 0;
    if (Tcl_GetWideIntFromObj(nullptr, words[0], &delay) != TCL_OK && textOf(words[0]) != "idle") {
        fail(interp, {"TCL", "VALUE", "NUMBER"},
             {"expected a number of milliseconds or \"idle\" but got \"", words[0], "\""});
        return {};
    }
    Value script = commandToCall(*currentCall(interp), words.from(1)).value();
    Tcl_Obj* command[] = {ledger.after, words[0], script};
    if (Tcl_EvalObjv(interp, 3, command, TCL_EVAL_GLOBAL | TCL_EVAL_NOERR) != TCL_OK) return {};
    Value id = Tcl_GetObjResult(interp);
    return {make<OwnedTimer>(id, std::move(script)), id};
}

Made makeTrace(Ledger& ledger, Args words) {
    Tcl_Interp* interp = ledger.engine.interp;
    Value name = loadScript(ledger.engine, scripts::own) == TCL_OK
                     ? variableMeant(*currentCall(interp), words[0])
                     : Value();
    if (!name) return {};
    Value prefix = commandToCall(*currentCall(interp), words.from(2)).value();
    if (tcl::evalNow(interp, {Value("::trace"), Value("add"), Value("variable"), name, words[1], prefix}) !=
        TCL_OK)
        return {};
    return {make<OwnedHandler>(interp, Thing::Kind::Trace, List{name, words[1], prefix}), prefix};
}

Made makeBinding(Ledger& ledger, Args words) {
    Tcl_Interp* interp = ledger.engine.interp;
    if (loadScript(ledger.engine, scripts::own) != TCL_OK) return {};
    List command{Value("::cloak::Own::Bind"), words[0], words[1],
                 commandToCall(*currentCall(interp), words.from(2).first(1))};
    if (tcl::evalNow(interp, command.add(words.from(3))) != TCL_OK) return {};
    Value script = Tcl_GetObjResult(interp);
    return {make<OwnedHandler>(interp, Thing::Kind::Bind, List{words[0], words[1], script}), script};
}

} // namespace cloak::own
