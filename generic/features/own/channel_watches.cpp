// Being told when a channel is closed, which Tcl offers only to C. A channel may have moved to another thread
// by then, and there the watch only marks itself as over.
#include "features/own/own.h"

#include <atomic>
#include <unordered_map>

namespace cloak::own {
namespace {

struct ChannelWatches;

struct ChannelWatch {
    std::atomic<bool> isOver = false;
    Tcl_ThreadId thread = Tcl_GetCurrentThread();
    // For that thread alone. Null once the interpreter has gone.
    ChannelWatches* owner = nullptr;
    std::string name;
};

struct ChannelWatches final : Attachment {
    struct Entry {
        std::shared_ptr<ChannelWatch> watch;
        Value command;
    };

    explicit ChannelWatches(Tcl_Interp* home) : interp(home) {}
    ChannelWatches(const ChannelWatches&) = delete;
    ChannelWatches& operator=(const ChannelWatches&) = delete;
    ~ChannelWatches() override {
        for (auto& entry : byName) entry.second.watch->owner = nullptr;
    }

    bool has(Tcl_Obj* name) const {
        auto found = byName.find(std::string(textOf(name)));
        return found != byName.end() && !found->second.watch->isOver;
    }

    Tcl_Interp* const interp;
    std::unordered_map<std::string, Entry> byName;
};

void channelClosed(void* data) noexcept {
    std::unique_ptr<std::shared_ptr<ChannelWatch>> held(static_cast<std::shared_ptr<ChannelWatch>*>(data));
    ChannelWatch& watch = **held;
    watch.isOver = true;
    if (watch.thread != Tcl_GetCurrentThread() || !watch.owner) return;
    auto entry = watch.owner->byName.extract(watch.name);
    runAside(watch.owner->interp, List{entry.mapped().command, Value(watch.name)}.items());
}

// Gives COMMAND the channel's name when it is closed. A channel has one watch, which lasts until then.
Status watchChannelPrimitive(oo::Language& language, Tcl_Interp* interp, Args args) {
    Tcl_Channel channel = Tcl_GetChannel(interp, textOf(args[1]).data(), nullptr);
    if (!channel) return TCL_ERROR;
    ChannelWatches& all = language.engine.attachments.ensure<ChannelWatches>(interp);
    if (all.has(args[1])) return TCL_OK;
    auto watch = std::make_shared<ChannelWatch>();
    watch->owner = &all;
    watch->name = textOf(args[1]);
    all.byName[watch->name] = {watch, args[2]};
    Tcl_CreateCloseHandler(channel, channelClosed, new std::shared_ptr<ChannelWatch>(watch));
    return TCL_OK;
}

// Whether the name still means the channel that was watched, in this interpreter.
Status isWatchedChannelPrimitive(oo::Language& language, Tcl_Interp* interp, Args args) {
    bool isSame = language.engine.attachments.ensure<ChannelWatches>(interp).has(args[1]) &&
                  Tcl_GetChannel(interp, textOf(args[1]).data(), nullptr);
    Tcl_ResetResult(interp);
    return succeed(interp, Value::boolean(isSame));
}

constexpr oo::CommandSpec channelPrimitives[] = {
    {"Engine::watchChannel", {2, 2, "channel command"}, watchChannelPrimitive},
    {"Engine::isWatchedChannel", {1, 1, "channel"}, isWatchedChannelPrimitive},
};

} // namespace

void installChannelWatches(oo::Language& language) {
    for (const oo::CommandSpec& spec : channelPrimitives) language.create(spec);
}

} // namespace cloak::own
