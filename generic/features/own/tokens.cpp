#include "features/own/tokens.h"

#include "dispatch/dispatch.h"
#include "oo/language.h"

#include <map>

namespace cloak::own {
namespace {

struct Token {
    Value number;
    Object* object;
    Ref<Scope> accessScope;
    Ref<Name> method;
};

struct Tokens final : Attachment {
    tsl::robin_map<Tcl_WideInt, const Token*> byNumber;
    Tcl_WideInt last = 0;
    const Value command{"::cloak::Engine::call"};
};

Status callPrimitive(oo::Language& language, Tcl_Interp* interp, Args args) {
    Tcl_WideInt number = 0;
    const Tokens& all = language.engine.attachments.ensure<Tokens>();
    auto found = Tcl_GetWideIntFromObj(nullptr, args[1], &number) == TCL_OK ? all.byNumber.find(number)
                                                                            : all.byNumber.end();
    const Token* token = found == all.byNumber.end() ? nullptr : found->second;
    if (!token || token->object->isDestroyed() || token->method->text() != textOf(args[3]))
        return fail(interp, {"CLOAK", "DELETED"},
                    {"can't call method \"", args[3], "\" of ", args[2], ", which has been destroyed"});
    return dispatchAs(token->accessScope.get(), *token->object, Route::Inside, args.from(2));
}

constexpr oo::CommandSpec callSpec{
    "Engine::call", {3, oo::any, "token object method ?arg ...?"}, callPrimitive};

// An object's tokens.
class Issuer final : public Attachment {
public:
    explicit Issuer(Object& object) : engine_(object.engine()), object_(object) {}
    Issuer(const Issuer&) = delete;
    Issuer& operator=(const Issuer&) = delete;
    ~Issuer() override {
        auto* all = engine_.attachments.find<Tokens>();
        for (const auto& entry : tokens_) {
            if (all) all->byNumber.erase(entry.second.first);
        }
    }

    const Token& issue(Tokens& all, Scope& accessScope, const Ref<Name>& method) {
        auto [place, isNew] = tokens_.try_emplace({&accessScope, method.get()});
        auto& [number, token] = place->second;
        if (!isNew) return token;
        if (all.last == 0) oo::Language::of(engine_).create(callSpec);
        number = ++all.last;
        token = {Value::number(number), &object_, accessScope, method};
        all.byNumber.emplace(number, &token);
        return token;
    }

private:
    Engine& engine_;
    Object& object_;
    std::map<std::pair<const Scope*, const Name*>, std::pair<Tcl_WideInt, Token>> tokens_;
};

} // namespace

List commandToCall(const Call& call, Args words) {
    Object& object = *call.self;
    Engine& engine = object.engine();
    Tokens& all = engine.attachments.ensure<Tokens>();
    const Token& token = object.ensureExtras().attachments.ensure<Issuer>(object).issue(
        all, call.method().accessScope(), engine.names.internWord(words[0]));
    List command{all.command, token.number, object.name(), words[0]};
    if (words.size() > 1) command.add(words.from(1));
    return command;
}

} // namespace cloak::own
