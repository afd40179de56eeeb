// Classes that use every part of cloak.hpp.
#include <cloak.hpp>

namespace {

int liveCounters = 0;

struct Counter {
    Counter(int start, std::optional<int> pace) : total(start), step(pace.value_or(1)) {
        if (start < 0) throw std::invalid_argument("negative start");
        ++liveCounters;
    }
    Counter(const Counter& other) : total(other.total), step(other.step) {
        if (total == 13) throw cloak::Error("unlucky copy", {"COUNTER", "COPY"});
        ++liveCounters;
    }
    Counter& operator=(const Counter&) = delete;
    ~Counter() { --liveCounters; }

    int add(int amount) { return total += amount * step; }
    int get() const noexcept { return total; }
    void set(int value) { total = value; }
    Counter& itself() { return *this; }

    int total;
    int step;
    const std::string kind = "counter";
    std::shared_ptr<Counter> partner;
};

struct Lock {
    std::unique_ptr<int> key;
};

struct Stranger {};
struct Echo {};

struct Point {
    int x;
    int y;
};

int sumWith(const Counter& self, const Counter& other) { return self.total + other.total; }

} // namespace

template <>
struct cloak::Converter<Point> {
    static constexpr const char* name = "point";
    static Point fromTcl(Tcl_Interp* interp, Tcl_Obj* value) {
        auto pair = cloak::fromTcl<std::vector<int>>(interp, value);
        return {pair.at(0), pair.at(1)};
    }
    static Value toTcl(Tcl_Interp* interp, Point point) {
        return cloak::toTcl(interp, std::vector{point.x, point.y});
    }
};

namespace {

void bindCounter(Tcl_Interp* interp) {
    cloak::Class<Counter>(interp, "::Counter")
        .constructor<int, std::optional<int>>({"start", "step"})
        .method("add", &Counter::add, {"amount"})
        .method("get", &Counter::get)
        .method("set", &Counter::set)
        .method("itself", &Counter::itself)
        .method("sum", sumWith)
        .method("Quiet", &Counter::get, cloak::Visibility::Unexported)
        .method("family", &Counter::get, cloak::Visibility::Protected)
        .method("secret", &Counter::get, cloak::Visibility::Private)
        .method("doubled", [](Counter& self) { return Counter(self.total * 2, self.step); })
        .method("drain", [](Counter& self,
                            Counter* other) { return other ? self.add(std::exchange(other->total, 0)) : -1; })
        .method("my", [](Counter&, const cloak::Call& call,
                         const std::string& name) { return call.my<int>(name) + 1; })
        .method("chain",
                [](Counter&, cloak::Call call, int value) { return call.next<std::string>(value + 1); })
        .method("around",
                [](Counter& self, cloak::Call call, Counter& other, const cloak::Value& script) {
                    cloak::eval(call.interp(), "eval", script);
                    return std::vector{self.total, other.total, liveCounters};
                })
        .property("step", &Counter::step)
        .property("kind", &Counter::kind)
        .property("partner", &Counter::partner)
        .property("total", &Counter::get, &Counter::set);
}

template <class T>
T echo(Echo&, T value) {
    return value;
}

void raise(Echo&, std::string_view kind) {
    if (kind == "error") throw cloak::Error("refused", {"ECHO", "two words"});
    if (kind == "standard") throw std::out_of_range("too far");
    throw 1;
}

// Binds two members of a new class, each named by its kind and its name.
void bindTwo(Echo&, const cloak::Call& call, const std::vector<std::vector<std::string>>& members) {
    struct Pair {
        int first = 0;
    };
    cloak::Class<Pair> cls(call.interp(), "::Pair");
    for (const std::vector<std::string>& member : members) {
        const std::string& kind = member.at(0);
        if (kind == "constructor") cls.constructor<>();
        if (kind == "factory") cls.factory([] { return Pair(); });
        if (kind == "method") cls.method(member.at(1), [](Pair& self) { return self.first; });
        if (kind == "getter") cls.property(member.at(1), [](Pair& self) { return self.first; });
        if (kind == "field") cls.property(member.at(1), &Pair::first);
    }
}

void bindEcho(Tcl_Interp* interp) {
    cloak::Class<Echo>(interp, "::Echo")
        .constructor<>()
        .method("int8", echo<std::int8_t>)
        .method("int64", echo<std::int64_t>)
        .method("uint64", echo<std::uint64_t>)
        .method("double", echo<double>)
        .method("bool", echo<bool>)
        .method("string", echo<std::string>)
        .method("nested", echo<std::map<std::string, std::vector<int>>>)
        .method("unordered", echo<std::unordered_map<int, bool>>)
        .method("optional", echo<std::optional<int>>)
        .method("counters", echo<std::vector<std::shared_ptr<Counter>>>)
        .method("point", echo<Point>)
        .method("bytes",
                [](Echo&, const std::optional<std::string>& text) {
                    return text ? static_cast<int>(text->size()) : -1;
                })
        .method("raise", raise)
        .method("bindTwo", bindTwo)
        .method("calls", [count = 0](Echo&) mutable { return ++count; })
        .method("live", [](Echo&) { return liveCounters; })
        .method("lock", [](Echo&) { return std::make_unique<Lock>(); })
        .method("stranger", [](Echo&) { return Stranger(); });
}

} // namespace

extern "C" DLLEXPORT int Bound_Init(Tcl_Interp* interp) {
    return cloak::extension(interp, "bound", "1.0", [&] {
        bindCounter(interp);
        bindEcho(interp);
        cloak::Class<Lock>(interp, "::Lock")
            .factory([](int key) { return Lock{std::make_unique<int>(key)}; })
            .method("key", [](Lock& self) { return self.key ? std::optional(*self.key) : std::nullopt; });
    });
}
