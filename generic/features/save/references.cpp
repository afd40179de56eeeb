#include "features/save/references.h"

#include "tcl/contents.h"
#include "tcl/parsing.h"

namespace cloak::save {
namespace {

using Found = Template<Object*>;

Object* objectCalled(Engine& engine, std::string_view text) {
    Tcl_Command command =
        isAbsolute(text) ? Tcl_FindCommand(engine.interp, std::string(text).c_str(), nullptr, TCL_GLOBAL_ONLY)
                         : nullptr;
    Object* object = command ? objectOf(engine, command) : nullptr;
    return object && !object->isDestroyed() && !object->asClass() && textOf(object->name()) == text ? object
                                                                                                    : nullptr;
}

// Tcl's way, for an element that braces cannot hold, doubles the backslashes at each level. Codes do not.
enum class Quoting : bool { AsTcl, ByCodes };

// The names that will go between the pieces need no quoting.
void putQuoted(std::string& out, std::string_view text, Quoting quoting) {
    constexpr std::string_view spaces = "\f\n\r\t\v";
    for (char c : text) {
        std::size_t space = spaces.find(c);
        if (space != std::string_view::npos) {
            out += {'\\', "fnrtv"[space]};
        } else if (std::string_view("[]$; \\\"{}").find(c) == std::string_view::npos) {
            out += c;
        } else if (quoting == Quoting::AsTcl) {
            out += {'\\', c};
        } else {
            constexpr const char* digits = "0123456789abcdef";
            out += {'\\', 'x', digits[c / 16], digits[c % 16]};
        }
    }
}

bool scan(Engine& engine, std::string_view text, std::size_t depth, Found& found);

bool scanEscaped(Engine& engine, std::string_view text, std::size_t depth, Found& found) {
    Found inner;
    if (!scan(engine, tcl::unescaped(text), depth, inner)) return false;
    if (inner.objects.empty()) found.texts.back() += text;
    // An element that Tcl wrote is never shorter than what it holds, and so comes back as it was.
    std::size_t size = 0;
    for (const std::string& piece : inner.texts) size += piece.size();
    Quoting quoting = size <= text.size() ? Quoting::AsTcl : Quoting::ByCodes;
    for (std::size_t i = 0; !inner.objects.empty() && i < inner.texts.size(); ++i) {
        putQuoted(found.texts.back(), inner.texts[i], quoting);
        if (i < inner.objects.size()) found.add(inner.objects[i]);
    }
    return true;
}

bool scan(Engine& engine, std::string_view text, std::size_t depth, Found& found) {
    if (Object* object = objectCalled(engine, text)) {
        found.add(object);
        return true;
    }
    const char* done = text.data();
    std::optional<std::vector<tcl::Element>> elements =
        isQualified(text) ? tcl::elementsOf(text) : std::nullopt;
    for (const tcl::Element& element : std::move(elements).value_or(std::vector<tcl::Element>())) {
        if (!isQualified(element.text) ||
            (element.text.size() == text.size() && (!element.isEscaped || tcl::unescaped(text) == text)))
            continue;
        if (depth >= deepestValue) return false;
        found.texts.back().append(done, element.text.data());
        if (!(element.isEscaped ? scanEscaped : scan)(engine, element.text, depth + 1, found)) return false;
        done = element.text.data() + element.text.size();
    }
    found.texts.back().append(done, text.data() + text.size());
    return true;
}

} // namespace

std::optional<Found> referencesIn(Engine& engine, Tcl_Obj* value) {
    Found found;
    return !tcl::isNestedBeyond(value, deepestValue) && scan(engine, textOf(value), 0, found)
               ? std::optional(std::move(found))
               : std::nullopt;
}

} // namespace cloak::save
