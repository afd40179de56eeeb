// Each value of CASE binds one member that cannot be bound. Without CASE, everything here compiles.
#include <cloak.hpp>

namespace {

enum class Colour { Red };

struct Sample {
    Sample() = default;
    explicit Sample(Colour first) : colour(first) {}

    void paint(Colour other) { colour = other; }
    Colour shade() const { return colour; }
    void* address() { return this; }
    void fill(int* out) const { *out = count; }
    std::vector<Colour> palette() const { return {colour}; }
    void take(const std::map<int, std::optional<Colour>>& colours) {
        count = static_cast<int>(colours.size());
    }
    void view(const std::vector<std::string_view>& words) { count = static_cast<int>(words.size()); }
    void adopt(std::unique_ptr<Sample> other) { count = other->count; }
    int spend() && { return count; }

    Colour colour = Colour::Red;
    int count = 0;
};

struct Other {
    int value = 0;
    int get() const { return value; }
};

} // namespace

void bindSample(Tcl_Interp* interp);
void bindSample(Tcl_Interp* interp) {
    cloak::Class<Sample> cls(interp, "Sample");
    cls.property("count", &Sample::count);
#if CASE == 1
    cls.method("parameter", &Sample::paint);
#elif CASE == 2
    cls.method("result", &Sample::shade);
#elif CASE == 3
    cls.method("untyped", &Sample::address);
#elif CASE == 4
    cls.method("pointer", &Sample::fill);
#elif CASE == 5
    cls.method("list", &Sample::palette);
#elif CASE == 6
    cls.method("nested", &Sample::take);
#elif CASE == 7
    cls.method("dangling", &Sample::view);
#elif CASE == 8
    cls.method("owning", &Sample::adopt);
#elif CASE == 9
    cls.method("temporary", &Sample::spend);
#elif CASE == 10
    cls.method("generic", [](Sample&, auto value) { return value; });
#elif CASE == 11
    cls.method("foreign", &Other::get, cloak::Visibility::Private);
#elif CASE == 12
    cls.method("selfless", [] { return 1; });
#elif CASE == 13
    cls.method("data", &Sample::count);
#elif CASE == 14
    cls.property("field", &Sample::colour);
#elif CASE == 15
    cls.property("accessors", &Sample::shade, &Sample::paint);
#elif CASE == 16
    cls.property("foreign", &Other::value);
#elif CASE == 17
    cls.constructor<Colour>();
#elif CASE == 18
    cls.constructor<std::string, int>();
#elif CASE == 19
    cls.factory([] { return Other(); });
#endif
}
